//! How a caller follows a job, and stops it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// How far a job is, in integers. See [`Sieve::on_progress`](crate::Sieve::on_progress).
///
/// Where a job does not sieve its integers, or does them twice, they stand for equal shares of its estimated time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many are finished, with those from saved state. It never falls.
    pub done: u64,
    /// How many there are. For [`Sieve::nth`](crate::Sieve::nth) this is an estimate.
    pub total: u64,
}

/// The caller's progress callback and cancel flag.
#[derive(Clone, Default)]
pub(crate) struct Observer {
    pub(crate) on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
}
