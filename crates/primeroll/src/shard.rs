//! Splitting a job among processes, and learning from a scheduler which share is this one's.

use std::fmt;

use primeroll_core::internal::Span;

use crate::Order;

/// One of several equal, consecutive shares of a range. The default is the whole.
///
/// A tuplet belongs to the share of its smallest member. Shares may be empty.
///
/// ```
/// use primeroll::{Shard, Sieve};
///
/// let count = |index| Sieve::new().shard(Shard::new(index, 2).unwrap()).count(..100).unwrap();
/// assert_eq!((count(0), count(1)), (15, 10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// Why there is no such [`Shard`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// The index is not below the count.
    #[error("there is no shard {0} of {1}: shards are numbered from 0 to one less than their count")]
    Index(u32, u32),
    /// No scheduler's variables are set.
    #[error("this is not a task of a Slurm job array, of srun or of Open MPI")]
    NoScheduler,
    /// One of a scheduler's variables is missing, or its value is no use.
    #[error("the variable {0} is missing, or is not a usable number")]
    Variable(&'static str),
    /// The array's indices have holes, so no task can tell its place among them.
    #[error("the job array's indices are not evenly spaced: use a form such as --array=0-15 or --array=10-50:5")]
    UnevenArray,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Shard {
    /// Share `index`, from 0, of `count`.
    ///
    /// # Errors
    /// Unless `index` is below `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, ShardError> {
        if index < count { Ok(Self { index, count }) } else { Err(ShardError::Index(index, count)) }
    }

    /// This process's place in a Slurm job array, among `srun`'s tasks, or among Open MPI's ranks.
    ///
    /// If each task of an array starts several processes, they all get shards of their own.
    ///
    /// ```no_run
    /// let sieve = primeroll::Sieve::new().shard(primeroll::Shard::from_environment()?);
    /// # Ok::<(), primeroll::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// Outside all of those, and in an array whose indices are not evenly spaced.
    pub fn from_environment() -> Result<Self, ShardError> {
        let is_set = |name| std::env::var_os(name).is_some();
        let number =
            |name| std::env::var(name).ok().and_then(|text| text.parse::<u32>().ok()).ok_or(ShardError::Variable(name));

        let array = is_set("SLURM_ARRAY_TASK_ID").then(|| {
            let (min, step, count) =
                (number("SLURM_ARRAY_TASK_MIN")?, number("SLURM_ARRAY_TASK_STEP")?, number("SLURM_ARRAY_TASK_COUNT")?);
            let place = |id: u32| {
                id.checked_sub(min)
                    .filter(|distance| distance.is_multiple_of(step.max(1)))
                    .map(|distance| distance / step.max(1))
            };
            match (place(number("SLURM_ARRAY_TASK_ID")?), place(number("SLURM_ARRAY_TASK_MAX")?)) {
                (Some(index), Some(last)) if Some(last) == count.checked_sub(1) => Self::new(index, count),
                _ => Err(ShardError::UnevenArray),
            }
        });
        // mpirun starts its helpers through srun, so its own variables come first. SLURM_NTASKS would not do: a
        // batch script has it too, yet runs only once.
        let launchers = [("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"), ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")];
        let process = launchers
            .into_iter()
            .find(|(_, size)| is_set(size))
            .map(|(rank, size)| Self::new(number(rank)?, number(size)?));

        match (array.transpose()?, process.transpose()?) {
            (Some(array), Some(process)) => {
                let count =
                    array.count.checked_mul(process.count).ok_or(ShardError::Variable("SLURM_ARRAY_TASK_COUNT"))?;
                Self::new(array.index * process.count + process.index, count)
            }
            (array, process) => array.or(process).ok_or(ShardError::NoScheduler),
        }
    }

    /// Which share it is, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many shares there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Its share of `span`, counted from the end that `order` starts at. Saved state depends on this formula.
    pub(crate) fn part(self, span: Span, order: Order) -> Option<Span> {
        let index = if order == Order::Ascending { self.index } else { self.count - 1 - self.index };
        let len = u128::from(span.last - span.first) + 1;
        let edge = |index: u32| u128::from(span.first) + len * u128::from(index) / u128::from(self.count);
        (edge(index) < edge(index + 1)).then(|| Span { first: edge(index) as u64, last: (edge(index + 1) - 1) as u64 })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
