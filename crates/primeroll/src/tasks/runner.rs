//! Running a count, a sum or a search for gaps.

use primeroll_core::internal::Span;

use super::gaps::RecordGaps;
use super::job::{Job, Task};
use super::report::Summary;
use crate::engines::{Engine, ParallelCount, ParallelFold};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::Monitor;

/// An engine that is ready for one task.
pub(crate) enum Runner {
    Count(ParallelCount),
    Sum(ParallelFold),
    Gaps(ParallelFold),
}

impl Runner {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(job: &Job, engine: Engine, resources: Resources, starts: Span) -> Result<Self, Error> {
        Ok(match job.task {
            Task::Count => Self::Count(ParallelCount::new(engine, &job.selection, resources, starts)?),
            Task::Sum => Self::Sum(ParallelFold::new(engine, &job.selection, resources, starts)?),
            Task::Gaps => Self::Gaps(ParallelFold::new(engine, &job.selection, resources, starts)?),
        })
    }

    pub(crate) fn run(&mut self, starts: Span, monitor: &Monitor<'_>) -> Result<Summary, Error> {
        let mut summary = Summary::default();
        match self {
            Self::Count(engine) => summary.count = engine.count(starts, monitor)?,
            Self::Sum(engine) => summary.sum = engine.fold(starts, monitor, || 0, add_batch, |a, b| a + b)?,
            Self::Gaps(engine) => {
                summary.gaps =
                    engine.fold(starts, monitor, RecordGaps::default, RecordGaps::extend, RecordGaps::merge)?
            }
        }
        Ok(summary)
    }
}

/// Adds the high and low halves apart, which needs no carries and so vectorises.
fn add_batch(sum: u128, batch: &[u64]) -> u128 {
    let mut high = 0;
    let mut low = 0;
    for n in batch {
        high += n >> 32;
        low += n & 0xffff_ffff;
    }
    sum + (u128::from(high) << 32) + u128::from(low)
}
