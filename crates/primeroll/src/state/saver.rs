//! Holding a shard's checkpoint while it runs, and writing it at intervals.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::directory::LockedFile;
use crate::error::Error;
use crate::options::Resources;
use crate::tasks::Difference;
use crate::threads::Monitor;

/// Where a job saves its finished work, and how often.
#[derive(Clone, Debug)]
pub(crate) struct Saving {
    pub(crate) directory: PathBuf,
    pub(crate) interval: Duration,
}

/// A checkpoint, and the file that it goes to.
pub(super) struct Saver {
    pub(super) checkpoint: Checkpoint,
    pub(super) interval: Duration,
    file: LockedFile,
    saved: Instant,
}

impl Saver {
    /// Saves at once, which shows a bad disk now and not after hours.
    pub(super) fn new(checkpoint: Checkpoint, file: LockedFile, interval: Duration) -> Result<Self, Error> {
        file.save(&checkpoint)?;
        Ok(Self { checkpoint, interval, file, saved: Instant::now() })
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        self.file.save(&self.checkpoint)?;
        self.saved = Instant::now();
        Ok(())
    }

    /// Whether the interval ends within so many `seconds`.
    pub(super) fn is_due(&self, seconds: f64) -> bool {
        self.saved.elapsed().as_secs_f64() + seconds >= self.interval.as_secs_f64()
    }

    /// Finishes `difference`, which stands for `integers`, and keeps the checkpoint's `slot` up to date with it.
    pub(super) fn run_difference(
        &mut self,
        slot: fn(&mut Checkpoint) -> &mut Option<Difference>,
        difference: &mut Difference,
        resources: Resources,
        monitor: &Monitor<'_>,
        integers: u64,
    ) -> Result<(), Error> {
        let outcome = difference.run(resources, monitor, integers, |so_far| {
            if self.is_due(0.0) {
                *slot(&mut self.checkpoint) = Some(so_far.clone());
                self.save()?;
            }
            Ok(())
        });
        *slot(&mut self.checkpoint) = Some(difference.clone());
        outcome
    }
}
