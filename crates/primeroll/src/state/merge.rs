//! Joining the saved results of a job's shards.

use std::ops::RangeInclusive;
use std::path::Path;

use super::directory::Directory;
use super::saved::Saved;
use crate::error::{Error, StateError};
use crate::from_zero::Difference;
use crate::jobs::{Checkpoint, Job, Sharing, USER_PREFIX, confirm, saved_name, value_of};
use crate::reduction::Reduction;

/// The files of one job: at least one, in order.
pub(crate) struct SavedJob<'a> {
    directory: Directory<'a>,
    shards: Vec<Saved>,
}

impl<'a> SavedJob<'a> {
    pub(crate) fn open(path: &'a Path) -> Result<Self, StateError> {
        let directory = Directory::new(path);
        Ok(Self { directory, shards: directory.load_all()? })
    }

    pub(crate) fn job(&self) -> &Job {
        &self.shards[0].job
    }

    /// The error for a job that is none of the built-in tasks.
    pub(crate) fn unknown_task(&self) -> StateError {
        let Saved { job, shard, .. } = &self.shards[0];
        match job.name.strip_prefix(USER_PREFIX) {
            Some(name) => StateError::OwnReduction { path: self.directory.path(*shard), name: name.into() },
            None => self.directory.damaged(*shard, &format!("there is no task {}", job.name)),
        }
    }

    /// The value of the whole job, which must be one of `reduction`.
    pub(crate) fn merge<R: Reduction>(&self, reduction: &R) -> Result<R::Value, Error> {
        let first @ Saved { job, shard, .. } = &self.shards[0];
        self.directory.expect_job(first, &Job { name: saved_name(reduction), ..job.clone() }, *shard)?;
        let shortcut = job.shortcut(reduction);
        let mut checkpoints = Vec::new();
        for saved in &self.shards {
            let checkpoint = saved.clone().read_as(reduction, shortcut.as_ref());
            checkpoints.push(checkpoint.map_err(|reason| self.directory.damaged(saved.shard, &reason))?);
        }
        check_complete(&checkpoints, shard.count())?;

        if let (Sharing::Terms { .. }, Some(shortcut), Some(span)) = (job.sharing, &shortcut, job.span)
            && let Some(terms) = self.merge_terms(&checkpoints, |checkpoint| &checkpoint.terms)?
        {
            if let Some(check) = self.merge_terms(&checkpoints, |checkpoint| &checkpoint.check)? {
                confirm(&shortcut.value(&terms), &shortcut.value(&check))?;
            }
            return value_of(reduction, shortcut, &terms, span);
        }
        let mut value = reduction.empty();
        for checkpoint in checkpoints {
            reduction.merge(&mut value, checkpoint.value).map_err(Error::Reduction)?;
        }
        Ok(value)
    }

    /// The shares of the terms in one `slot` of the checkpoints as one, if they have any there.
    fn merge_terms<V>(
        &self,
        checkpoints: &[Checkpoint<V>],
        slot: fn(&Checkpoint<V>) -> &Option<Difference>,
    ) -> Result<Option<Difference>, StateError> {
        let Some(mut merged) = slot(&checkpoints[0]).clone() else { return Ok(None) };
        for checkpoint in &checkpoints[1..] {
            let Some(joined) = slot(checkpoint).clone().and_then(|later| merged.merge(later)) else {
                let reason = "its parameters or cuts do not fit the shard before it, as when two releases share a job";
                return Err(self.directory.damaged(checkpoint.shard, reason));
            };
            merged = joined;
        }
        Ok(Some(merged))
    }
}

/// Fails unless `checkpoints`, which are in order, are all of the job's `shards`, and all finished.
fn check_complete<V>(checkpoints: &[Checkpoint<V>], shards: u32) -> Result<(), StateError> {
    let mut missing = Vec::new();
    let mut unfinished: Vec<RangeInclusive<u32>> = Vec::new();
    let mut expected = 0;
    for checkpoint in checkpoints {
        let index = checkpoint.shard.index();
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
