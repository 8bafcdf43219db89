//! The results of jobs, in a form whose parts merge exactly.

use std::fmt;

use super::gaps::{Gap, RecordGaps};
use super::job::{Job, Task};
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
}

/// A finished job, or one shard of it, with its result. It displays as the command line prints it.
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
        (self.job.task == Task::Count).then_some(self.summary.count)
    }

    /// The result, if the task was [`Task::Sum`].
    pub fn sum(&self) -> Option<u128> {
        (self.job.task == Task::Sum).then_some(self.summary.sum)
    }

    /// The result, if the task was [`Task::Gaps`].
    pub fn gaps(&self) -> Option<&[Gap]> {
        (self.job.task == Task::Gaps).then_some(&self.summary.gaps.records)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.job.task {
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
