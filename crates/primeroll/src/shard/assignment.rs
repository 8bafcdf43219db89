//! Making one shard of a task's array index and a process's rank.

use super::array::{self, SLURM_COUNT, SLURM_INDEX, SLURM_MAX, SLURM_MIN};
use super::error::ShardError;
use super::rank;
use super::share::Shard;

impl Shard {
    /// This process's place in a Slurm job array, among `srun`'s tasks, or among the ranks of Open MPI, MPICH or
    /// Intel MPI.
    ///
    /// If each task of an array starts several processes, they all get shards of their own.
    ///
    /// ```no_run
    /// let sieve = primeroll::Sieve::new().shard(primeroll::Shard::from_environment()?);
    /// # Ok::<(), primeroll::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// Outside all of those, and where the variables disagree. Also in an array that does not show the size of the
    /// whole job, for which there is [`from_array_index`](Self::from_array_index): one with unevenly spaced indices,
    /// with a single index above 0, or of another scheduler.
    pub fn from_environment() -> Result<Self, ShardError> {
        Ok(Assignment::from_environment(None)?.shard)
    }

    /// The share of `count` that this task's array index names, so that any subset of an array can be run again.
    ///
    /// Slurm, PBS, Kubernetes and AWS Batch call the first share 0. LSF and Grid Engine call it 1. If the task starts
    /// several processes, they split its share. Outside an array, `count` processes take one share each.
    ///
    /// ```no_run
    /// let sieve = primeroll::Sieve::new().shard(primeroll::Shard::from_array_index(16)?);
    /// # Ok::<(), primeroll::ShardError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no index, if it is beyond the last share, and where the variables disagree.
    pub fn from_array_index(count: u32) -> Result<Self, ShardError> {
        Ok(Assignment::from_environment(Some(count))?.shard)
    }
}

/// The shard that a scheduler gave this process, and how it said so.
///
/// ```no_run
/// let assignment = primeroll::Assignment::from_environment(None)?;
/// eprintln!("shard {}, from {:?}", assignment.shard, assignment.variables);
/// # Ok::<(), primeroll::ShardError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assignment {
    /// The process's share.
    pub shard: Shard,
    /// The environment variables that it was taken from.
    pub variables: Vec<&'static str>,
}

impl Assignment {
    /// As [`Shard::from_array_index`] if there is a `count`, and otherwise as [`Shard::from_environment`].
    ///
    /// # Errors
    /// As for those.
    pub fn from_environment(count: Option<u32>) -> Result<Self, ShardError> {
        let task = Self::of_array_task(count)?;
        let Some(launcher) = rank::launcher()? else {
            return task.ok_or(ShardError::NoScheduler);
        };
        let process = launcher.share()?;
        let Some(Self { shard: task, mut variables }) = task else {
            if count.is_some_and(|count| count != process.count()) {
                return Err(ShardError::OtherCount(launcher.size));
            }
            return Ok(Self { shard: process, variables: vec![launcher.rank, launcher.size] });
        };
        let count = task.count().checked_mul(process.count()).ok_or(ShardError::Variable(launcher.size))?;
        variables.extend([launcher.rank, launcher.size]);
        Ok(Self { shard: Shard::new(task.index() * process.count() + process.index(), count)?, variables })
    }

    /// The share of all the processes of this array task, if it is one.
    fn of_array_task(count: Option<u32>) -> Result<Option<Self>, ShardError> {
        let indices = array::indices()?;
        let Some((index, others)) = indices.split_first() else { return Ok(None) };
        for other in others {
            // Scripts copy Slurm's index to other schedulers' names. Its place in the array is the same either way.
            let is_copy = count.is_none() && other.value == index.value;
            if other.shard != index.shard && !is_copy {
                return Err(ShardError::Conflict(index.variable, other.variable));
            }
        }
        match count {
            Some(count) => Ok(Some(Self { shard: Shard::new(index.shard, count)?, variables: vec![index.variable] })),
            None if index.variable == SLURM_INDEX => {
                let variables = vec![SLURM_INDEX, SLURM_MIN, SLURM_MAX, SLURM_COUNT];
                Ok(Some(Self { shard: array::slurm_place(index.value)?, variables }))
            }
            None => Err(ShardError::UnknownCount(index.variable)),
        }
    }
}
