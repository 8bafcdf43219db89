//! Everything that a [`Sieve`] can do. Each task checks the options, and hands plain values to the parts beneath.

use std::ops::{ControlFlow, RangeBounds};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_core::Factorization;
use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, WideSpan};

use crate::engines::{self, Engine, MIN_MEMORY, ParallelFold};
use crate::error::Error;
#[cfg(feature = "serde")]
use crate::options::Split;
use crate::options::{Observer, Order, Progress, Resources};
use crate::shard::Shard;
#[cfg(feature = "serde")]
use crate::state::{Saving, resume, resume_terms};
use crate::tasks::{self, Gap, Job, Report, Settings, Sharing, Summary, Task};
use crate::threads::{Monitor, Pipeline, reported_len};

const FITS: &str = "the result for a range of u64 fits its type";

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
    engine: Engine,
    selection: Selection,
    shard: Shard,
    resources: Resources,
    observer: Observer,
    check: bool,
    certainty: Certainty,
    #[cfg(feature = "serde")]
    split: Split,
    #[cfg(feature = "serde")]
    saving: Option<Saving>,
}

/// # Options
impl Sieve {
    /// All primes, by the fastest engine, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which algorithm does the work.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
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
        self.resources.threads = Some(threads);
        self
    }

    /// The most memory to use, in bytes.
    ///
    /// To stay within it, a job takes fewer threads, then smaller segments and fewer sieving primes, testing what
    /// those leave. The combinatorial engine takes smaller tables. If that is not enough it is refused.
    ///
    /// A job fits itself in the same way into what this process can still take, given the machine's free memory and,
    /// on Linux, its control groups and resource limits: into half of that by default, and three quarters at most.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.resources.memory_limit = Some(bytes);
        self
    }

    /// Looks for tuplets, a pattern or a progression. Each match then stands in as its smallest member.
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

    /// Has [`count`](Self::count), [`sum`](Self::sum), [`gaps`](Self::gaps), [`run`](Self::run) and
    /// [`nth`](Self::nth) do their work twice, and fail with [`Error::Mismatch`] unless the results are the same.
    ///
    /// The combinatorial engine takes other parameters, which change every term. A sieve is followed by another engine.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().check(true).count(..=1_000_000_000_000)?, 37_607_912_018);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn check(mut self, check: bool) -> Self {
        self.check = check;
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
        self.certainty = certainty;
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

    /// Stops with [`Error::Cancelled`] soon after `flag` is set: once each thread has
    /// finished its segment, or its piece of the terms.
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
    pub fn state(mut self, directory: impl Into<std::path::PathBuf>, interval: std::time::Duration) -> Self {
        self.saving = Some(Saving { directory: directory.into(), interval });
        self
    }
}

