//! The choice, by estimated cost, between sieving a range and taking the difference of two counts from zero.

use primeroll_combinatorial::Quantity;
use primeroll_wide::{Certainty, PieceSieve, WideSpan};

use super::difference::{Difference, best_parameters, fitted_parameters, nanoseconds};
use super::job::Job;
use super::report::Summary;
use super::runner::Runner;
use crate::engines::{ALL_STEPS, Engine};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::Monitor;

/// The nanoseconds that Eratosthenes takes for each integer of a wide range, at heights of 1e6, 1e8 and so on.
const COUNT_COSTS: [f64; 8] = [0.05, 0.06, 0.095, 0.15, 0.28, 0.5, 0.8, 1.1];
const SUM_COSTS: [f64; 8] = [0.13, 0.14, 0.17, 0.24, 0.36, 0.58, 0.9, 1.2];

/// The same above 2^64, where survivors are tested.
const WIDE_COST: f64 = 25.0;

/// How a job is to be done. None of it changes a result.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) engine: Engine,
    pub(crate) resources: Resources,
    /// Whether to do it twice.
    pub(crate) check: bool,
    pub(crate) certainty: Certainty,
}

impl Settings {
    /// For sieving again by other means. Above 2^64 there is one engine, so it gets other windows and depths.
    pub(super) fn for_second_sieve(self, is_wide: bool) -> Self {
        if !is_wide {
            return Self { engine: self.engine.other_sieve(), ..self };
        }
        let memory_limit = Some(self.resources.memory_limit.unwrap_or(u64::MAX).min(PieceSieve::MEMORY / 8));
        Self { resources: Resources { memory_limit, ..self.resources }, ..self }
    }

    /// How many of a job's `integers` on a progress bar go to its first run, and how many to its check.
    pub(crate) fn stages(self, integers: u64) -> (u64, u64) {
        if self.check { (integers / 2, integers - integers / 2) } else { (integers, 0) }
    }
}

/// A way to do one job over some starts.
pub(crate) enum Method {
    Sieve(Box<Runner>),
    FromZero(Difference),
}

impl Method {
    /// The way that the engine names, or else the fastest.
    pub(crate) fn first(job: &Job, settings: Settings, starts: WideSpan) -> Result<Self, Error> {
        match difference(job, settings, starts, false)? {
            Some(difference) => Ok(Self::FromZero(difference)),
            None => Ok(Self::Sieve(Box::new(Runner::new(job, settings.engine, settings.resources, starts)?))),
        }
    }

    /// Another way: other parameters, or another engine.
    pub(crate) fn second(job: &Job, settings: Settings, starts: WideSpan) -> Result<Self, Error> {
        match difference(job, settings, starts, true)? {
            Some(difference) => Ok(Self::FromZero(difference)),
            None => {
                let Settings { engine, resources, .. } = settings.for_second_sieve(job.is_wide());
                Ok(Self::Sieve(Box::new(Runner::new(job, engine, resources, starts)?)))
            }
        }
    }

    /// Does it all, and moves `monitor` on by `integers`.
    pub(crate) fn run(
        self,
        starts: WideSpan,
        resources: Resources,
        monitor: &Monitor<'_>,
        integers: u64,
    ) -> Result<Summary, Error> {
        match self {
            Self::Sieve(mut runner) => {
                monitor.begin_stage(integers, starts.len());
                runner.run(starts, monitor)
            }
            Self::FromZero(mut difference) => {
                monitor.skip(difference.integers_done(integers));
                difference.run(resources, monitor, integers, |_| Ok(()))?;
                Ok(difference.summary())
            }
        }
    }
}

/// Does `job` over `starts` with no saved state, and moves `monitor` on by `integers`.
pub(crate) fn run_unsaved(
    job: &Job,
    settings: Settings,
    starts: WideSpan,
    monitor: &Monitor<'_>,
    integers: u64,
) -> Result<Summary, Error> {
    let (first_integers, check_integers) = settings.stages(integers);
    let summary = Method::first(job, settings, starts)?.run(starts, settings.resources, monitor, first_integers)?;
    if settings.check {
        let second = Method::second(job, settings, starts)?;
        summary.confirm(&second.run(starts, settings.resources, monitor, check_integers)?, job.task)?;
    }
    Ok(summary)
}

/// The difference that does `job` over `starts`, or `None` if they are to be sieved.
pub(super) fn difference(
    job: &Job,
    settings: Settings,
    starts: WideSpan,
    is_check: bool,
) -> Result<Option<Difference>, Error> {
    let Some(quantity) = job.quantity().filter(|_| settings.engine.may_count_from_zero()) else { return Ok(None) };
    let is_forced = settings.engine == Engine::Combinatorial;
    let sieving = if is_forced { f64::INFINITY } else { sieving_nanoseconds(quantity, starts) };
    let Some(best) = best_parameters(quantity, starts) else { return Ok(None) };
    if sieving <= nanoseconds(&best) {
        return Ok(None);
    }
    let fitted = fitted_parameters(&best, settings.resources, is_check).and_then(|parameters| {
        let difference = Difference::new(&parameters, ALL_STEPS);
        if is_check {
            // Beside the smallest parameters there are only larger ones.
            difference.check_memory(settings.resources)?;
        }
        Ok(Some(difference).filter(|_| nanoseconds(&parameters) < sieving))
    });
    match fitted {
        // A sieve makes do with less.
        Err(Error::Memory { .. }) if !is_forced => Ok(None),
        fitted => fitted,
    }
}

/// About how long one core takes to sieve `span`. It need only be right where the two ways cost about the same.
fn sieving_nanoseconds(quantity: Quantity, span: WideSpan) -> f64 {
    let costs = if quantity == Quantity::Sum { SUM_COSTS } else { COUNT_COSTS };
    let (narrow, wide) = span.split(0);
    let testing = wide.map_or(0.0, |wide| WIDE_COST * wide.len() as f64);
    let Some(span) = narrow else { return testing };
    let place = ((span.last as f64).log10() / 2.0 - 3.0).max(0.0);
    let (below, above) = (costs[place as usize], costs[place as usize + 1]);
    testing + span.len() as f64 * (below + (above - below) * place.fract())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tasks::Task;

    fn is_from_zero(engine: Engine, memory_limit: Option<u64>, first: u64, last: u64) -> bool {
        let settings = Settings { engine, resources: Resources { threads: None, memory_limit }, ..Settings::default() };
        let starts = WideSpan { first: first.into(), last: last.into() };
        difference(&Job::of_primes(Task::Count, starts, Certainty::Proved), settings, starts, false).unwrap().is_some()
    }

    #[test]
    fn wide_ranges_are_counted_from_zero_and_narrow_ones_sieved() {
        for height in (9..=19).map(|exponent| 10_u64.pow(exponent)) {
            assert!(is_from_zero(Engine::Auto, None, 0, height));
            assert!(is_from_zero(Engine::Auto, None, height / 2, height));
            assert!(!is_from_zero(Engine::Auto, None, height - height.isqrt(), height));
        }
        assert!(!is_from_zero(Engine::Auto, None, 0, 1000));
    }

    #[test]
    fn a_named_engine_or_a_tight_limit_overrules_the_cost() {
        assert!(is_from_zero(Engine::Combinatorial, None, 999_999_999, 1_000_000_000));
        assert!(!is_from_zero(Engine::Eratosthenes, None, 0, 1 << 50));
        assert!(!is_from_zero(Engine::Auto, Some(1 << 20), 0, 1 << 60));
    }
}
