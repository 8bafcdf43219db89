//! How a caller follows a job, and stops it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// How far a job is, in integers. See [`Sieve::on_progress`](crate::Sieve::on_progress).
///
/// Where a job does not sieve its integers, or does them twice, they stand for equal shares of its estimated time.
/// They are scaled down where they would not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many are finished, with those from saved state. It never falls.
    pub done: u64,
    /// How many there are. For [`Sieve::nth`](crate::Sieve::nth) this is an estimate.
    pub total: u64,
    /// About how long the rest will take, from the pace so far and the growth of the cost with the height. It is `None`
    /// until there is something to go by.
    pub remaining: Option<Duration>,
}

type OnNote = Arc<dyn Fn(&str) + Send + Sync>;

/// The caller's callbacks and cancel flag.
#[derive(Clone, Default)]
pub(crate) struct Observer {
    pub(crate) on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) on_note: Option<OnNote>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
}

impl std::fmt::Debug for Observer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Observer").field("cancel", &self.cancel).finish_non_exhaustive()
    }
}