/// # Tasks
impl Sieve {
    /// How many primes `range` holds. This is the fastest task, as it never lists them.
    ///
    /// The time follows the range's width, or its end to the power 2/3 if that is less.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn count(&self, range: impl RangeBounds<u64>) -> Result<u64, Error> {
        Ok(self.run_for_result(Task::Count, range)?.count().expect(FITS))
    }

    /// The sum of the primes in `range`.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().sum(..10)?, 17);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn sum(&self, range: impl RangeBounds<u64>) -> Result<u128, Error> {
        Ok(self.run_for_result(Task::Sum, range)?.sum().expect(FITS))
    }

    /// Each gap that has both ends in `range` and is longer than all before it there.
    ///
    /// ```
    /// let gaps = primeroll::Sieve::new().gaps(..100)?;
    /// assert!(gaps.iter().map(|gap| (gap.length, gap.after)).eq([(1, 2), (2, 3), (4, 7), (6, 23), (8, 89)]));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn gaps(&self, range: impl RangeBounds<u64>) -> Result<Vec<Gap>, Error> {
        Ok(self.run_for_result(Task::Gaps, range)?.gaps().unwrap_or_default().to_vec())
    }

    /// Runs a task that is chosen at run time. See [`Report`].
    ///
    /// # Errors
    /// For bad options, for want of memory, when cancelled, when a check fails, and if saved state cannot be read or
    /// written.
    pub fn run(&self, task: Task, range: impl RangeBounds<u64>) -> Result<Report, Error> {
        self.run_span(task, Span::of(range).map(WideSpan::from))
    }

    fn run_span(&self, task: Task, span: Option<WideSpan>) -> Result<Report, Error> {
        self.check_options()?;
        let job = Job::new(task, span, self.selection.clone(), self.sharing(), self.certainty);
        #[cfg(feature = "serde")]
        if let Some(saving) = &self.saving {
            tasks::check_job(&job, self.engine, true)?;
            return match self.split {
                Split::Range => resume(job, self.shard, saving, self.settings(), &self.observer),
                Split::Terms => resume_terms(job, self.shard, saving, self.settings(), &self.observer),
            };
        }
        tasks::check_job(&job, self.engine, false)?;
        let mut summary = Summary::default();
        if let Some(starts) = job.starts(self.shard) {
            let monitor = Monitor::over(&self.observer, starts);
            summary = tasks::run_unsaved(&job, self.settings(), starts, &monitor, reported_len(starts))?;
        }
        Ok(Report::new(job, self.shard, summary))
    }

    /// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is beyond `u64`.
    ///
    /// It costs as much as counting from `after` to the result, or to 2^64 if the primes run out first. It always means
    /// plain primes, so the selection and the shard do not apply.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().nth(2, 100)?, Some(103));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn nth(&self, n: u64, after: u64) -> Result<Option<u64>, Error> {
        self.check_options()?;
        let prime = tasks::nth_after(n.into(), after.into(), u64::MAX.into(), self.settings(), &self.observer)?;
        Ok(prime.map(|prime| prime.try_into().expect(FITS)))
    }

    /// Folds the primes of `range` in parallel.
    ///
    /// Each piece of the range is folded in ascending order from a fresh `identity`, and the pieces are merged in
    /// ascending order. So `merge` must be associative, but need not be commutative.
    ///
    /// ```
    /// let reciprocals = primeroll::Sieve::new().fold(..1_000_000, || 0.0, |sum, p| sum + 1.0 / p as f64, |a, b| a + b)?;
    /// assert!((reciprocals - 2.887_328).abs() < 1e-6);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn fold<T: Send>(
        &self,
        range: impl RangeBounds<u64>,
        identity: impl Fn() -> T + Sync,
        fold: impl Fn(T, u64) -> T + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Result<T, Error> {
        self.check_options()?;
        tasks::check_listing(self.engine, self.sharing())?;
        let Some(starts) = self.starts(range, Order::Ascending) else { return Ok(identity()) };
        let monitor = Monitor::new(&self.observer, starts.len());
        let fold_batch = |value, batch: &[u64]| batch.iter().copied().fold(value, &fold);
        let mut engine = ParallelFold::new(self.engine, &self.selection, self.resources, starts)?;
        engine.fold(starts, &monitor, identity, fold_batch, merge)
    }

    /// Finds the primes of `range` on several threads, and delivers them in order, in bounded memory.
    ///
    /// `pack` runs on those threads. It adds some consecutive primes to a parcel, which is the place for costly work
    /// such as formatting. `deliver` runs on the caller's thread, and gets each parcel in order. It must leave the
    /// parcel empty, for parcels are reused. If it breaks, the stream ends with that value.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use primeroll::{Order, Sieve};
    ///
    /// let mut text = String::new();
    /// let pack = |primes: &[u64], parcel: &mut String| parcel.extend(primes.iter().map(|p| format!("{p} ")));
    /// Sieve::new().stream(..12, Order::Descending, pack, |parcel| {
    ///     text.extend(parcel.drain(..));
    ///     ControlFlow::<()>::Continue(())
    /// })?;
    /// assert_eq!(text, "11 7 5 3 2 ");
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        order: Order,
        pack: impl Fn(&[u64], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_options()?;
        tasks::check_listing(self.engine, self.sharing())?;
        let Some(starts) = self.starts(range, order) else { return Ok(None) };
        let (producer, threads) =
            tasks::match_producer(self.engine, &self.selection, self.resources, starts, order, &pack)?;
        Pipeline::new(&Monitor::new(&self.observer, starts.len()), starts, order, deliver).run(producer, threads)
    }

    /// The same for the integers of `range` in factored form, ascending and without 0.
    ///
    /// They always come from the segmented sieve, so the engine and the selection do not apply.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let mut totients = Vec::new();
    /// let pack = |f: &primeroll::Factorization, parcel: &mut Vec<u64>| parcel.push(f.totient());
    /// primeroll::Sieve::new().stream_factorizations(1..=6, pack, |parcel| {
    ///     totients.append(parcel);
    ///     ControlFlow::<()>::Continue(())
    /// })?;
    /// assert_eq!(totients, [1, 1, 2, 2, 4, 2]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_factorizations<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        pack: impl Fn(&Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_options()?;
        tasks::check_listing(Engine::Eratosthenes, self.sharing())?;
        let order = Order::Ascending;
        let part = Span::of(range).and_then(|span| self.shard.part(span.into(), order));
        let Some(span) = part.and_then(WideSpan::to_narrow) else { return Ok(None) };
        let (producer, threads) = tasks::factorization_producer(self.resources, span, &pack)?;
        Pipeline::new(&Monitor::new(&self.observer, span.len()), span, order, deliver).run(producer, threads)
    }

    /// Writes the primes of `range` to the front of `out`, in place and on all threads, by Eratosthenes. Returns how
    /// many they are. If that is more than `out` holds, its contents are unspecified.
    #[doc(hidden)]
    pub fn fill(&self, range: impl RangeBounds<u64>, out: &mut [u64]) -> Result<u64, Error> {
        self.check_options()?;
        let Some(starts) = self.starts(range, Order::Ascending) else { return Ok(0) };
        engines::fill(&self.selection, self.resources, starts, &Monitor::new(&self.observer, starts.len()), out)
    }
}

