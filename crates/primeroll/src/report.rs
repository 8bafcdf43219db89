//! The results of jobs, in a form whose parts merge exactly.

use std::fmt;

use primeroll_core::span::Span;

use crate::{Selection, Shard};

/// What a job computes. See [`Sieve::run`](crate::Sieve::run).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// How many primes there are.
    Count,
    /// Their sum.
    Sum,
    /// Each gap between neighbours that is longer than all before it.
    Gaps,
}

/// The distance from one prime to the next. See [`Sieve::gaps`](crate::Sieve::gaps).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The upper prime minus the lower.
    pub length: u64,
    /// The lower prime.
    pub after: u64,
}

/// The record gaps of some consecutive primes, and the two ends that join them to their neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gaps {
    pub(crate) ends: Option<(u64, u64)>,
    pub(crate) records: Vec<Gap>,
}

impl Gaps {
    fn longest(&self) -> u64 {
        self.records.last().map_or(0, |gap| gap.length)
    }

    fn offer(&mut self, gap: Gap) {
        if gap.length > self.longest() {
            self.records.push(gap);
        }
    }

    /// Takes in the primes that come next.
    pub(crate) fn extend(mut self, primes: &[u64]) -> Self {
        let (Some(&first), Some(&last)) = (primes.first(), primes.last()) else { return self };
        self = self.merge(Self { ends: Some((first, last)), records: Vec::new() });
        let gaps = primes.iter().zip(&primes[1..]).map(|(&after, next)| Gap { length: next - after, after });
        // Records are rare, and looking for the longest alone has no branch.
        if gaps.clone().map(|gap| gap.length).fold(0, u64::max) > self.longest() {
            gaps.for_each(|gap| self.offer(gap));
        }
        self
    }

    pub(crate) fn merge(mut self, later: Self) -> Self {
        let (Some((first, after)), Some((next, last))) = (self.ends, later.ends) else {
            return if self.ends.is_some() { self } else { later };
        };
        self.ends = Some((first, last));
        [Gap { length: next - after, after }].into_iter().chain(later.records).for_each(|gap| self.offer(gap));
        self
    }
}

/// The result of a task on some consecutive integers. The tasks that were not asked for stay empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) count: u64,
    pub(crate) sum: u128,
    pub(crate) gaps: Gaps,
}

impl Summary {
    /// Joins the result for the integers that come next.
    #[cfg(feature = "serde")]
    pub(crate) fn merge(self, later: Self) -> Self {
        Self { count: self.count + later.count, sum: self.sum + later.sum, gaps: self.gaps.merge(later.gaps) }
    }
}

/// Everything that a result depends on, but for the shard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub(crate) task: Task,
    pub(crate) span: Option<Span>,
    pub(crate) selection: Selection,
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
                self.summary.gaps.records.iter().try_for_each(|gap| writeln!(f, "{}\t{}", gap.length, gap.after))
            }
        }
    }
}
