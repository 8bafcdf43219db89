//! The result of a whole job, from the state that its shards saved.

use std::path::Path;

use crate::error::Error;
use crate::jobs::{Job, Sharing};
use crate::reduction::Reduction;
use crate::report::Report;
use crate::shard::Shard;
use crate::state::SavedJob;
use crate::tasks::{self, BuiltIn};

/// Merges a job, if it is of one task.
type Merger = fn(&SavedJob<'_>) -> Option<Result<Report, Error>>;

/// Every built-in task.
const MERGERS: &[Merger] = &[
    merge_if::<tasks::Count>, //
    merge_if::<tasks::CountByResidue>,
    merge_if::<tasks::FunctionSum>,
    merge_if::<tasks::GapTable>,
    merge_if::<tasks::Gaps>,
    merge_if::<tasks::RunningTotals<tasks::Count>>,
    merge_if::<tasks::RunningTotals<tasks::CountByResidue>>,
    merge_if::<tasks::RunningTotals<tasks::FunctionSum>>,
    merge_if::<tasks::RunningTotals<tasks::Sum>>,
    merge_if::<tasks::Sum>,
];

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
/// also unless both of its results are the same. A reduction of one's own needs [`merge_with`].
pub fn merge(directory: impl AsRef<Path>) -> Result<Report, Error> {
    let saved = SavedJob::open(directory.as_ref())?;
    MERGERS.iter().find_map(|merger| merger(&saved)).unwrap_or_else(|| Err(saved.unknown_task().into()))
}

/// The value of the whole job whose shards ran `reduction`, and saved their state in `directory`.
///
/// ```
/// use primeroll::{Shard, Sieve, tasks::Count};
/// # let directory = tempfile::tempdir()?;
///
/// for index in 0..4 {
///     let shard = Sieve::new().shard(Shard::new(index, 4)?);
///     shard.state(directory.path(), std::time::Duration::from_secs(30)).reduce(&Count, ..1000)?;
/// }
/// assert_eq!(primeroll::merge_with(directory.path(), &Count)?.to_u128(), Some(168));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`merge`], and if the job has another [name](Reduction::name), or the reduction fails.
pub fn merge_with<R: Reduction>(directory: impl AsRef<Path>, reduction: &R) -> Result<R::Value, Error> {
    SavedJob::open(directory.as_ref())?.merge(reduction)
}

fn merge_if<T: BuiltIn>(saved: &SavedJob<'_>) -> Option<Result<Report, Error>> {
    let task = T::named(&saved.job().name)?;
    let job = Job { sharing: Sharing::Range, ..saved.job().clone() };
    Some(saved.merge(&task).and_then(|value| Report::new(&task, job, Shard::default(), &value)))
}
