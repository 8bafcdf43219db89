//! The options that do not go together, or not with a task. Each refusal says what would do.

use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;

use super::job::{Job, Sharing};
use crate::engines::{Engine, check_listing_engine, check_wide_engine};
use crate::error::{Error, refuse_if};
use crate::from_zero::{ALL_STEPS, Shortcut, Sieving};

/// For any reduction, with its `shortcut` if it has one.
pub(crate) fn check_job<V>(job: &Job, shortcut: Option<&Shortcut<V>>, engine: Engine) -> Result<(), Error> {
    check_members(&job.selection, job.span)?;
    let may_sieve =
        engine != Engine::Combinatorial && shortcut.is_none_or(|shortcut| shortcut.sieving != Sieving::Never);
    if job.is_wide() && may_sieve {
        check_wide_engine(engine)?;
    }
    let Some(shortcut) = shortcut else { return check_listing(engine, job.sharing) };
    if let Some(span) = job.span {
        check_reach(shortcut, span, engine == Engine::Combinatorial || job.sharing != Sharing::Range)?;
    }
    refuse_if(
        job.sharing != Sharing::Range && shortcut.steps.is_some(),
        "a running total is many computations, so it has no one set of terms to split. Split it by its range",
    )?;
    refuse_if(
        job.sharing != Sharing::Range && !engine.may_count_from_zero(),
        "only the engines auto and combinatorial have terms to split",
    )
}

/// Refuses a range in which a linear form passes `u128`.
pub(crate) fn check_members(selection: &Selection, span: Option<WideSpan>) -> Result<(), Error> {
    refuse_if(
        span.map(|span| span.last) > selection.last_fitting(u128::MAX),
        "a form passes 2^128-1 before the end of this range. End the range sooner",
    )
}

/// Refuses a range that ends too high to be done from zero, if it `must` be, or if sieving it would take millennia.
pub(crate) fn check_reach<V>(shortcut: &Shortcut<V>, span: WideSpan, must: bool) -> Result<(), Error> {
    if must || (shortcut.sieving == Sieving::Short && span.len() > u64::MAX.into()) {
        shortcut.best(span, ALL_STEPS).map_err(|reason| Error::Unsupported { reason })?;
    }
    Ok(())
}

/// For any task that must visit its integers.
pub(crate) fn check_listing(engine: Engine, sharing: Sharing) -> Result<(), Error> {
    check_listing_engine(engine)?;
    refuse_if(
        sharing != Sharing::Range,
        "this job is not done from zero, so it has no terms to split. Split it by its range",
    )
}

/// For a call that returns a result and no report.
pub(crate) fn check_has_result(sharing: Sharing) -> Result<(), Error> {
    refuse_if(sharing != Sharing::Range, "a share of the terms has no result of its own: call `run`, and then `merge`")
}