/// # Tasks up to 2^128
///
/// These take `u128`, and hand what fits `u64` to the engines for it. Only [`Engine::Auto`] and
/// [`Engine::Eratosthenes`] sieve above that. A [`Progress`] is scaled down where it would not fit.
impl Sieve {
    /// As [`run`](Self::run). All primes are counted from zero up to 1e24, and summed from zero up to 2^64.
    ///
    /// ```
    /// use primeroll::{Sieve, Task};
    ///
    /// let start = 10_u128.pow(20);
    /// assert_eq!(Sieve::new().run_wide(Task::Count, start..start + 1000)?.wide_count(), Some(24));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run). A count or a sum of all primes that ends past those limits is also refused if it
    /// has more than 2^64 integers.
    pub fn run_wide(&self, task: Task, range: impl RangeBounds<u128>) -> Result<Report, Error> {
        self.run_span(task, WideSpan::of(range))
    }

    /// As [`nth`](Self::nth). See [`certainty`](Self::certainty) for an example.
    ///
    /// # Errors
    /// As for [`run_wide`](Self::run_wide).
    pub fn nth_wide(&self, n: u128, after: u128) -> Result<Option<u128>, Error> {
        self.check_options()?;
        tasks::nth_after(n, after, u128::MAX, self.settings(), &self.observer)
    }

    /// As [`stream`](Self::stream).
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use primeroll::{Order, Sieve};
    /// let pack = |primes: &[u128], parcel: &mut Vec<u128>| parcel.extend(primes);
    /// let first = Sieve::new().stream_wide(1 << 64.., Order::Ascending, pack, |parcel| ControlFlow::Break(parcel[0]))?;
    /// assert_eq!(first, Some((1 << 64) + 13));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_wide<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u128>,
        order: Order,
        pack: impl Fn(&[u128], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_options()?;
        tasks::check_listing(self.engine, self.sharing())?;
        let starts = WideSpan::of(range).and_then(|span| tasks::shard_starts(span, &self.selection, self.shard, order));
        let Some(starts) = starts else { return Ok(None) };
        let monitor = Monitor::over(&self.observer, starts);
        tasks::stream_wide(self.settings(), &self.selection, starts, order, &monitor, pack, deliver)
    }

    /// As [`stream_factorizations`](Self::stream_factorizations).
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let pack = |f: &primeroll::wide::Factorization, parcel: &mut String| *parcel += &f.to_string();
    /// let deliver = |parcel: &mut String| ControlFlow::Break(parcel.clone());
    /// let text = primeroll::Sieve::new().stream_wide_factorizations(1 << 64..=1 << 64, pack, deliver)?;
    /// assert_eq!(text.as_deref(), Some("2^64"));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_wide_factorizations<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u128>,
        pack: impl Fn(&primeroll_wide::Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_options()?;
        tasks::check_listing(Engine::Eratosthenes, self.sharing())?;
        let Some(span) = WideSpan::of(range).and_then(|span| self.shard.part(span, Order::Ascending)) else {
            return Ok(None);
        };
        tasks::stream_wide_factorizations(self.settings(), span, &Monitor::over(&self.observer, span), pack, deliver)
    }
}

impl Sieve {
    /// The result of a task, which a share of the terms does not have.
    fn run_for_result(&self, task: Task, range: impl RangeBounds<u64>) -> Result<Report, Error> {
        tasks::check_has_result(self.sharing())?;
        self.run(task, range)
    }

    fn settings(&self) -> Settings {
        Settings { engine: self.engine, resources: self.resources, check: self.check, certainty: self.certainty }
    }

    fn sharing(&self) -> Sharing {
        #[cfg(feature = "serde")]
        if self.split == Split::Terms {
            return Sharing::Terms { check: self.check };
        }
        Sharing::Range
    }

    /// Refuses options that no range could be run with.
    fn check_options(&self) -> Result<(), Error> {
        if self.resources.threads == Some(0) {
            return Err(Error::ZeroThreads);
        }
        match self.resources.memory_limit {
            Some(limit) if limit < MIN_MEMORY => Err(Error::Memory { needed: MIN_MEMORY, available: limit }),
            _ => Ok(()),
        }
    }

    /// Where this shard's matches in `range` can start.
    fn starts(&self, range: impl RangeBounds<u64>, order: Order) -> Option<Span> {
        tasks::shard_starts(Span::of(range)?.into(), &self.selection, self.shard, order)?.to_narrow()
    }
}

impl std::fmt::Debug for Sieve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sieve")
            .field("engine", &self.engine)
            .field("threads", &self.resources.threads)
            .field("memory_limit", &self.resources.memory_limit)
            .field("selection", &self.selection)
            .field("shard", &self.shard)
            .finish_non_exhaustive()
    }
}
