//! Running a shard in batches from its last checkpoint, and saving new ones.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use primeroll_core::internal::floor_sqrt;

use super::checkpoint::Checkpoint;
use super::directory::{Directory, LockedFile};
use crate::engines::Engine;
use crate::error::Error;
use crate::options::{Observer, Resources};
use crate::shard::Shard;
use crate::tasks::{Job, Report, Runner};
use crate::threads::Monitor;

/// Work is finished in batches, and a stop loses the one in hand. A batch should take about this long. Shorter ones
/// sieve less efficiently, the more so the higher they lie, so each 1e8 of the root adds a second.
const BATCH_SECONDS: f64 = 4.0;
const ROOT_PER_EXTRA_SECOND: f64 = 1e8;

/// The first batch has this many integers for each second that it should take. It shows the real rate.
const OPENING_RATE: f64 = 1e8;

/// Where a job saves its finished work, and how often.
#[derive(Clone, Debug)]
pub(crate) struct Saving {
    pub(crate) directory: PathBuf,
    pub(crate) interval: Duration,
}

/// Runs what is left of one shard of `job`.
pub(crate) fn resume(
    job: Job,
    shard: Shard,
    saving: &Saving,
    engine: Engine,
    resources: Resources,
    observer: &Observer,
) -> Result<Report, Error> {
    let directory = Directory::new(&saving.directory);
    let fresh = Checkpoint::fresh(job, shard);
    let total = fresh.rest_len();
    let monitor = Monitor::new(observer, total);

    // A finished shard needs no lock, so it can be read from a disk that is now read-only.
    if let Some(Checkpoint { report, rest: None }) = directory.load(&fresh.report)? {
        monitor.advance(total);
        return Ok(report);
    }
    // A job that is refused leaves no file.
    let runner = match fresh.rest {
        Some(starts) => Some(Runner::new(&fresh.report.job, engine, resources, starts)?),
        None => None,
    };
    let file = directory.lock(shard)?;
    let mut checkpoint = directory.load(&fresh.report)?.unwrap_or(fresh);
    file.save(&checkpoint)?; // Shows a bad disk now, and not after hours.

    if let Some(runner) = runner {
        monitor.advance(total - checkpoint.rest_len());
        let outcome = run_batches(runner, &mut checkpoint, &file, saving.interval, &monitor);
        file.save(&checkpoint)?;
        outcome?;
    }
    Ok(checkpoint.report)
}

fn run_batches(
    mut runner: Runner,
    checkpoint: &mut Checkpoint,
    file: &LockedFile,
    interval: Duration,
    monitor: &Monitor<'_>,
) -> Result<(), Error> {
    let mut rate = OPENING_RATE;
    let mut saved = Instant::now();
    while let Some(rest) = checkpoint.rest {
        let root = floor_sqrt(rest.first) as f64;
        let seconds = (BATCH_SECONDS + root / ROOT_PER_EXTRA_SECOND).min(interval.as_secs_f64().max(0.01));
        // However slow a batch was, one shorter than the root would be mostly set-up.
        let len = (rate * seconds).max(root);
        let batch = if rest.len() as f64 > 1.5 * len { rest.prefix(len as u64) } else { rest };

        let began = Instant::now();
        let summary = runner.run(batch, monitor)?;
        rate = batch.len() as f64 / began.elapsed().as_secs_f64().max(1e-6);
        checkpoint.report.summary = std::mem::take(&mut checkpoint.report.summary).merge(summary);
        checkpoint.rest = rest.above(batch.last);

        if checkpoint.rest.is_some() && saved.elapsed().as_secs_f64() + seconds / 2.0 >= interval.as_secs_f64() {
            file.save(checkpoint)?;
            saved = Instant::now();
        }
    }
    Ok(())
}
