//! The calls that give one result for a range.

use std::ops::RangeBounds;

use primeroll_wide::WideSpan;

use super::options::Sieve;
use crate::engines::{Settings, Usage};
use crate::error::{Error, refuse_if};
use crate::input::{Input, Primes};
use crate::jobs::{Job, Run, Sharing, Sweep, check_has_result, check_job};
use crate::nth::nth_after;
use crate::reduction::Reduction;
use crate::report::{Gap, Report, Task};
use crate::tasks::{BuiltIn, Count, CountByResidue, Gaps, Sum};
use crate::threads::{Monitor, reported_len};

const FITS: &str = "the result for a range of u64 fits its type";

/// # Results
impl Sieve {
    /// How many primes `range` holds. This is the fastest task, as it never lists them.
    ///
    /// The time follows the range's width, or its end to the power 2/3 if that is less.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn count(&self, range: impl RangeBounds<u64>) -> Result<u64, Error> {
        Ok(self.reduce_span(&Count, self.span(range))?.to_u128().and_then(|count| count.try_into().ok()).expect(FITS))
    }

    /// Each residue that is prime to `modulus` or holds a prime of `range`, with how many it holds, ascending.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().count_by_residue(..100, 4)?, [(1, 11), (2, 1), (3, 13)]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run) and [`CountByResidue::new`].
    pub fn count_by_residue(&self, range: impl RangeBounds<u64>, modulus: u64) -> Result<Vec<(u64, u64)>, Error> {
        let counts = self.reduce_span(&CountByResidue::new(modulus)?, self.span(range))?;
        Ok(counts.iter().map(|(residue, count)| (residue, count.try_into().expect(FITS))).collect())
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
        Ok(self.reduce_span(&Sum, self.span(range))?.to_u128().expect(FITS))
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
        Ok(Gap::all_of(&self.reduce_span(&Gaps, self.span(range))?).expect(FITS))
    }

    /// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is beyond `u64`.
    ///
    /// It costs as much as counting from `after` to the result, or to 2^64 if the primes run out first. It always means
    /// plain primes and saves nothing: it ignores the selection, the shard and the state.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().nth(2, 100)?, Some(103));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn nth(&self, n: u64, after: u64) -> Result<Option<u64>, Error> {
        Ok(self.nth_up_to(n.into(), after.into(), u64::MAX.into())?.map(|prime| prime.try_into().expect(FITS)))
    }

    /// Runs any [`Reduction`] over `range`, with every option: one's own, or one of the [`tasks`](crate::tasks).
    ///
    /// # Errors
    /// As for [`run`](Self::run), and if the reduction fails, or its value cannot be saved.
    pub fn reduce<R: Reduction>(
        &self,
        reduction: &R,
        range: impl RangeBounds<<R::Input as Input>::Integer>,
    ) -> Result<R::Value, Error> {
        self.reduce_span(reduction, self.span(range))
    }

    /// Runs one of the [`tasks`](crate::tasks), and gives its result with the job, to be printed.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().report(&primeroll::tasks::Sum, ..10)?.to_string(), "17\n");
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run_wide`](Self::run_wide).
    pub fn report(&self, task: &impl BuiltIn, range: impl RangeBounds<u128>) -> Result<Report, Error> {
        self.report_span(task, self.span(range))
    }

    /// Runs a task that is chosen at run time. See [`Report`].
    ///
    /// # Errors
    /// For bad options, for want of memory, when cancelled, when a check fails, and if saved state cannot be read or
    /// written.
    pub fn run(&self, task: Task, range: impl RangeBounds<u64>) -> Result<Report, Error> {
        self.run_task(task, self.span(range))
    }

    /// Folds the primes of `range` in parallel.
    ///
    /// Each piece of the range is folded in ascending order from a fresh `identity`, and the pieces are merged in
    /// ascending order. So `merge` must be associative, but need not be commutative.
    ///
    /// It ignores the state and the check. [`reduce`](Self::reduce) has those.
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
        let Some(request) = self.listing(self.span(range), Usage::Fold)? else { return Ok(identity()) };
        let monitor = Monitor::over(&self.observer, request.starts);
        let add = |part: &mut Option<T>, batch: &[u64]| {
            *part = Some(batch.iter().copied().fold(part.take().unwrap_or_else(&identity), &fold));
            Ok(())
        };
        let (merge, mut merged) = (&merge, None);
        Sweep::new(&Primes::<u64>::default(), request, &monitor)?.fold(
            &monitor,
            || None,
            add,
            |_, part| {
                merged = merged.take().into_iter().chain(part).reduce(merge);
                Ok(())
            },
        )?;
        Ok(merged.unwrap_or_else(identity))
    }

    /// Runs a task as [`run`](Self::run) does. All primes are counted from zero up to 1e24, and summed from zero up to 2^64.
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
        self.run_task(task, self.span(range))
    }

    /// The `n`th prime above `after`, as [`nth`](Self::nth) finds it. It too ignores the selection, the shard and the
    /// state. See [`certainty`](Self::certainty) for an example.
    ///
    /// # Errors
    /// As for [`run_wide`](Self::run_wide).
    pub fn nth_wide(&self, n: u128, after: u128) -> Result<Option<u128>, Error> {
        self.nth_up_to(n, after, u128::MAX)
    }
}

impl Sieve {
    fn run_task(&self, task: Task, span: Option<WideSpan>) -> Result<Report, Error> {
        match task {
            Task::Count => self.report_span(&Count, span),
            Task::Sum => self.report_span(&Sum, span),
            Task::Gaps => self.report_span(&Gaps, span),
        }
    }

    fn report_span(&self, task: &impl BuiltIn, span: Option<WideSpan>) -> Result<Report, Error> {
        let job = self.job(task, span);
        Report::new(task, job.clone(), self.shard, &self.run_job(task, job)?)
    }

    pub(super) fn reduce_span<R: Reduction>(&self, reduction: &R, span: Option<WideSpan>) -> Result<R::Value, Error> {
        check_has_result(self.sharing())?;
        self.run_job(reduction, self.job(reduction, span))
    }

    fn job(&self, reduction: &impl Reduction, span: Option<WideSpan>) -> Job {
        let job = Job {
            selection: self.selection.clone(),
            smooth: self.smooth,
            sharing: self.sharing(),
            ..Job::new(reduction, span)
        };
        job.with_certainty(self.settings.certainty)
    }

    fn run_job<R: Reduction>(&self, reduction: &R, job: Job) -> Result<R::Value, Error> {
        self.check_options()?;
        let shortcut = job.shortcut(reduction);
        job.span.iter().try_for_each(|&span| reduction.check_range(span))?;
        check_job(&job, shortcut.as_ref(), self.settings.engine)?;
        let integers = job.starts(self.shard).map_or(0, reported_len).max((job.sharing != Sharing::Range).into());
        let monitor = &Monitor::new(&self.observer, integers);
        let run = Run { reduction, shortcut: shortcut.as_ref(), settings: self.settings, monitor, integers };
        #[cfg(feature = "serde")]
        if let Some(directory) = &self.directory {
            return crate::state::resume(&run, &job, self.shard, directory);
        }
        refuse_if(job.sharing != Sharing::Range, "a job that is split by terms needs a directory for its state")?;
        run.unsaved(job, self.shard)
    }

    fn nth_up_to(&self, n: u128, after: u128, top: u128) -> Result<Option<u128>, Error> {
        self.check_options()?;
        refuse_if(self.smooth.is_some(), "nth finds only primes. For smooth numbers, take them from a stream")?;
        nth_after(n, after, top, Settings { save_seconds: None, ..self.settings }, &self.observer)
    }
}
