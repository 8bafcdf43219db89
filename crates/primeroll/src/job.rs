//! Running a count, a sum or a search for gaps.

use std::ops::RangeBounds;

use primeroll_core::span::Span;

use crate::progress::Meter;
use crate::reduce::{Counters, Folders};
use crate::report::{Gaps, Job, Summary};
use crate::{Error, Gap, Order, Report, Sieve, Task};

impl Sieve {
    /// How many primes `range` holds. This is the fastest task, as it never lists them.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn count(&self, range: impl RangeBounds<u64>) -> Result<u64, Error> {
        Ok(self.run(Task::Count, range)?.summary.count)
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
        Ok(self.run(Task::Sum, range)?.summary.sum)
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
        Ok(self.run(Task::Gaps, range)?.summary.gaps.records)
    }

    /// Runs a task that is chosen at run time. See [`Report`].
    ///
    /// # Errors
    /// For bad options, when cancelled, and if saved state cannot be read or written.
    pub fn run(&self, task: Task, range: impl RangeBounds<u64>) -> Result<Report, Error> {
        let job = Job { task, span: Span::of(range), selection: self.selection.clone() };
        let starts = self.starts(job.span, Order::Ascending)?;
        let meter = Meter::new(self, starts.map_or(0, Span::len));
        #[cfg(feature = "serde")]
        if let Some((directory, interval)) = &self.state {
            return crate::state::resume(self, job, directory, *interval, &meter);
        }
        let summary = starts.map(|starts| Runner::new(self, task, starts)?.run(starts, &meter)).transpose()?;
        Ok(Report { job, shard: self.shard, summary: summary.unwrap_or_default() })
    }
}

/// The threads for one task.
pub(crate) enum Runner {
    Count(Counters),
    Sum(Folders),
    Gaps(Folders),
}

impl Runner {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(sieve: &Sieve, task: Task, starts: Span) -> Result<Self, Error> {
        match task {
            Task::Count => Counters::new(sieve, starts).map(Self::Count),
            Task::Sum => Folders::new(sieve, starts).map(Self::Sum),
            Task::Gaps => Folders::new(sieve, starts).map(Self::Gaps),
        }
    }

    pub(crate) fn run(&mut self, starts: Span, meter: &Meter<'_>) -> Result<Summary, Error> {
        let mut summary = Summary::default();
        match self {
            Self::Count(counters) => summary.count = counters.count(starts, meter)?,
            Self::Sum(folders) => {
                summary.sum = folders.fold(starts, meter, || 0, |sum, batch| sum + sum_batch(batch), |a, b| a + b)?
            }
            Self::Gaps(folders) => {
                summary.gaps = folders.fold(starts, meter, Gaps::default, Gaps::extend, Gaps::merge)?
            }
        }
        Ok(summary)
    }
}

/// Adds the high and low halves apart, which needs no carries and so vectorises.
fn sum_batch(batch: &[u64]) -> u128 {
    let (high, low) = batch.iter().fold((0, 0), |(high, low), n| (high + (n >> 32), low + (n & 0xffff_ffff)));
    (u128::from(high) << 32) + u128::from(low)
}
