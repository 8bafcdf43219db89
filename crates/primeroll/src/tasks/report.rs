//! The results of jobs, in a form whose parts merge exactly.

use std::fmt;

#[cfg(feature = "serde")]
use primeroll_wide::WideSpan;
use primeroll_wide::{RecordGaps, Sum};

use super::gaps::Gap;
use super::job::{Job, Sharing, Task};
use crate::error::Error;
use crate::shard::Shard;

/// The result of a task on some consecutive integers. The tasks that were not asked for stay empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) count: u128,
    pub(crate) sum: Sum,
    pub(crate) gaps: RecordGaps,
}

impl Summary {
    /// Joins the result for the integers that come next.
    pub(crate) fn join(&mut self, later: Self) {
        self.count += later.count;
        self.sum = self.sum.checked_add(later.sum).expect("distinct integers of u128 add up to less than 2^256");
        self.gaps = std::mem::take(&mut self.gaps).merge(later.gaps);
    }

    /// Whether the integers that are `done` could have this result. Those that could are safe to join.
    #[cfg(feature = "serde")]
    pub(crate) fn is_possible(&self, done: Option<WideSpan>) -> bool {
        let Some(done) = done else { return *self == Self::default() };
        // Only one prime is even.
        let most = (done.len() / 2 + 2).min(done.len() - u128::from(done.first == 0));
        let sum_fits = match most.checked_mul(done.last) {
            Some(largest) => self.sum <= Sum::from(largest),
            None => self.sum.halves().0 < most,
        };
        let gaps_fit = match self.gaps.ends {
            Some((first, last)) => done.first <= first && first <= last && last <= done.last,
            None => self.gaps.records.is_empty(),
        };
        self.count <= most && sum_fits && gaps_fit
    }

    /// Fails unless a `second` run of `task` has the same result.
    pub(crate) fn confirm(&self, second: &Self, task: Task) -> Result<(), Error> {
        let describe = |summary: &Self| match task {
            Task::Count => summary.count.to_string(),
            Task::Sum => summary.sum.to_string(),
            Task::Gaps => format!("{:?}", summary.gaps),
        };
        if self == second { Ok(()) } else { Err(Error::Mismatch { first: describe(self), second: describe(second) }) }
    }
}

/// A finished job, or one shard of it, with its result. It displays as the command line prints it.
///
/// A share of the terms has no result of its own: each is `None`, and it displays as nothing.
///
/// ```
/// use primeroll::{Sieve, Task};
///
/// let report = Sieve::new().run(Task::Gaps, ..30)?;
/// assert_eq!(report.to_string(), "1\t2\n2\t3\n4\t7\n6\t23\n");
/// assert_eq!(report.count(), None);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(crate) job: Job,
    pub(crate) shard: Shard,
    pub(crate) summary: Summary,
    /// The records again, as [`gaps`](Self::gaps) lends them.
    narrow_gaps: Option<Vec<Gap>>,
}

impl Report {
    pub(crate) fn new(job: Job, shard: Shard, summary: Summary) -> Self {
        let mut report = Self { job, shard, summary: Summary::default(), narrow_gaps: None };
        report.join(summary);
        report
    }

    /// Joins the result for the integers that come next.
    pub(crate) fn join(&mut self, later: Summary) {
        self.summary.join(later);
        self.narrow_gaps = self.summary.gaps.records.iter().map(Gap::of_wide).collect();
    }

    /// The result, if the task was [`Task::Count`] and it fits. It does unless the range passes `u64`.
    pub fn count(&self) -> Option<u64> {
        self.wide_count()?.try_into().ok()
    }

    /// The same for [`Task::Sum`].
    pub fn sum(&self) -> Option<u128> {
        self.wide_sum()?.to_u128()
    }

    /// The same for [`Task::Gaps`].
    pub fn gaps(&self) -> Option<&[Gap]> {
        self.narrow_gaps.as_deref().filter(|_| self.answers(Task::Gaps))
    }

    /// The result for any range, if the task was [`Task::Count`]. See [`Sieve::run_wide`](crate::Sieve::run_wide).
    pub fn wide_count(&self) -> Option<u128> {
        self.answers(Task::Count).then_some(self.summary.count)
    }

    /// The same for [`Task::Sum`].
    pub fn wide_sum(&self) -> Option<Sum> {
        self.answers(Task::Sum).then_some(self.summary.sum)
    }

    /// The same for [`Task::Gaps`].
    pub fn wide_gaps(&self) -> Option<&[primeroll_wide::Gap]> {
        self.answers(Task::Gaps).then_some(&self.summary.gaps.records)
    }

    fn answers(&self, task: Task) -> bool {
        self.job.task == task && self.job.sharing == Sharing::Range
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.job.task {
            task if !self.answers(task) => Ok(()),
            Task::Count => writeln!(f, "{}", self.summary.count),
            Task::Sum => writeln!(f, "{}", self.summary.sum),
            Task::Gaps => {
                for gap in &self.summary.gaps.records {
                    writeln!(f, "{}\t{}", gap.length, gap.after)?;
                }
                Ok(())
            }
        }
    }
}
