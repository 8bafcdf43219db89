//! Telling the caller how far a job is, and hearing when to stop.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use primeroll_wide::WideSpan;

use super::clock::Stopwatch;
use crate::error::Error;
use crate::options::{Observer, Progress};

/// A stage's own pace says nothing until it has run for this long.
const PACE_SECONDS: f64 = 0.3;

/// A brief stage with less than this share of the work that is left says nothing of the time for the rest.
const PACE_SHARE: f64 = 0.01;

/// The integers that `span` stands for in reports of progress, which are scaled down where they pass `u64`.
pub(crate) fn reported_len(span: WideSpan) -> u64 {
    u64::try_from(span.len()).unwrap_or(u64::MAX)
}

/// As many of `integers` as `part` is of `whole`.
pub(crate) fn scaled(integers: u64, part: u128, whole: u128) -> u64 {
    // Dropping the low bits of a very large whole keeps the product in range.
    let shift = 64_u32.saturating_sub(whole.leading_zeros());
    (u128::from(integers) * (part >> shift) / (whole >> shift)) as u64
}

/// One job's link to its caller, shared by its threads.
#[derive(Debug)]
pub struct Monitor<'a> {
    observer: &'a Observer,
    total: u64,
    stage: Mutex<Stage>,
    /// One thread has failed or panicked, so the others should stop.
    has_failed: AtomicBool,
    has_noted: AtomicBool,
}

/// A part of a job, whose work is measured in units of its own.
#[derive(Clone, Copy, Debug)]
struct Stage {
    /// The job's integers that come before it, and those that it stands for.
    before: u64,
    integers: u64,
    units: WideSpan,
    units_done: u128,
    /// What some of its units cost, in any measure.
    cost: fn(WideSpan) -> f64,
    expected_seconds: Option<f64>,
    stopwatch: Stopwatch,
}

impl Stage {
    /// One whose units all cost the same.
    fn new(before: u64, integers: u64, units: WideSpan) -> Self {
        let cost = |units: WideSpan| units.len() as f64;
        Self { before, integers, units, units_done: 0, cost, expected_seconds: None, stopwatch: Stopwatch::start() }
    }

    fn integers_done(self) -> u64 {
        self.before.saturating_add(scaled(self.integers, self.units_done, self.units.len()))
    }

    /// The time that is left of a job of `total` integers, if the later stages go as this one does.
    fn remaining(self, total: u64) -> Option<Duration> {
        let (elapsed, done) = (self.stopwatch.seconds(), self.units.prefix(self.units_done));
        let whole = if self.units_done > 0 && elapsed >= PACE_SECONDS {
            elapsed * (self.cost)(self.units) / (self.cost)(done)
        } else {
            self.expected_seconds?
        };
        let share = self.integers as f64 / total.saturating_sub(self.before).max(1) as f64;
        let seconds = (whole / share - elapsed).max(0.0);
        (share >= PACE_SHARE || (share > 0.0 && whole >= PACE_SECONDS))
            .then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }
}

impl<'a> Monitor<'a> {
    /// For a job that stands for `total` integers.
    pub(crate) fn new(observer: &'a Observer, total: u64) -> Self {
        let stage = Mutex::new(Stage::new(0, 0, WideSpan { first: 0, last: 0 }));
        Self { observer, total, stage, has_failed: AtomicBool::new(false), has_noted: AtomicBool::new(false) }
    }

    /// For a job of one stage, whose units are the integers of `span`.
    pub(crate) fn over(observer: &'a Observer, span: WideSpan) -> Self {
        let monitor = Self::new(observer, reported_len(span));
        monitor.begin_stage(monitor.total, span);
        monitor
    }

    /// Has the work on the next `units` stand for so many `integers`.
    pub(crate) fn begin_stage(&self, integers: u64, units: WideSpan) {
        let mut stage = self.stage();
        *stage = Stage::new(stage.integers_done(), integers, units);
    }

    /// Says that the units of this stage, which are done in ascending order, have this `cost`.
    pub(crate) fn weigh_by(&self, cost: fn(WideSpan) -> f64) {
        self.stage().cost = cost;
    }

    /// Says that this stage should take so many `seconds` from now on. Unless that is brief, the caller hears at once.
    pub(crate) fn expect(&self, seconds: f64) {
        let mut stage = self.stage();
        (stage.expected_seconds, stage.stopwatch) = (Some(seconds), Stopwatch::start());
        drop(stage);
        if seconds >= 1.0 {
            self.advance(0);
        }
    }

    /// Reports a stage of so many `integers` that needs no work.
    pub(crate) fn skip(&self, integers: u64) {
        self.begin_stage(integers, WideSpan { first: 0, last: 0 });
        self.advance(1);
    }

    /// Whether anyone hears of progress.
    pub(crate) fn is_followed(&self) -> bool {
        self.observer.on_progress.is_some()
    }

    /// Reports that so many more `units` are finished.
    pub(crate) fn advance(&self, units: u128) {
        if let Some(report) = &self.observer.on_progress {
            let mut stage = self.stage();
            stage.units_done = stage.units_done.saturating_add(units).min(stage.units.len());
            let done = stage.integers_done().min(self.total);
            report(Progress { done, total: self.total, remaining: stage.remaining(self.total) });
        }
    }

    /// Tells the caller why the job is slow. Only a job's first note is passed on, as the others would repeat it.
    pub(crate) fn note(&self, text: impl Display) {
        if let Some(tell) = &self.observer.on_note
            && !self.has_noted.swap(true, Ordering::Relaxed)
        {
            tell(&text.to_string());
        }
    }

    /// Runs one thread's `work`. If that fails or panics, the job's other threads are cancelled.
    pub(crate) fn cancel_on_failure(&self, work: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        self.has_failed.fetch_or(!matches!(outcome, Ok(Ok(()))), Ordering::Relaxed);
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// The caller's flag, for an engine that watches it by itself.
    pub(crate) fn cancel_flag(&self) -> Option<Arc<AtomicBool>> {
        self.observer.cancel.clone()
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
        cancelled || self.has_failed.load(Ordering::Relaxed)
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
