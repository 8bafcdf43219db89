//! Joining the saved results of a job's shards.

use std::ops::RangeInclusive;
use std::path::Path;

use super::checkpoint::Checkpoint;
use super::directory::Directory;
use crate::error::{Error, StateError};
use crate::shard::Shard;
use crate::tasks::{Report, Summary};

/// The result of the whole job whose shards saved their state in `directory`.
///
/// ```
/// use primeroll::{Shard, Sieve};
/// # let directory = tempfile::tempdir()?;
///
/// for index in 0..4 {
///     let shard = Sieve::new().shard(Shard::new(index, 4)?);
///     shard.state(directory.path(), std::time::Duration::from_secs(30)).sum(..1000)?;
/// }
/// assert_eq!(primeroll::merge(directory.path())?.sum(), Some(76_127));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Unless every shard is there, finished, undamaged and from the same job.
pub fn merge(directory: impl AsRef<Path>) -> Result<Report, Error> {
    let checkpoints = Directory::new(directory.as_ref()).load_all()?;
    let Report { job, shard, .. } = checkpoints[0].report.clone();
    check_complete(&checkpoints, shard.count())?;

    let mut summary = Summary::default();
    for checkpoint in checkpoints {
        summary = summary.merge(checkpoint.report.summary);
    }
    Ok(Report { job, shard: Shard::default(), summary })
}

/// Fails unless `checkpoints`, which are in order, are all of the job's `shards`, and all finished.
fn check_complete(checkpoints: &[Checkpoint], shards: u32) -> Result<(), StateError> {
    let mut missing = Vec::new();
    let mut unfinished: Vec<RangeInclusive<u32>> = Vec::new();
    let mut expected = 0;
    for checkpoint in checkpoints {
        let index = checkpoint.report.shard.index();
        if expected < index {
            missing.push(expected..=index - 1);
        }
        if checkpoint.rest.is_some() {
            match unfinished.last_mut() {
                Some(run) if run.end() + 1 == index => *run = *run.start()..=index,
                _ => unfinished.push(index..=index),
            }
        }
        expected = index + 1;
    }
    if expected < shards {
        missing.push(expected..=shards - 1);
    }
    if missing.is_empty() && unfinished.is_empty() {
        return Ok(());
    }
    Err(StateError::Incomplete { shards, missing, unfinished })
}
