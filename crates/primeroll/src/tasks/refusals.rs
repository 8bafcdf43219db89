//! The options that do not go together, or not with a task. Each refusal says what would do.

use primeroll_combinatorial::Quantity;
use primeroll_wide::WideSpan;

use super::difference::best_parameters;
use super::job::{Job, Sharing};
use crate::engines::Engine;
use crate::error::Error;

fn refuse_if(is_wrong: bool, reason: &'static str) -> Result<(), Error> {
    if is_wrong { Err(Error::Unsupported { reason }) } else { Ok(()) }
}

/// For a count, a sum or a search for gaps.
pub(crate) fn check_job(job: &Job, engine: Engine, has_state: bool) -> Result<(), Error> {
    if job.is_wide() && engine != Engine::Combinatorial {
        check_wide_engine(engine)?;
    }
    let Some(quantity) = job.quantity() else { return check_listing(engine, job.sharing) };
    if let Some(span) = job.span {
        check_reach(quantity, span, engine == Engine::Combinatorial || job.sharing != Sharing::Range)?;
    }
    if job.sharing != Sharing::Range {
        refuse_if(!engine.may_count_from_zero(), "only the engines auto and combinatorial have terms to split")?;
        refuse_if(!has_state, "a job that is split by terms needs a directory for its state")?;
    }
    Ok(())
}

/// For a range that passes `u64`.
pub(crate) fn check_wide_engine(engine: Engine) -> Result<(), Error> {
    refuse_if(!engine.is_wide(), "this engine stops at 2^64. Above that, use the engine auto or eratosthenes")
}

/// Refuses a range that ends too high to be done from zero, if it `must` be, or if sieving it would take millennia.
pub(super) fn check_reach(quantity: Quantity, span: WideSpan, must: bool) -> Result<(), Error> {
    let reason = match quantity {
        Quantity::Count => "counting from zero stops at 1e24. Above that, only a narrow range can be sieved",
        Quantity::Sum => "summing from zero stops at 2^64-1. Above that, only a narrow range can be sieved",
    };
    refuse_if((must || span.len() > u64::MAX.into()) && best_parameters(quantity, span).is_none(), reason)
}

/// For any task that must find the primes.
pub(crate) fn check_listing(engine: Engine, sharing: Sharing) -> Result<(), Error> {
    refuse_if(
        engine == Engine::Combinatorial,
        "the combinatorial engine only counts and sums all primes. \
         For lists, gaps, tuplets, patterns and progressions, use the engine eratosthenes",
    )?;
    refuse_if(
        sharing != Sharing::Range,
        "only a count or a sum of all primes can be split by terms. Split this job by its range",
    )
}

/// For a call that returns a result and no report.
pub(crate) fn check_has_result(sharing: Sharing) -> Result<(), Error> {
    refuse_if(sharing != Sharing::Range, "a share of the terms has no result of its own: call `run`, and then `merge`")
}
