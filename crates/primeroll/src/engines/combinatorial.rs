//! The combinatorial engine on several threads. It counts or sums from zero, and its work is cut into steps.

use std::ops::ControlFlow;

use primeroll_combinatorial::{Cut, Estimate, Parameters, Plan, Schedule, Tally, Tuning};
use primeroll_core::internal::Span;

use super::needs::MIN_MEMORY;
use crate::error::Error;
use crate::memory::{FreeMemory, MemoryBudget, MemoryNeeds};
use crate::options::Resources;
use crate::threads::{Monitor, PieceLens, deliver_pieces};

/// All steps of one computation.
pub(crate) const ALL_STEPS: Span = Span { first: 0, last: Schedule::STEPS - 1 };

/// A piece takes between so many times the cost of beginning it. Short ones end together, and long ones waste less.
const SHORTEST_PIECE: f64 = 10.0;
const LONGEST_PIECE: f64 = 100.0;

/// Within those bounds, each thread gets this many pieces, and a stop waits no more nanoseconds than this for one.
const PIECES_PER_THREAD: f64 = 16.0;
const STOP_NANOSECONDS: f64 = 5e8;

/// A shorter job takes under a mebibyte, and asking the system what is free would be much of its time.
const TINY_NANOSECONDS: f64 = 9e4;

/// Some consecutive steps of one computation, and how far they have come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TermShare {
    pub(crate) parameters: Parameters,
    /// The share is the work from `start` to `stop`, and `tally` covers it up to `next`.
    pub(crate) start: Cut,
    pub(crate) next: Cut,
    pub(crate) stop: Cut,
    pub(crate) tally: Tally,
    /// The steps that are left. They only say where to cut, and how far the job is.
    pub(crate) rest: Option<Span>,
}

/// A finished piece of a share.
pub(crate) struct TermPiece {
    last_step: u64,
    end: Cut,
    tally: Tally,
}

impl TermShare {
    /// These `steps`, with nothing done yet.
    pub(crate) fn new(parameters: Parameters, steps: Span) -> Self {
        let (mut start, mut stop) = (Cut::START, Cut::end(&parameters));
        if steps != ALL_STEPS {
            let schedule = Schedule::new(&parameters);
            start = schedule.cut(steps.first);
            stop = schedule.cut(steps.last + 1);
        }
        Self { parameters, start, next: start, stop, tally: Tally::default(), rest: Some(steps) }
    }

    /// Adds the piece that comes next.
    pub(crate) fn join(&mut self, piece: TermPiece) {
        self.tally = std::mem::take(&mut self.tally).merge(piece.tally);
        self.next = piece.end;
        self.rest = self.rest.and_then(|rest| rest.above(piece.last_step));
    }

    /// About how long one core takes for so many of its steps.
    pub(crate) fn nanoseconds(&self, steps: u64) -> f64 {
        Estimate::new(&self.parameters).nanoseconds * steps as f64 / Schedule::STEPS as f64
    }

    /// Fails unless one thread fits in memory.
    pub(crate) fn check_memory(&self, resources: Resources) -> Result<(), Error> {
        budget(&self.parameters, one_thread_bytes(&self.parameters), 1, resources)?;
        Ok(())
    }

    /// How many threads so many `steps` get, given that one fits.
    fn threads(&self, steps: u64, resources: Resources) -> Result<usize, Error> {
        let shortest_piece = SHORTEST_PIECE * Estimate::new(&self.parameters).piece_nanoseconds;
        let useful_threads = (self.nanoseconds(steps) / shortest_piece) as usize;
        if useful_threads <= 1 || resources.threads == Some(1) || !cfg!(feature = "rayon") {
            return Ok(1);
        }
        Ok(budget(&self.parameters, one_thread_bytes(&self.parameters), useful_threads, resources)?.threads)
    }

    /// Does the rest, and passes each piece to `deliver` in order. `monitor` is told of steps.
    pub(crate) fn run(
        &self,
        resources: Resources,
        monitor: &Monitor<'_>,
        deliver: impl FnMut(TermPiece) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let Some(rest) = self.rest else { return Ok(()) };
        let threads = self.threads(rest.len(), resources)?;
        monitor.check()?;
        let plan = Plan::new(self.parameters, Tuning::default());
        let len = self.piece_len(rest, threads);
        let schedule = (len < rest.len()).then(|| Schedule::new(&self.parameters));
        // Another release may have saved the share, with cuts that this schedule does not have.
        let cut = |step| match &schedule {
            _ if step == rest.first => self.next,
            Some(schedule) if step <= rest.last => schedule.cut(step).within(self.next, self.stop),
            _ => self.stop,
        };
        let work = |_: &mut (), steps: Span| {
            let end = cut(steps.last + 1);
            ControlFlow::Continue(TermPiece { last_step: steps.last, end, tally: plan.run(cut(steps.first), end) })
        };
        let piece_lens = |_: &mut (), _| PieceLens { least: len, best: len };
        deliver_pieces(&mut vec![(); threads], rest, monitor, piece_lens, work, deliver)
    }

    /// The steps in one piece. Each thread gets the same number of pieces.
    fn piece_len(&self, rest: Span, threads: usize) -> u64 {
        let overhead = Estimate::new(&self.parameters).piece_nanoseconds;
        let per_thread = self.nanoseconds(rest.len()) / threads as f64;
        let balanced = if threads == 1 { per_thread } else { per_thread / PIECES_PER_THREAD };
        let piece = balanced.min(STOP_NANOSECONDS).clamp(SHORTEST_PIECE * overhead, LONGEST_PIECE * overhead);
        rest.len().div_ceil(threads as u64 * ((per_thread / piece) as u64).max(1))
    }
}

/// `best`, or else the fastest parameters for the same computation that fit in memory.
pub(crate) fn fit_parameters(best: Parameters, resources: Resources) -> Result<Parameters, Error> {
    let candidates = || std::iter::successors(Some(best), Parameters::smaller);
    let least = candidates().min_by_key(one_thread_bytes).unwrap_or(best);
    match budget(&best, one_thread_bytes(&least), 1, resources)?.limit {
        Some(limit) => Ok(candidates().find(|parameters| one_thread_bytes(parameters) <= limit).unwrap_or(least)),
        None => Ok(best),
    }
}

fn one_thread_bytes(parameters: &Parameters) -> u64 {
    let estimate = Estimate::new(parameters);
    estimate.shared_bytes + estimate.piece_bytes
}

fn budget(
    parameters: &Parameters,
    least: u64,
    useful_threads: usize,
    resources: Resources,
) -> Result<MemoryBudget, Error> {
    let estimate = Estimate::new(parameters);
    let least = least.max(MIN_MEMORY);
    let needs = MemoryNeeds { shared: estimate.shared_bytes, per_thread: estimate.piece_bytes, least };
    let free = if estimate.nanoseconds < TINY_NANOSECONDS { FreeMemory::default() } else { FreeMemory::now() };
    MemoryBudget::new(resources, needs, useful_threads, free)
}
