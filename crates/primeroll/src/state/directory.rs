//! The files of a state directory: for each shard one JSON file, and one lock.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::record::{self, DecodeError};
use crate::error::StateError;
use crate::shard::Shard;
use crate::tasks::Report;

/// Far above any real state file. A larger one is not read to its end.
const MAX_FILE_BYTES: u64 = 64 << 20;

/// Windows's codes for a file that another program has open: access denied, and sharing violation.
const IN_USE_CODES: [i32; 2] = [5, 32];

/// How long a save waits for such a file, and how often it tries.
const IN_USE_WAIT: Duration = Duration::from_secs(10);
const IN_USE_PAUSE: Duration = Duration::from_millis(5);

pub(super) struct Directory<'a>(&'a Path);

/// The sole right to write one shard's file. The system lets go of it when the process ends, however it ends.
pub(super) struct LockedFile {
    path: PathBuf,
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

    /// The saved state of `wanted`'s shard, if it has any. The directory must not hold another job.
    pub(super) fn load(&self, wanted: &Report) -> Result<Option<Checkpoint>, StateError> {
        if !self.0.try_exists().map_err(failed("read", self.0))? {
            return Ok(None);
        }
        let shards = self.shards()?;
        // Each shard that came before was checked like this, so one of them speaks for all. If that one is
        // unreadable, its own process or the merge will say so.
        let of_other_count = shards.iter().find(|shard| shard.count() != wanted.shard.count());
        for &shard in of_other_count.into_iter().chain(&shards) {
            if let Ok(other) = self.read(shard) {
                self.expect_job(&other.report, wanted)?;
                break;
            }
        }
        if !shards.contains(&wanted.shard) {
            return Ok(None);
        }
        let own = self.read(wanted.shard)?;
        self.expect_job(&own.report, wanted)?;
        Ok(Some(own))
    }

    /// The saved state of the first shard that has any that can be read.
    pub(super) fn any_shard(&self) -> Result<Option<Checkpoint>, StateError> {
        if !self.0.try_exists().map_err(failed("read", self.0))? {
            return Ok(None);
        }
        Ok(self.shards()?.into_iter().find_map(|shard| self.read(shard).ok()))
    }

    /// The error for a file that can be read, but not used.
    pub(super) fn damaged(&self, shard: Shard, reason: &str) -> StateError {
        StateError::Damaged { path: self.0.join(file_name(shard)), reason: reason.into() }
    }

    /// Every saved shard, in order. There is at least one, and all are from one job.
    pub(super) fn load_all(&self) -> Result<Vec<Checkpoint>, StateError> {
        let all: Vec<Checkpoint> =
            self.shards()?.into_iter().map(|shard| self.read(shard)).collect::<Result<_, _>>()?;
        let first = all.first().ok_or_else(|| StateError::Empty { path: self.0.into() })?;
        for other in &all {
            self.expect_job(&other.report, &first.report)?;
        }
        Ok(all)
    }

    pub(super) fn lock(&self, shard: Shard) -> Result<LockedFile, StateError> {
        fs::create_dir_all(self.0).map_err(failed("create", self.0))?;
        let path = self.0.join(file_name(shard));
        let lock_path = path.with_extension("lock");
        // Windows cannot lock a file that is open only for appending, nor NFS one that is open only for reading.
        let opened = File::options().read(true).append(true).create(true).open(&lock_path);
        let lock = opened.map_err(failed("create", &lock_path))?;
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

    fn read(&self, shard: Shard) -> Result<Checkpoint, StateError> {
        let path = self.0.join(file_name(shard));
        let mut bytes = Vec::new();
        File::open(&path)
            .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
            .map_err(failed("read", &path))?;
        match record::decode(&bytes) {
            Ok(checkpoint) if checkpoint.report.shard == shard => Ok(checkpoint),
            Ok(checkpoint) => {
                Err(StateError::Damaged { path, reason: format!("it holds shard {}", checkpoint.report.shard) })
            }
            Err(DecodeError::Damaged(reason)) => Err(StateError::Damaged { path, reason }),
            Err(DecodeError::Newer(version)) => Err(StateError::Newer { path, version }),
        }
    }

    fn expect_job(&self, found: &Report, expected: &Report) -> Result<(), StateError> {
        if found.job == expected.job && found.shard.count() == expected.shard.count() {
            return Ok(());
        }
        let path = self.0.join(file_name(found.shard));
        Err(StateError::OtherJob { path, found: record::describe(found), expected: record::describe(expected) })
    }
}

impl LockedFile {
    /// Replaces the file in one step, so that a crash at any moment leaves the old one or the new.
    pub(super) fn save(&self, checkpoint: &Checkpoint) -> Result<(), StateError> {
        let temporary = self.path.with_extension("tmp");
        let replace = || {
            let mut file = File::create(&temporary)?;
            file.write_all(record::encode(checkpoint).as_bytes())?;
            file.sync_all()?;
            rename_when_free(&temporary, &self.path)
        };
        if let Err(error) = replace() {
            _ = fs::remove_file(&temporary);
            return Err(failed("write", &self.path)(error));
        }
        // Not every system can sync a directory. Without it a power cut may bring back the previous save.
        if let Some(parent) = self.path.parent()
            && let Ok(directory) = File::open(parent)
        {
            _ = directory.sync_all();
        }
        Ok(())
    }
}

/// Windows may refuse to replace a file while it is being read, as by another shard or a virus scanner.
fn rename_when_free(from: &Path, to: &Path) -> io::Result<()> {
    let is_in_use = |error: &io::Error| error.raw_os_error().is_some_and(|code| IN_USE_CODES.contains(&code));
    let began = Instant::now();
    loop {
        match fs::rename(from, to) {
            Err(error) if cfg!(windows) && is_in_use(&error) && began.elapsed() < IN_USE_WAIT => {
                std::thread::sleep(IN_USE_PAUSE);
            }
            outcome => return outcome,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lock_file_is_open_for_reading_as_windows_requires() {
        let directory = tempfile::tempdir().unwrap();
        let mut file = Directory::new(directory.path()).lock(Shard::default()).unwrap();
        assert_eq!(file._lock.read(&mut [0]).unwrap(), 0);
    }

    #[test]
    fn a_file_is_replaced_although_it_is_being_read() {
        let directory = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| directory.path().join(name));
        fs::write(&old, "old").unwrap();
        fs::write(&new, "new").unwrap();
        let reader = File::open(&old).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                std::thread::sleep(Duration::from_millis(100));
                drop(reader);
            });
            rename_when_free(&new, &old).unwrap();
        });
        assert_eq!(fs::read_to_string(&old).unwrap(), "new");
    }
}
