//! Some consecutive steps of one computation, on several threads.

use std::sync::Arc;

use primeroll_core::internal::Estimate;
use primeroll_wide::WideSpan;

use super::computation::{ALL_STEPS, Computation, Cut, Tally};
use crate::engines::MIN_MEMORY;
use crate::error::Error;
use crate::memory::{FreeMemory, MemoryBudget, MemoryNeeds};
use crate::options::Resources;
use crate::threads::{HandIn, Monitor, PieceLens, run_in_order};

/// A piece takes between so many times the cost of beginning it. Short ones end together, and long ones waste less.
const SHORTEST_PIECE: f64 = 10.0;
const LONGEST_PIECE: f64 = 100.0;

/// Within those bounds, each thread gets this many pieces, and a stop loses no more nanoseconds than this with each.
const PIECES_PER_THREAD: f64 = 16.0;
const LOST_NANOSECONDS: f64 = 5e8;

/// A shorter job takes under a mebibyte, and asking the system what is free would be much of its time.
const TINY_NANOSECONDS: f64 = 9e4;

/// Some consecutive steps of one computation, and how far they have come.
#[derive(Clone, Debug)]
pub(super) struct Share {
    pub(super) computation: Arc<dyn Computation>,
    /// The share is the work from `start` to `stop`, and `tally` covers it up to `next`.
    pub(super) start: Cut,
    pub(super) next: Cut,
    pub(super) stop: Cut,
    pub(super) tally: Tally,
    /// The steps that are left. They only say where to cut, and how far the job is.
    pub(super) rest: Option<WideSpan>,
}

/// A finished piece of a share.
pub(super) struct Piece {
    end: Cut,
    tally: Tally,
}

impl Share {
    /// These `steps`, with nothing done yet.
    pub(super) fn new(computation: Arc<dyn Computation>, steps: WideSpan) -> Self {
        let mut stop = computation.end();
        let mut start = vec![0; stop.len()];
        if steps != ALL_STEPS {
            let cut_after = computation.schedule();
            (start, stop) = (cut_after(steps.first as u64), cut_after(steps.last as u64 + 1));
        }
        Self { computation, next: start.clone(), start, stop, tally: Tally::default(), rest: Some(steps) }
    }

    /// Adds the `piece` that comes next, which has these `steps`.
    pub(super) fn join(&mut self, steps: WideSpan, piece: Piece) {
        self.tally = self.computation.combine(std::mem::take(&mut self.tally), piece.tally);
        self.next = piece.end;
        self.rest = self.rest.and_then(|rest| rest.above(steps.last));
    }

    /// Joins the finished share that comes next. `None` if that has other parameters, or was cut elsewhere.
    pub(super) fn merge(self, later: Self) -> Option<Self> {
        let fits = self.computation.parameters() == later.computation.parameters() && self.stop == later.start;
        fits.then(|| Self { start: self.start, tally: self.computation.combine(self.tally, later.tally), ..later })
    }

    /// About how long one core takes for so many of its steps.
    pub(super) fn nanoseconds(&self, steps: u128) -> f64 {
        self.computation.estimate().nanoseconds * steps as f64 / ALL_STEPS.len() as f64
    }

    /// Fails unless one thread fits in memory.
    pub(super) fn check_memory(&self, resources: Resources) -> Result<(), Error> {
        let estimate = self.computation.estimate();
        budget(estimate, estimate.one_thread_bytes(), 1, resources).map(drop)
    }

    /// How many threads so many `steps` get, given that one fits.
    fn threads(&self, steps: u128, resources: Resources) -> Result<usize, Error> {
        let estimate = self.computation.estimate();
        let useful_threads = (self.nanoseconds(steps) / (SHORTEST_PIECE * estimate.piece_nanoseconds)) as usize;
        if useful_threads <= 1 || resources.threads == Some(1) {
            return Ok(1);
        }
        Ok(budget(estimate, estimate.one_thread_bytes(), useful_threads, resources)?.threads)
    }

    /// Does the rest as one stage of so many `integers`, and passes each piece to `deliver` in order.
    pub(super) fn run(
        &self,
        resources: Resources,
        monitor: &Monitor<'_>,
        integers: u64,
        deliver: impl FnMut(WideSpan, Piece) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let Some(rest) = self.rest else { return Ok(()) };
        let threads = self.threads(rest.len(), resources)?;
        let seconds = self.nanoseconds(rest.len()) / 1e9 / threads as f64;
        monitor.begin_stage(integers, rest);
        monitor.expect(seconds);
        monitor.check()?;
        let run_piece = self.computation.prepare(monitor.cancel_flag()).ok_or(Error::Cancelled)?;
        // The time for the tables must not count towards the pace of the pieces.
        monitor.expect(seconds);

        let len = self.piece_len(rest, threads);
        let schedule = (len < rest.len()).then(|| self.computation.schedule());
        // Another release may have saved the share, with cuts that this schedule does not have.
        let cut = |step: u128| match &schedule {
            _ if step == rest.first => self.next.clone(),
            Some(cut_after) if step <= rest.last => within(cut_after(step as u64), &self.next, &self.stop),
            _ => self.stop.clone(),
        };
        let work = |_: &mut (), steps: WideSpan, hand_in: HandIn<'_, Piece>| {
            let end = cut(steps.last + 1);
            let tally = run_piece(&cut(steps.first), &end).ok_or(Error::Cancelled)?;
            monitor.advance(steps.len());
            hand_in(steps, Piece { end, tally })
        };
        let piece_lens = |_: &mut (), _| PieceLens { least: len, best: len };
        run_in_order(&mut vec![(); threads], rest, monitor, piece_lens, work, deliver)
    }

    /// The steps in one piece. Each thread gets the same number of pieces.
    fn piece_len(&self, rest: WideSpan, threads: usize) -> u128 {
        let overhead = self.computation.estimate().piece_nanoseconds;
        let per_thread = self.nanoseconds(rest.len()) / threads as f64;
        let balanced = if threads == 1 { per_thread } else { per_thread / PIECES_PER_THREAD };
        let piece = balanced.min(LOST_NANOSECONDS).clamp(SHORTEST_PIECE * overhead, LONGEST_PIECE * overhead);
        rest.len().div_ceil(threads as u128 * ((per_thread / piece) as u128).max(1))
    }
}

/// The cut nearest to `cut` from `first` to `last`.
fn within(cut: Cut, first: &Cut, last: &Cut) -> Cut {
    cut.into_iter().zip(first.iter().zip(last)).map(|(place, (&first, &last))| place.clamp(first, last)).collect()
}

/// What a computation gets, if one for the same result can make do with the `least` bytes.
pub(super) fn budget(
    estimate: Estimate,
    least: u64,
    useful_threads: usize,
    resources: Resources,
) -> Result<MemoryBudget, Error> {
    let least = least.max(MIN_MEMORY);
    let needs = MemoryNeeds { shared: estimate.shared_bytes, per_thread: estimate.piece_bytes, least };
    let free = if estimate.nanoseconds < TINY_NANOSECONDS { FreeMemory::default() } else { FreeMemory::now() };
    MemoryBudget::new(resources, needs, useful_threads, free)
}
