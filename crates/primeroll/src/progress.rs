//! Telling the caller how far a job is, and hearing when to stop.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::{Error, Sieve};

/// How far a job is, in integers. See [`Sieve::on_progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many are finished, with those from saved state. It never falls.
    pub done: u64,
    /// How many there are. For [`Sieve::nth`] this is an estimate.
    pub total: u64,
}

/// One job's link to its caller, shared by its threads.
pub(crate) struct Meter<'a> {
    sieve: &'a Sieve,
    progress: Mutex<Progress>,
    /// A caller's closure has panicked, so the other threads should stop and let the panic through.
    abandoned: AtomicBool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(sieve: &'a Sieve, total: u64) -> Self {
        Self { sieve, progress: Mutex::new(Progress { done: 0, total }), abandoned: AtomicBool::new(false) }
    }

    pub(crate) fn add(&self, integers: u64) {
        if let Some(report) = &self.sieve.on_progress {
            let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.done = progress.done.saturating_add(integers).min(progress.total);
            report(*progress);
        }
    }

    /// Runs one thread's `work`. If that panics, the job's other threads are cancelled.
    pub(crate) fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            self.abandoned.store(true, Ordering::Relaxed);
            resume_unwind(panic)
        })
    }

    /// Breaks if the job should stop.
    pub(crate) fn go_on(&self) -> ControlFlow<()> {
        self.check().map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    /// Fails if the job should stop.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let mut flags = self.sieve.cancel.as_deref().into_iter().chain([&self.abandoned]);
        if flags.any(|flag| flag.load(Ordering::Relaxed)) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
