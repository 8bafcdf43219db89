//! A finished job of any built-in task, for programs that choose the task at run time.

use std::fmt;

use primeroll_wide as wide;

use crate::encoding::{Json, decode, encode};
use crate::error::Error;
use crate::jobs::{Job, Sharing};
use crate::shard::Shard;
use crate::tasks::{BuiltIn, Count, Gaps, RecordGaps, Sum};

/// What a job computes. See [`Sieve::run`](crate::Sieve::run), and [`tasks`](crate::tasks) for more.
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

impl Gap {
    /// The records of `gaps`, if they lie in `u64`.
    pub(crate) fn all_of(gaps: &RecordGaps) -> Option<Vec<Self>> {
        let narrow = |gap: &wide::Gap| {
            let (length, after) = (u64::try_from(gap.length).ok()?, u64::try_from(gap.after).ok()?);
            after.checked_add(length).map(|_| Self { length, after })
        };
        gaps.records().iter().map(narrow).collect()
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
    job: Job,
    shard: Shard,
    value: Json,
    text: String,
    /// The value again, as the methods for gaps lend it.
    gaps: Option<(RecordGaps, Option<Vec<Gap>>)>,
}

impl Report {
    pub(crate) fn new<T: BuiltIn>(task: &T, job: Job, shard: Shard, value: &T::Value) -> Result<Self, Error> {
        let text = if job.sharing == Sharing::Range { task.print(value) } else { String::new() };
        let mut report = Self { job, shard, value: encode(value).map_err(Error::unsavable)?, text, gaps: None };
        report.gaps = report.value(&Gaps).map(|gaps| (gaps.clone(), Gap::all_of(&gaps)));
        Ok(report)
    }

    /// The result, if the job was of this `task`.
    ///
    /// ```
    /// use primeroll::{Sieve, tasks::{Count, Sum}};
    ///
    /// let report = Sieve::new().report(&Sum, ..10)?;
    /// assert_eq!((report.value(&Sum), report.value(&Count)), (Some(17_u128.into()), None));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    pub fn value<T: BuiltIn>(&self, task: &T) -> Option<T::Value> {
        let answers = self.job.sharing == Sharing::Range && self.job.name == task.name();
        answers.then(|| decode(&self.value).ok())?
    }

    /// The job's task, if it is a `T`.
    #[doc(hidden)]
    pub fn task<T: BuiltIn>(&self) -> Option<T> {
        T::named(&self.job.name)
    }

    /// The count, if the task was [`Task::Count`] and it fits. It does unless the range passes `u64`.
    pub fn count(&self) -> Option<u64> {
        self.wide_count()?.try_into().ok()
    }

    /// The sum, if the task was [`Task::Sum`] and it fits `u128`.
    pub fn sum(&self) -> Option<u128> {
        self.wide_sum()?.to_u128()
    }

    /// The record gaps, if the task was [`Task::Gaps`] and they lie in `u64`.
    pub fn gaps(&self) -> Option<&[Gap]> {
        self.gaps.as_ref()?.1.as_deref()
    }

    /// The count for any range, if the task was [`Task::Count`]. See [`Sieve::run_wide`](crate::Sieve::run_wide).
    pub fn wide_count(&self) -> Option<u128> {
        self.value(&Count)?.to_u128()
    }

    /// The sum for any range, if the task was [`Task::Sum`].
    pub fn wide_sum(&self) -> Option<wide::Sum> {
        self.value(&Sum)?.to_sum()
    }

    /// The record gaps for any range, if the task was [`Task::Gaps`].
    pub fn wide_gaps(&self) -> Option<&[wide::Gap]> {
        Some(self.gaps.as_ref()?.0.records())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The JSON that `--json` prints. Integers that can be large are strings.
///
/// ```
/// let report = primeroll::Sieve::new().run(primeroll::Task::Count, ..=100)?;
/// assert_eq!(serde_json::to_value(report)?["result"]["count"], "25");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "serde")]
impl serde::Serialize for Report {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::state::ReportRecord::new(&self.job, self.shard, &self.value).serialize(serializer)
    }
}
