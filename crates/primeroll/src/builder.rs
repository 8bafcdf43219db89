//! The one place where options are set.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::{Engine, Progress, Selection, Shard};

/// A way to run the sieves: set its options, then call [`count`](Self::count), [`sum`](Self::sum),
/// [`gaps`](Self::gaps), [`nth`](Self::nth), [`fold`](Self::fold) or [`stream`](Self::stream).
///
/// Only [`select`](Self::select) and [`shard`](Self::shard) change a result. Bad options are reported by the call
/// that would use them, before it does any work.
///
/// ```
/// use primeroll::{Engine, Sieve};
///
/// let sieve = Sieve::new().engine(Engine::Atkin).threads(2).memory_limit(64 << 20);
/// assert_eq!(sieve.count(..1_000_000)?, 78_498);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Sieve {
    pub(crate) engine: Engine,
    pub(crate) threads: Option<usize>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) selection: Selection,
    pub(crate) shard: Shard,
    pub(crate) on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    #[cfg(feature = "serde")]
    pub(crate) state: Option<(std::path::PathBuf, std::time::Duration)>,
}

impl Sieve {
    /// All primes, by the fastest engine, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which algorithm does the work.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The most threads to use. The default is the size of the current rayon pool. Small jobs use fewer.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// The most memory to use, in bytes.
    ///
    /// To stay within it, a job takes fewer threads, then smaller segments and fewer sieving primes, testing what
    /// those leave. If that is not enough it is refused. With no limit, a job takes only as many threads as fit in
    /// half of the machine's free memory.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Looks for tuplets, a pattern or a progression. Each match then stands in as its smallest member.
    ///
    /// ```
    /// # use primeroll::{Selection, Sieve};
    /// assert_eq!(Sieve::new().select(Selection::progression(10, 7)?).sum(..50)?, 7 + 17 + 37 + 47);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn select(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Does only one share of each range. See [`Shard`].
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Calls `report` as work is finished, from any of the job's threads but never from two at once.
    ///
    /// ```
    /// let sieve = primeroll::Sieve::new().on_progress(|progress| eprintln!("{} of {}", progress.done, progress.total));
    /// assert_eq!(sieve.count(..1000)?, 168);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn on_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(report)), ..self }
    }

    /// Stops with [`Error::Cancelled`](crate::Error::Cancelled) soon after `flag` is set: once each thread has
    /// finished its segment.
    ///
    /// ```
    /// # use std::sync::{Arc, atomic::AtomicBool};
    /// let sieve = primeroll::Sieve::new().cancel_on(Arc::new(AtomicBool::new(true)));
    /// assert!(matches!(sieve.count(..), Err(primeroll::Error::Cancelled)));
    /// ```
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Has [`count`](Self::count), [`sum`](Self::sum), [`gaps`](Self::gaps) and [`run`](Self::run) save their
    /// finished work in `directory`, about every `interval` and when cancelled.
    ///
    /// The same job then goes on from there, with any engine and thread count. A directory holds one job.
    ///
    /// ```
    /// # let directory = tempfile::tempdir()?;
    /// let sieve = primeroll::Sieve::new().state(directory.path(), std::time::Duration::from_secs(30));
    /// assert_eq!(sieve.count(..1000)?, 168);
    /// assert_eq!(primeroll::merge(directory.path())?.count(), Some(168));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "serde")]
    pub fn state(self, directory: impl Into<std::path::PathBuf>, interval: std::time::Duration) -> Self {
        Self { state: Some((directory.into(), interval)), ..self }
    }
}

impl std::fmt::Debug for Sieve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sieve")
            .field("engine", &self.engine)
            .field("threads", &self.threads)
            .field("memory_limit", &self.memory_limit)
            .field("selection", &self.selection)
            .field("shard", &self.shard)
            .finish_non_exhaustive()
    }
}
