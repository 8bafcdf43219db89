//! A [`Sieve`] and its options.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, WideSpan};

use crate::engines::{Engine, MIN_MEMORY, Request, Settings, Usage};
use crate::error::{Error, refuse_if};
use crate::input::{Integer, span_of};
use crate::jobs::{Sharing, check_listing, check_members, shard_starts};
use crate::options::{Observer, Progress, Split};
use crate::shard::Shard;

/// A way to run the sieves: set its options, then call [`count`](Self::count), [`sum`](Self::sum),
/// [`gaps`](Self::gaps), [`nth`](Self::nth), [`reduce`](Self::reduce) or [`stream`](Self::stream).
///
/// The calls that take a range of `u128` hand what fits `u64` to the engines for it. Only [`Engine::Auto`] and
/// [`Engine::Eratosthenes`] sieve above that.
///
/// Only [`select`](Self::select), [`smooth`](Self::smooth) and [`shard`](Self::shard) change a result. Bad options are reported by the call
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
    pub(super) settings: Settings,
    pub(super) selection: Selection,
    pub(super) smooth: Option<u128>,
    pub(super) shard: Shard,
    pub(super) observer: Observer,
    split: Split,
    #[cfg(feature = "serde")]
    pub(super) directory: Option<std::path::PathBuf>,
}

/// # Options
impl Sieve {
    /// All primes, by the fastest engine, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which algorithm does the work.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.settings.engine = engine;
        self
    }

    /// The most threads to use. A job takes fewer if it is small, or if the system will not start them.
    ///
    /// Called on a thread of a rayon pool, a job runs on that pool, whose size is the default. Elsewhere it starts
    /// threads that end with the call, and the default is `RAYON_NUM_THREADS`, or else the number of cores. Rayon's
    /// global pool is never started. To run on it, make the call inside `rayon::scope`.
    ///
    /// ```
    /// # #[cfg(feature = "rayon")] {
    /// let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    /// assert_eq!(pool.install(|| primeroll::count(..100_000_000)), 5_761_455);
    /// # }
    /// ```
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.resources.threads = Some(threads);
        self
    }

    /// The most memory to use, in bytes.
    ///
    /// To stay within it, a job takes fewer threads, then smaller segments and fewer sieving primes, testing what
    /// those leave. The combinatorial engine takes smaller tables. If that is not enough it is refused,
    /// and so is a job that it would make far slower, and longer than a year.
    ///
    /// A job fits itself in the same way into what this process can still take, given the machine's free memory and,
    /// on Linux, its control groups and resource limits: into half of that by default, and three quarters at most.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.settings.resources.memory_limit = Some(bytes);
        self
    }

    /// Looks for tuplets, a pattern, a progression or linear forms. Each match then stands in as its smallest member, or
    /// as the `n` of the [forms](Selection::forms).
    ///
    /// ```
    /// # use primeroll::{Selection, Sieve};
    /// assert_eq!(Sieve::new().select(Selection::progression(10, 7)?).sum(..50)?, 7 + 17 + 37 + 47);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn select(mut self, selection: Selection) -> Self {
        self.selection = selection;
        self
    }

    /// Looks for smooth numbers in place of primes: the integers from 1 that have no prime factor above `bound`.
    ///
    /// They are sieved where they are dense, and built from their primes where they are sparse. It cannot go with a
    /// selection.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().smooth(7).count(..=10_u64.pow(18))?, 66_061);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn smooth(mut self, bound: u128) -> Self {
        self.smooth = Some(bound);
        self
    }

    /// Does only one share of each range. See [`Shard`].
    pub fn shard(mut self, shard: Shard) -> Self {
        self.shard = shard;
        self
    }

    /// What the [`shard`](Self::shard) is a share of.
    ///
    /// [`Split::Terms`] spreads one count or sum by the combinatorial engine, where shares of the range would each cost
    /// more than the whole. It needs [`state`](Self::state), and a call of [`run`](Self::run). The shards must agree
    /// on their parameters, so one that has too little memory for those is refused.
    ///
    /// ```
    /// use primeroll::{Shard, Sieve, Split, Task};
    /// # let directory = tempfile::tempdir()?;
    ///
    /// let sieve = Sieve::new().split(Split::Terms).state(directory.path(), std::time::Duration::from_secs(30));
    /// for index in 0..4 {
    ///     let share = sieve.clone().shard(Shard::new(index, 4)?).run(Task::Count, ..=1_000_000_000_000)?;
    ///     assert_eq!(share.count(), None);
    /// }
    /// assert_eq!(primeroll::merge(directory.path())?.count(), Some(37_607_912_018));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "serde")]
    pub fn split(mut self, split: Split) -> Self {
        self.split = split;
        self
    }

    /// Has each call with one result, but for [`fold`](Self::fold), do its work twice, and fail with
    /// [`Error::Mismatch`] unless the results are the same.
    ///
    /// The combinatorial engine takes other parameters, which change every term. A sieve is followed by another engine,
    /// or where that would be far slower, by itself with other kernels and sizes.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().check(true).count(..=1_000_000_000_000)?, 37_607_912_018);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn check(mut self, check: bool) -> Self {
        self.settings.check = check;
        self
    }

    /// What it takes for a number above 2^64 to be called prime. Reports and saved state record it.
    ///
    /// ```
    /// use primeroll::{Sieve, wide::Certainty};
    /// assert_eq!(Sieve::new().certainty(Certainty::Probable).nth_wide(1, 1 << 100)?, Some((1 << 100) + 277));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn certainty(mut self, certainty: Certainty) -> Self {
        self.settings.certainty = certainty;
        self
    }

    /// Calls `report` as work is finished, from any of the job's threads but never from two at once.
    ///
    /// ```
    /// let sieve = primeroll::Sieve::new().on_progress(|progress| eprintln!("{} of {}", progress.done, progress.total));
    /// assert_eq!(sieve.count(..1000)?, 168);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn on_progress(mut self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer.on_progress = Some(Arc::new(report));
        self
    }

    /// Calls `tell` with a sentence for the user, if a lack of memory makes a job slower.
    ///
    /// ```
    /// let sieve = primeroll::Sieve::new().on_note(|note| eprintln!("note: {note}"));
    /// assert_eq!(sieve.count(..1000)?, 168);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn on_note(mut self, tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.observer.on_note = Some(Arc::new(tell));
        self
    }

    /// Stops with [`Error::Cancelled`] soon after `flag` is set, as a rule within a second.
    ///
    /// ```
    /// # use std::sync::{Arc, atomic::AtomicBool};
    /// let sieve = primeroll::Sieve::new().cancel_on(Arc::new(AtomicBool::new(true)));
    /// assert!(matches!(sieve.count(..), Err(primeroll::Error::Cancelled)));
    /// ```
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.observer.cancel = Some(flag);
        self
    }

    /// Has each call with one result, but for [`fold`](Self::fold) and [`nth`](Self::nth), save its finished work in
    /// `directory`: once it has any, about every `interval`, and when it is cancelled or fails.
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
    pub fn state(mut self, directory: impl Into<std::path::PathBuf>, interval: std::time::Duration) -> Self {
        self.directory = Some(directory.into());
        self.settings.save_seconds = Some(interval.as_secs_f64());
        self
    }
}

