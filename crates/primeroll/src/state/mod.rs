//! Jobs that outlive their process: saving, resuming, and merging shards. `docs/long-runs.md` gives the format.

mod directory;
mod record;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use primeroll_core::arithmetic::floor_sqrt;
use primeroll_core::span::Span;

use self::directory::{Directory, Slot};
use crate::job::Runner;
use crate::progress::Meter;
use crate::report::{Job, Summary};
use crate::{Error, Order, Report, Shard, Sieve};

/// Work is finished in batches, and a stop loses the one in hand. A batch should take about this long. Shorter ones
/// sieve less efficiently, the more so the higher they lie, so each 1e8 of the root adds a second.
const BATCH_SECONDS: f64 = 4.0;
const ROOT_PER_EXTRA_SECOND: f64 = 1e8;

/// The first batch has this many integers for each second that it should take. It shows the real rate.
const OPENING_RATE: f64 = 1e8;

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
    /// Some shards have no file, or have not reached their end. Each list holds runs of shard indices.
    #[error("the job is not complete: {}", shortfall(*shards, missing, unfinished))]
    #[non_exhaustive]
    Incomplete { shards: u32, missing: Vec<RangeInclusive<u32>>, unfinished: Vec<RangeInclusive<u32>> },
}

fn shortfall(shards: u32, missing: &[RangeInclusive<u32>], unfinished: &[RangeInclusive<u32>]) -> String {
    let name = |run: &RangeInclusive<u32>| {
        if run.start() == run.end() { run.start().to_string() } else { format!("{}-{}", run.start(), run.end()) }
    };
    let clause = |runs: &[RangeInclusive<u32>], state| match runs {
        [] => None,
        [run] if run.start() == run.end() => Some(format!("shard {} of {shards} is {state}", run.start())),
        _ => Some(format!("shards {} of {shards} are {state}", runs.iter().map(name).collect::<Vec<_>>().join(", "))),
    };
    clause(missing, "missing").into_iter().chain(clause(unfinished, "unfinished")).collect::<Vec<_>>().join("; ")
}

/// A shard's result so far, and the starts that it has still to do.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Checkpoint {
    report: Report,
    rest: Option<Span>,
}

impl Checkpoint {
    fn fresh(job: Job, shard: Shard) -> Self {
        let rest = job
            .span
            .and_then(|span| job.selection.starts_within(span))
            .and_then(|starts| shard.part(starts, Order::Ascending));
        Self { report: Report { job, shard, summary: Summary::default() }, rest }
    }
}

/// Runs what is left of the sieve's shard of `job`, saving in `directory`.
pub(crate) fn resume(
    sieve: &Sieve,
    job: Job,
    directory: &Path,
    interval: Duration,
    meter: &Meter<'_>,
) -> Result<Report, Error> {
    let (directory, fresh) = (Directory::new(directory), Checkpoint::fresh(job, sieve.shard));
    // A finished shard needs no lock, so it can be read from a disk that is now read-only.
    if let Some(Checkpoint { report, rest: None }) = directory.load(&fresh.report)? {
        meter.add(u64::MAX);
        return Ok(report);
    }
    let runner = fresh.rest.map(|starts| Runner::new(sieve, fresh.report.job.task, starts)).transpose()?;
    let slot = directory.claim(sieve.shard)?;
    let mut checkpoint = directory.load(&fresh.report)?.unwrap_or_else(|| fresh.clone());
    slot.save(&checkpoint)?; // Shows a bad disk now, and not after hours.

    if let Some(runner) = runner {
        meter.add(fresh.rest.map_or(0, Span::len) - checkpoint.rest.map_or(0, Span::len));
        let outcome = run_batches(runner, &mut checkpoint, &slot, interval, meter);
        slot.save(&checkpoint)?;
        outcome?;
    }
    Ok(checkpoint.report)
}

fn run_batches(
    mut runner: Runner,
    checkpoint: &mut Checkpoint,
    slot: &Slot,
    interval: Duration,
    meter: &Meter<'_>,
) -> Result<(), Error> {
    let (mut rate, mut saved) = (OPENING_RATE, Instant::now());
    while let Some(rest) = checkpoint.rest {
        let root = floor_sqrt(rest.first) as f64;
        let seconds = (BATCH_SECONDS + root / ROOT_PER_EXTRA_SECOND).min(interval.as_secs_f64().max(0.01));
        // However slow a batch was, one shorter than the root would be mostly set-up.
        let len = (rate * seconds).max(root);
        let batch = if rest.len() as f64 > 1.5 * len { rest.prefix(len as u64) } else { rest };

        let began = Instant::now();
        let summary = runner.run(batch, meter)?;
        rate = batch.len() as f64 / began.elapsed().as_secs_f64().max(1e-6);
        checkpoint.report.summary = std::mem::take(&mut checkpoint.report.summary).merge(summary);
        checkpoint.rest = rest.above(batch.last);

        if checkpoint.rest.is_some() && saved.elapsed().as_secs_f64() + seconds / 2.0 >= interval.as_secs_f64() {
            slot.save(checkpoint)?;
            saved = Instant::now();
        }
    }
    Ok(())
}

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

    let (mut missing, mut unfinished, mut expected) = (Vec::new(), Vec::<RangeInclusive<u32>>::new(), 0);
    for Checkpoint { report, rest } in &checkpoints {
        let index = report.shard.index();
        missing.extend((expected < index).then(|| expected..=index - 1));
        if rest.is_some() {
            let first = unfinished.pop_if(|run| run.end() + 1 == index).map_or(index, |run| *run.start());
            unfinished.push(first..=index);
        }
        expected = index + 1;
    }
    missing.extend((expected < shard.count()).then(|| expected..=shard.count() - 1));
    if !missing.is_empty() || !unfinished.is_empty() {
        return Err(StateError::Incomplete { shards: shard.count(), missing, unfinished }.into());
    }
    let summary = checkpoints.into_iter().fold(Summary::default(), |summary, next| summary.merge(next.report.summary));
    Ok(Report { job, shard: Shard::default(), summary })
}
