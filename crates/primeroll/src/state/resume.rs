//! Running a shard from its last checkpoint, and saving new ones.

use std::marker::PhantomData;
use std::path::Path;
use std::time::Instant;

use super::directory::{Directory, LockedFile};
use super::saved::Saved;
use crate::engines::Settings;
use crate::error::Error;
use crate::jobs::{Checkpoint, Job, Keeper, Run, Sharing, Unsaved};
use crate::reduction::Reduction;
use crate::shard::Shard;

/// The value of one `shard` of `job`, whose state is in the directory at `path`.
pub(crate) fn resume<R: Reduction>(run: &Run<'_, R>, job: &Job, shard: Shard, path: &Path) -> Result<R::Value, Error> {
    let directory = Directory::new(path);

    // A finished shard needs no lock, so it can be read from a disk that is now read-only.
    let (seen, is_saved) = load(run, directory, job, shard)?;
    if is_saved && seen.is_finished() && !(run.settings.check && job.sharing == Sharing::Range) {
        return Run { settings: Settings { check: false, ..run.settings }, ..*run }.finish(seen, None, &mut Unsaved);
    }
    // A job that is refused leaves no file, even if another has only just come first.
    Saved::of::<R>(&seen)?;
    run.method(&seen)?;
    let entry = directory.enter()?;
    directory.load(job, shard)?;
    let file = directory.lock(shard)?;

    let (checkpoint, _) = load(run, directory, job, shard)?;
    let method = run.method(&checkpoint)?;
    // Saving at once shows a bad disk now and not after hours. The first work is saved at once too, as a value that
    // cannot be saved may show that only when it holds something.
    file.save(Saved::of::<R>(&checkpoint)?)?;
    drop(entry);
    let seconds = run.settings.save_seconds.unwrap_or(0.0);
    run.finish(checkpoint, method, &mut Saver::<R> { file, seconds, saved: None, reduction: PhantomData })
}

/// Where `shard` stands, and whether that is from a file of its own.
fn load<R: Reduction>(
    run: &Run<'_, R>,
    directory: Directory<'_>,
    job: &Job,
    shard: Shard,
) -> Result<(Checkpoint<R::Value>, bool), Error> {
    let sibling = match directory.load(job, shard)? {
        Some(own) if own.shard == shard => {
            let checkpoint = own.read_as(run.reduction, run.shortcut);
            return Ok((checkpoint.map_err(|reason| directory.damaged(shard, &reason))?, true));
        }
        sibling => sibling.filter(|_| job.sharing != Sharing::Range),
    };
    let sibling = sibling.and_then(|sibling| sibling.read_as(run.reduction, run.shortcut).ok());
    Ok((run.fresh(job.clone(), shard, sibling), false))
}

/// Writes a shard's checkpoints at intervals.
struct Saver<R> {
    file: LockedFile,
    seconds: f64,
    /// When it last saved some work.
    saved: Option<Instant>,
    reduction: PhantomData<fn(&R)>,
}

impl<R: Reduction> Keeper<R::Value> for Saver<R> {
    fn is_due(&self) -> bool {
        self.saved.is_none_or(|saved| saved.elapsed().as_secs_f64() >= self.seconds)
    }

    fn save(&mut self, checkpoint: &Checkpoint<R::Value>) -> Result<(), Error> {
        self.file.save(Saved::of::<R>(checkpoint)?)?;
        self.saved = Some(Instant::now());
        Ok(())
    }
}
