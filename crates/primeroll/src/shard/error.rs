//! Why a shard cannot be made or found.

/// Why there is no such [`Shard`](crate::Shard).
///
/// ```
/// use primeroll::{Shard, ShardError};
/// assert_eq!(Shard::new(4, 4), Err(ShardError::Index(4, 4)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// The index is not below the count.
    #[error("there is no shard {0} of {1}: shards are numbered from 0 to one less than their count")]
    Index(u32, u32),
    /// No scheduler's variables are set.
    #[error("this is not a task of a job array, of srun or of an MPI launcher")]
    NoScheduler,
    /// One of a scheduler's variables is missing, or its value is no use.
    #[error("the variable {0} is missing, or is not a usable number")]
    Variable(&'static str),
    /// The array's indices have holes, so no task can tell its place among them.
    #[error(
        "the job array's indices are not evenly spaced: use a form such as --array=0-15 or --array=10-50:5, or give \
         the number of shards, as in auto/16"
    )]
    UnevenArray,
    /// This variable holds an array index, but nothing tells how many shards the whole job has.
    #[error("{0} gives an array index, but not the number of shards in the whole job: give that, as in auto/16")]
    UnknownCount(&'static str),
    /// The number of shards is given, there is no array, and this variable holds another number of processes.
    #[error("this is not a task of a job array, and {0} disagrees with the number of shards given")]
    OtherCount(&'static str),
    /// These two variables lead to different shards.
    #[error("the variables {0} and {1} disagree: unset the one that does not belong to this job")]
    Conflict(&'static str, &'static str),
}
