//! Joining the saved results of a job's shards.

use std::ops::RangeInclusive;
use std::path::Path;

use super::checkpoint::Checkpoint;
use super::directory::Directory;
use crate::error::{Error, StateError};
use crate::shard::Shard;
use crate::tasks::{Difference, Job, Report, Sharing, Summary};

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
/// Unless every shard is there, finished, undamaged and from the same job. For a checked job that is split by terms,
/// also unless both of its results are the same.
pub fn merge(directory: impl AsRef<Path>) -> Result<Report, Error> {
    let directory = Directory::new(directory.as_ref());
    let checkpoints = directory.load_all()?;
    let Report { job, shard, .. } = checkpoints[0].report.clone();
    check_complete(&checkpoints, shard.count())?;

    let mut summary = Summary::default();
    if job.sharing == Sharing::Range {
        for checkpoint in checkpoints {
            summary.join(checkpoint.report.summary);
        }
    } else if let Some(first) = merge_terms(&directory, &checkpoints, |checkpoint| &checkpoint.terms)? {
        if let Some(second) = merge_terms(&directory, &checkpoints, |checkpoint| &checkpoint.check)? {
            first.confirm(&second, job.task)?;
        }
        if !first.is_possible(job.span) {
            return Err(directory.damaged(shard, "its terms and those of the other shards add up to no result").into());
        }
        summary = first;
    }
    Ok(Report::new(Job { sharing: Sharing::Range, ..job }, Shard::default(), summary))
}

/// The result of the shares of the terms in one `slot` of the checkpoints, if they have any there.
fn merge_terms(
    directory: &Directory<'_>,
    checkpoints: &[Checkpoint],
    slot: fn(&Checkpoint) -> &Option<Difference>,
) -> Result<Option<Summary>, StateError> {
    let Some(mut merged) = slot(&checkpoints[0]).clone() else { return Ok(None) };
    for checkpoint in &checkpoints[1..] {
        let Some(joined) = slot(checkpoint).clone().and_then(|later| merged.merge(later)) else {
            let reason = "its parameters or cuts do not fit the shard before it, as when two releases share a job";
            return Err(directory.damaged(checkpoint.report.shard, reason));
        };
        merged = joined;
    }
    Ok(Some(merged.summary()))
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
        if !checkpoint.is_finished() {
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
