//! Telling the caller how far a job is, and hearing when to stop.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::error::Error;
use crate::options::{Observer, Progress};

/// One job's link to its caller, shared by its threads.
pub(crate) struct Monitor<'a> {
    observer: &'a Observer,
    progress: Mutex<Progress>,
    /// A caller's closure has panicked, so the other threads should stop and let the panic through.
    panicked: AtomicBool,
}

impl<'a> Monitor<'a> {
    /// For a job of `total` integers.
    pub(crate) fn new(observer: &'a Observer, total: u64) -> Self {
        Self { observer, progress: Mutex::new(Progress { done: 0, total }), panicked: AtomicBool::new(false) }
    }

    /// Reports that so many more integers are finished.
    pub(crate) fn advance(&self, integers: u64) {
        if let Some(report) = &self.observer.on_progress {
            let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.done = progress.done.saturating_add(integers).min(progress.total);
            report(*progress);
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
