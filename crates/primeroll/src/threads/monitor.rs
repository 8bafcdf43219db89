//! Telling the caller how far a job is, and hearing when to stop.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use primeroll_wide::WideSpan;

use crate::error::Error;
use crate::options::{Observer, Progress};

/// The integers that `span` stands for in reports of progress, which are scaled down where they pass `u64`.
pub(crate) fn reported_len(span: WideSpan) -> u64 {
    u64::try_from(span.len()).unwrap_or(u64::MAX)
}

/// One job's link to its caller, shared by its threads.
pub(crate) struct Monitor<'a> {
    observer: &'a Observer,
    total: u64,
    stage: Mutex<Stage>,
    /// A caller's closure has panicked, so the other threads should stop and let the panic through.
    panicked: AtomicBool,
}

/// A part of a job, whose work is measured in units of its own.
#[derive(Clone, Copy)]
struct Stage {
    /// The job's integers that come before it, and those that it stands for.
    before: u64,
    integers: u64,
    /// At least 1.
    units: u128,
    units_done: u128,
    /// How many units each reported one counts as.
    weight: u128,
}

impl Stage {
    fn integers_done(self) -> u64 {
        // Dropping the low bits of very many units keeps the product in range.
        let shift = 64_u32.saturating_sub(self.units.leading_zeros());
        let within = u128::from(self.integers) * (self.units_done >> shift) / (self.units >> shift);
        self.before.saturating_add(within as u64)
    }
}

impl<'a> Monitor<'a> {
    /// For a job of `total` integers. It is one stage, whose units are those, until another begins.
    pub(crate) fn new(observer: &'a Observer, total: u64) -> Self {
        let stage = Stage { before: 0, integers: total, units: total.max(1).into(), units_done: 0, weight: 1 };
        Self { observer, total, stage: Mutex::new(stage), panicked: AtomicBool::new(false) }
    }

    /// For a job over `span`, whose integers are the units of its first stage.
    pub(crate) fn over(observer: &'a Observer, span: WideSpan) -> Self {
        let monitor = Self::new(observer, reported_len(span));
        monitor.begin_stage(monitor.total, span.len());
        monitor
    }

    /// Has the next so many `units` of work stand for so many `integers`.
    pub(crate) fn begin_stage(&self, integers: u64, units: impl Into<u128>) {
        let mut stage = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        *stage =
            Stage { before: stage.integers_done(), integers, units: units.into().max(1), units_done: 0, weight: 1 };
    }

    /// Has each unit that is reported from now on in this stage count as `weight` of them.
    pub(crate) fn weigh(&self, weight: u128) {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner).weight = weight;
    }

    /// Reports a stage of so many `integers` that needs no work.
    pub(crate) fn skip(&self, integers: u64) {
        self.begin_stage(integers, 1_u64);
        self.advance(1);
    }

    /// Reports that so many more `units` are finished.
    pub(crate) fn advance(&self, units: u64) {
        if let Some(report) = &self.observer.on_progress {
            let mut stage = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
            stage.units_done =
                stage.units_done.saturating_add(stage.weight.saturating_mul(units.into())).min(stage.units);
            report(Progress { done: stage.integers_done().min(self.total), total: self.total });
        }
    }

    /// Runs one thread's `work`. If that panics, the job's other threads are cancelled.
    pub(crate) fn cancel_on_panic<T>(&self, work: impl FnOnce() -> T) -> T {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            self.panicked.store(true, Ordering::Relaxed);
            resume_unwind(panic)
        })
    }

    /// Breaks if the job should stop.
    pub(crate) fn go_on(&self) -> ControlFlow<()> {
        if self.should_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Fails if the job should stop.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.should_stop() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn should_stop(&self) -> bool {
        let cancelled = self.observer.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
        cancelled || self.panicked.load(Ordering::Relaxed)
    }
}