impl Sieve {
    pub(super) fn sharing(&self) -> Sharing {
        match self.split {
            Split::Range => Sharing::Range,
            Split::Terms => Sharing::Terms { check: self.settings.check },
        }
    }

    /// The integers of `range`, if it has any. One with no end stops where linear forms pass what the engine can reach.
    pub(super) fn span<N: Integer>(&self, range: impl RangeBounds<N>) -> Option<WideSpan> {
        let is_endless = matches!(range.end_bound(), Bound::Unbounded);
        let span = span_of(range)?;
        if !is_endless {
            return Some(span);
        }
        let up_to = |limit| WideSpan::of(span.first..=span.last.min(self.selection.last_fitting(limit)?));
        up_to(u64::MAX.into()).filter(|_| !self.settings.engine.is_wide()).or_else(|| up_to(u128::MAX))
    }

    /// Refuses options that no range could be run with.
    pub(super) fn check_options(&self) -> Result<(), Error> {
        if self.settings.resources.threads == Some(0) {
            return Err(Error::ZeroThreads);
        }
        refuse_if(
            self.smooth.is_some() && !self.selection.is_all_primes(),
            "smooth numbers take the place of the primes, so they go with no tuplet, pattern, progression or forms",
        )?;
        match self.settings.resources.memory_limit {
            Some(limit) if limit < MIN_MEMORY => Err(Error::Memory { needed: MIN_MEMORY, available: limit }),
            _ => Ok(()),
        }
    }

    /// What to ask of the engines for this shard of `span`, in a job that saves nothing. `None` if the shard is empty.
    pub(super) fn listing(&self, span: Option<WideSpan>, usage: Usage) -> Result<Option<Request<'_>>, Error> {
        self.check_options()?;
        check_listing(self.settings.engine, self.sharing())?;
        check_members(&self.selection, span)?;
        let (selection, settings) = (&self.selection, Settings { save_seconds: None, ..self.settings });
        let starts = span.and_then(|span| shard_starts(span, selection, self.shard, usage.order()));
        Ok(starts.map(|starts| Request { selection, smooth: self.smooth, settings, usage, starts }))
    }
}

impl std::fmt::Debug for Sieve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sieve")
            .field("engine", &self.settings.engine)
            .field("threads", &self.settings.resources.threads)
            .field("memory_limit", &self.settings.resources.memory_limit)
            .field("selection", &self.selection)
            .field("smooth", &self.smooth)
            .field("shard", &self.shard)
            .finish_non_exhaustive()
    }
}
