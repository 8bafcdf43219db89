//! The options that do not go together, or not with a task. Each refusal says what would do.

use super::job::{Job, Sharing};
use crate::engines::Engine;
use crate::error::Error;

fn refuse_if(is_wrong: bool, reason: &'static str) -> Result<(), Error> {
    if is_wrong { Err(Error::Unsupported { reason }) } else { Ok(()) }
}

/// For a count, a sum or a search for gaps.
pub(crate) fn check_job(job: &Job, engine: Engine, has_state: bool) -> Result<(), Error> {
    if job.quantity().is_none() {
        return check_listing(engine, job.sharing);
    }
    if job.sharing != Sharing::Range {
        refuse_if(!engine.may_count_from_zero(), "only the engines auto and combinatorial have terms to split")?;
        refuse_if(!has_state, "a job that is split by terms needs a directory for its state")?;
    }
    Ok(())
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
