//! Why saved state could not be used.

use std::ops::RangeInclusive;
use std::path::PathBuf;

/// Why saved state could not be used. The files are as they were.
///
/// ```
/// # let directory = tempfile::tempdir().unwrap();
/// use primeroll::{Error, StateError};
/// assert!(matches!(primeroll::merge(directory.path()), Err(Error::State(StateError::Empty { .. }))));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum StateError {
    /// The system refused, as for a full or read-only disk.
    #[error("cannot {action} {}: {source}", path.display())]
    #[non_exhaustive]
    Io { action: &'static str, path: PathBuf, source: std::io::Error },
    /// A file is cut short or altered.
    #[error("{} is damaged: {reason}. Delete it to run that shard again", path.display())]
    #[non_exhaustive]
    Damaged { path: PathBuf, reason: String },
    /// A later release wrote a file.
    #[error("{} has format version {version}, which needs a newer primeroll", path.display())]
    #[non_exhaustive]
    Newer { path: PathBuf, version: u64 },
    /// A file is for another task, range, selection or number of shards.
    #[error("{} is from another job: it has {found}, not {expected}. Give each job its own directory", path.display())]
    #[non_exhaustive]
    OtherJob { path: PathBuf, found: String, expected: String },
    /// Another process is running this shard.
    #[error("another process is running this shard, and holds {}", path.display())]
    #[non_exhaustive]
    Busy { path: PathBuf },
    /// There is nothing to merge.
    #[error("{} holds no saved state", path.display())]
    #[non_exhaustive]
    Empty { path: PathBuf },
    /// The job is a user's own, which only [`merge_with`](crate::merge_with) can join.
    #[error("{} holds the reduction {name:?}, which only its own program can merge", path.display())]
    #[non_exhaustive]
    OwnReduction { path: PathBuf, name: String },
    /// Some shards have no file, or have not reached their end. Each list holds runs of shard indices.
    #[error("the job is not complete: {}", describe_incomplete(*shards, missing, unfinished))]
    #[non_exhaustive]
    Incomplete { shards: u32, missing: Vec<RangeInclusive<u32>>, unfinished: Vec<RangeInclusive<u32>> },
}

fn describe_incomplete(shards: u32, missing: &[RangeInclusive<u32>], unfinished: &[RangeInclusive<u32>]) -> String {
    let mut clauses = Vec::new();
    for (runs, state) in [(missing, "missing"), (unfinished, "unfinished")] {
        let names: Vec<String> = runs.iter().map(describe_run).collect();
        let names = names.join(", ");
        match runs {
            [] => {}
            [run] if run.start() == run.end() => clauses.push(format!("shard {names} of {shards} is {state}")),
            _ => clauses.push(format!("shards {names} of {shards} are {state}")),
        }
    }
    clauses.join("; ")
}

fn describe_run(run: &RangeInclusive<u32>) -> String {
    if run.start() == run.end() { run.start().to_string() } else { format!("{}-{}", run.start(), run.end()) }
}
