//! The results of jobs, in a form whose parts merge exactly.

use std::fmt;

#[cfg(feature = "serde")]
use primeroll_core::internal::Span;

use super::gaps::{Gap, RecordGaps};
use super::job::{Job, Sharing, Task};
use crate::error::Error;
use crate::shard::Shard;

/// The result of a task on some consecutive integers. The tasks that were not asked for stay empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) count: u64,
    pub(crate) sum: u128,
    pub(crate) gaps: RecordGaps,
}

impl Summary {
    /// Joins the result for the integers that come next.
    #[cfg(feature = "serde")]
    pub(crate) fn merge(self, later: Self) -> Self {
        Self { count: self.count + later.count, sum: self.sum + later.sum, gaps: self.gaps.merge(later.gaps) }
    }

    /// Whether the integers that are `done` could have this result. Those that could are safe to merge.
    #[cfg(feature = "serde")]
    pub(crate) fn is_possible(&self, done: Option<Span>) -> bool {
        let Some(done) = done else { return *self == Self::default() };
        // Only one prime is even.
        let most = (done.len() / 2 + 2).min(done.len() - u64::from(done.first == 0));
        let gaps_fit = match self.gaps.ends {
            Some((first, last)) => done.first <= first && first <= last && last <= done.last,
            None => self.gaps.records.is_empty(),
        };
        self.count <= most && self.sum <= u128::from(most) * u128::from(done.last) && gaps_fit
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
}

impl Report {
    /// The result, if the task was [`Task::Count`].
    pub fn count(&self) -> Option<u64> {
        self.answers(Task::Count).then_some(self.summary.count)
    }

    /// The result, if the task was [`Task::Sum`].
    pub fn sum(&self) -> Option<u128> {
        self.answers(Task::Sum).then_some(self.summary.sum)
    }

    /// The result, if the task was [`Task::Gaps`].
    pub fn gaps(&self) -> Option<&[Gap]> {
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
