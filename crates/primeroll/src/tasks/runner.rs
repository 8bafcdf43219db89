//! Running a count, a sum or a search for gaps.

use primeroll_core::internal::Span;
use primeroll_wide::{PieceSieve, RecordGaps, WideSpan};

use super::gaps;
use super::job::{Job, Task};
use super::refusals::check_wide_engine;
use super::report::Summary;
use crate::engines::{Engine, ParallelCount, ParallelFold, WideFold};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::Monitor;

/// The engines for one job: one for the matches that fit `u64`, and one for the others. Each is made at first need.
pub(crate) struct Runner {
    job: Job,
    engine: Engine,
    resources: Resources,
    narrow: Option<NarrowRunner>,
    wide: Option<WideFold>,
}

enum NarrowRunner {
    Count(ParallelCount),
    Sum(ParallelFold),
    Gaps(ParallelFold),
}

/// The resources for the `narrow` part of a range. If that is the shorter part, it takes no more memory than the other.
pub(super) fn narrow_resources(resources: Resources, narrow: Span, wide: Option<WideSpan>) -> Resources {
    if wide.is_none_or(|wide| wide.len() < narrow.len().into()) {
        return resources;
    }
    let limit = resources.memory_limit.map_or(PieceSieve::MEMORY, |limit| limit.min(PieceSieve::MEMORY));
    Resources { memory_limit: Some(limit), ..resources }
}

impl Runner {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(job: &Job, engine: Engine, resources: Resources, starts: WideSpan) -> Result<Self, Error> {
        let mut runner = Self { job: job.clone(), engine, resources, narrow: None, wide: None };
        runner.prepare(starts)?;
        Ok(runner)
    }

    /// Makes the engines that `starts` need, and returns the part for each.
    fn prepare(&mut self, starts: WideSpan) -> Result<(Option<Span>, Option<WideSpan>), Error> {
        let Job { task, selection, certainty, .. } = &self.job;
        let (narrow, wide) = starts.split(selection.width());
        if let (Some(starts), None) = (wide, &self.wide) {
            check_wide_engine(self.engine)?;
            self.wide = Some(WideFold::new(selection, *certainty, self.resources, starts)?);
        }
        if let (Some(starts), None) = (narrow, &self.narrow) {
            let (engine, resources) = (self.engine, narrow_resources(self.resources, starts, wide));
            self.narrow = Some(match task {
                Task::Count => NarrowRunner::Count(ParallelCount::new(engine, selection, resources, starts)?),
                Task::Sum => NarrowRunner::Sum(ParallelFold::new(engine, selection, resources, starts)?),
                Task::Gaps => NarrowRunner::Gaps(ParallelFold::new(engine, selection, resources, starts)?),
            });
        }
        Ok((narrow, wide))
    }

    /// The result for `starts`. In a search for gaps, it must be joined to those of the calls before.
    pub(crate) fn run(&mut self, starts: WideSpan, monitor: &Monitor<'_>) -> Result<Summary, Error> {
        let (narrow, wide) = self.prepare(starts)?;
        let mut summary = Summary::default();
        if let (Some(starts), Some(runner)) = (narrow, &mut self.narrow) {
            summary = runner.run(starts, monitor)?;
        }
        if narrow.is_none() || wide.is_some() {
            self.narrow = None; // The other engine needs its memory.
        }
        if let (Some(starts), Some(engine)) = (wide, &mut self.wide) {
            let count = |piece: &mut Summary, matches: &[u128]| piece.count += matches.len() as u128;
            let add = |piece: &mut Summary, matches: &[u128]| piece.sum.extend(matches);
            match self.job.task {
                Task::Count => engine.fold(starts, monitor, count, |piece| summary.join(piece))?,
                Task::Sum => engine.fold(starts, monitor, add, |piece| summary.join(piece))?,
                Task::Gaps => {
                    engine.gaps(starts, monitor, |gaps| summary.join(Summary { gaps, ..Summary::default() }))?
                }
            }
        }
        Ok(summary)
    }
}

impl NarrowRunner {
    fn run(&mut self, starts: Span, monitor: &Monitor<'_>) -> Result<Summary, Error> {
        let mut summary = Summary::default();
        match self {
            Self::Count(engine) => summary.count = engine.count(starts, monitor)?.into(),
            Self::Sum(engine) => summary.sum = engine.fold(starts, monitor, || 0, add_batch, |a, b| a + b)?.into(),
            Self::Gaps(engine) => {
                summary.gaps = engine.fold(starts, monitor, RecordGaps::default, gaps::extend, RecordGaps::merge)?;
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
