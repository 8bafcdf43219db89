//! The files of a state directory: for each shard one JSON file, and one lock.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::files::{open_lock, replace};
use super::record::{self, DecodeError};
use super::saved::Saved;
use crate::error::{Error, StateError};
use crate::jobs::Job;
use crate::shard::Shard;

/// No larger file is written, and none is read further.
const MAX_FILE_BYTES: u64 = 1 << 30;

/// Jobs that find the directory empty take turns with this, until one of them has saved.
const ENTRY_LOCK: &str = "first-save.lock";

#[derive(Clone, Copy)]
pub(super) struct Directory<'a>(&'a Path);

/// The sole right to write one shard's file. The system lets go of it when the process ends, however it ends.
pub(super) struct LockedFile {
    path: PathBuf,
    _lock: File,
}

/// The right to decide which job an empty directory is for.
pub(super) struct Entry<'a> {
    directory: Directory<'a>,
    _lock: File,
}

fn failed(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> StateError {
    move |source| StateError::Io { action, path: path.into(), source }
}

fn file_name(shard: Shard) -> String {
    format!("shard-{}-of-{}.json", shard.index(), shard.count())
}

fn shard_of(name: &str) -> Option<Shard> {
    let (index, count) = name.strip_prefix("shard-")?.strip_suffix(".json")?.split_once("-of-")?;
    Shard::new(index.parse().ok()?, count.parse().ok()?).ok().filter(|&shard| file_name(shard) == name)
}

impl<'a> Directory<'a> {
    pub(super) fn new(path: &'a Path) -> Self {
        Self(path)
    }

    pub(super) fn path(&self, shard: Shard) -> PathBuf {
        self.0.join(file_name(shard))
    }

    /// The saved state of `shard`, or else of another shard of `job`, if there is any. It must hold no other job.
    pub(super) fn load(&self, job: &Job, shard: Shard) -> Result<Option<Saved>, StateError> {
        if !self.0.try_exists().map_err(failed("read", self.0))? {
            return Ok(None);
        }
        let shards = self.shards()?;
        // Each shard that came before was checked like this, so one of them speaks for all. If that one is
        // unreadable, its own process or the merge will say so.
        let of_other_count = shards.iter().find(|other| other.count() != shard.count());
        let sibling = of_other_count.into_iter().chain(&shards).find_map(|&other| self.read(other).ok());
        sibling.iter().try_for_each(|sibling| self.expect_job(sibling, job, shard))?;
        if !shards.contains(&shard) || sibling.as_ref().is_some_and(|sibling| sibling.shard == shard) {
            return Ok(sibling);
        }
        let own = self.read(shard)?;
        self.expect_job(&own, job, shard)?;
        Ok(Some(own))
    }

    /// The error for a file that can be read, but not used.
    pub(super) fn damaged(&self, shard: Shard, reason: &str) -> StateError {
        StateError::Damaged { path: self.path(shard), reason: reason.escape_debug().to_string().replace("\\\"", "\"") }
    }

    /// Every saved shard, in order. There is at least one, and all are from one job.
    pub(super) fn load_all(&self) -> Result<Vec<Saved>, StateError> {
        let all: Vec<Saved> = self.shards()?.into_iter().map(|shard| self.read(shard)).collect::<Result<_, _>>()?;
        let first = all.first().ok_or_else(|| StateError::Empty { path: self.0.into() })?;
        for other in &all {
            self.expect_job(other, &first.job, first.shard)?;
        }
        Ok(all)
    }

    /// Creates the directory. If it is empty, this waits for any other job that has found it so to save or give up.
    pub(super) fn enter(&self) -> Result<Option<Entry<'a>>, StateError> {
        fs::create_dir_all(self.0).map_err(failed("create", self.0))?;
        if !self.shards()?.is_empty() {
            return Ok(None);
        }
        let path = self.0.join(ENTRY_LOCK);
        match open_lock(&path).and_then(|lock| lock.lock().map(|()| lock)) {
            Ok(lock) => Ok(Some(Entry { directory: *self, _lock: lock })),
            // Windows and NFS refuse a file that has just been deleted, which shows that another job has saved.
            Err(_) if !self.shards()?.is_empty() => Ok(None),
            Err(error) => Err(failed("lock", &path)(error)),
        }
    }

    pub(super) fn lock(&self, shard: Shard) -> Result<LockedFile, StateError> {
        let path = self.path(shard);
        let lock_path = path.with_extension("lock");
        let lock = open_lock(&lock_path).map_err(failed("create", &lock_path))?;
        match lock.try_lock() {
            Ok(()) => Ok(LockedFile { path, _lock: lock }),
            Err(TryLockError::WouldBlock) => Err(StateError::Busy { path: lock_path }),
            Err(TryLockError::Error(error)) => Err(failed("lock", &lock_path)(error)),
        }
    }

    fn shards(&self) -> Result<Vec<Shard>, StateError> {
        let entries =
            fs::read_dir(self.0).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(failed("read", self.0))?;
        let mut shards: Vec<Shard> = entries.iter().filter_map(|entry| shard_of(entry.file_name().to_str()?)).collect();
        shards.sort_by_key(|shard| (shard.count(), shard.index()));
        Ok(shards)
    }

    fn read(&self, shard: Shard) -> Result<Saved, StateError> {
        let path = self.path(shard);
        let mut bytes = Vec::new();
        File::open(&path)
            .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
            .map_err(failed("read", &path))?;
        match record::decode(&bytes) {
            Ok(saved) if saved.shard == shard => Ok(saved),
            Ok(saved) => Err(self.damaged(shard, &format!("it holds shard {}", saved.shard))),
            Err(DecodeError::Damaged(reason)) => Err(self.damaged(shard, &reason)),
            Err(DecodeError::Newer(version)) => Err(StateError::Newer { path, version }),
        }
    }

    /// Fails unless `found` is of `job`, with as many shards as `shard` is one of.
    pub(super) fn expect_job(&self, found: &Saved, job: &Job, shard: Shard) -> Result<(), StateError> {
        if found.job == *job && found.shard.count() == shard.count() {
            return Ok(());
        }
        let (path, expected) = (self.path(found.shard), record::describe(job, shard.count()));
        Err(StateError::OtherJob { path, found: record::describe(&found.job, found.shard.count()), expected })
    }
}

impl Drop for Entry<'_> {
    /// Deleting a lock lets two jobs hold one of that name. Once there is a saved file, both will see that instead.
    fn drop(&mut self) {
        if self.directory.shards().is_ok_and(|shards| !shards.is_empty()) {
            _ = fs::remove_file(self.directory.0.join(ENTRY_LOCK));
        }
    }
}

impl LockedFile {
    pub(super) fn save(&self, saved: Saved) -> Result<(), Error> {
        let text = record::encode(saved);
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::unsavable(format_args!("it takes more than {MAX_FILE_BYTES} bytes")));
        }
        Ok(replace(&self.path, text.as_bytes()).map_err(failed("write", &self.path))?)
    }
}
