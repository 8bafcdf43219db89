//! Telling the caller how far a job is, and hearing when to stop.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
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
}

impl<'a> Meter<'a> {
    pub(crate) fn new(sieve: &'a Sieve, total: u64) -> Self {
        Self { sieve, progress: Mutex::new(Progress { done: 0, total }) }
    }

    pub(crate) fn add(&self, integers: u64) {
        if let Some(report) = &self.sieve.on_progress {
            let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.done = progress.done.saturating_add(integers).min(progress.total);
            report(*progress);
        }
    }

    /// Breaks if the job should stop.
    pub(crate) fn go_on(&self) -> ControlFlow<()> {
        self.check().map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    /// Fails if the job should stop.
    pub(crate) fn check(&self) -> Result<(), Error> {
        match &self.sieve.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
