//! Locking and replacing files, on every system and file system.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

/// Windows's codes for a file that another program has open: access denied, and sharing violation.
const IN_USE_CODES: [i32; 2] = [5, 32];

/// How long a save waits for such a file, and how often it tries.
const IN_USE_WAIT: Duration = Duration::from_secs(10);
const IN_USE_PAUSE: Duration = Duration::from_millis(5);

/// Apple's codes for a file system without `F_FULLFSYNC`, beside those that have a kind: `ENOTTY` and `ENOTSUP`.
const NO_FULL_SYNC_CODES: [i32; 2] = [25, 45];

/// Opens a file that is only there to be locked.
pub(super) fn open_lock(path: &Path) -> io::Result<File> {
    // Windows cannot lock a file that is open only for appending, nor NFS one that is open only for reading.
    File::options().read(true).append(true).create(true).open(path)
}

/// Replaces the file at `path` in one step, so that a crash at any moment leaves the old one or the new.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let temporary = path.with_extension("tmp");
    let write = || {
        let mut file = File::create(&temporary)?;
        file.write_all(bytes)?;
        sync(&file)?;
        rename_when_free(&temporary, path)
    };
    write().inspect_err(|_| _ = fs::remove_file(&temporary))?;
    // Not every system can sync a directory. Without it a power cut may bring back the previous save.
    if let Some(parent) = path.parent()
        && let Ok(directory) = File::open(parent)
    {
        _ = sync(&directory);
    }
    Ok(())
}

/// Syncs `file` as far as its file system can. On macOS `sync_all` asks for `F_FULLFSYNC`, which SMB mounts lack.
fn sync(file: &File) -> io::Result<()> {
    let outcome = file.sync_all();
    #[cfg(target_vendor = "apple")]
    let outcome =
        outcome.or_else(|error| if is_unsupported(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) });
    outcome.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Whether a sync failed because there is none, and not because data was lost. See fsync(2).
fn is_unsupported(error: &io::Error) -> bool {
    let is_apples = |code| cfg!(target_vendor = "apple") && NO_FULL_SYNC_CODES.contains(&code);
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(is_apples)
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
    use std::io::Read;

    use super::*;

    #[test]
    fn a_lock_file_is_open_for_reading_as_windows_requires() {
        let directory = tempfile::tempdir().unwrap();
        assert_eq!(open_lock(&directory.path().join("lock")).unwrap().read(&mut [0]).unwrap(), 0);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_file_that_has_no_sync_is_no_failure_but_a_lost_write_is() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync(&device).is_ok());
        assert!(![libc::EIO, libc::ENOSPC, libc::EDQUOT].map(io::Error::from_raw_os_error).iter().any(is_unsupported));
    }

    #[test]
    fn a_file_is_replaced_although_it_is_being_read() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("file");
        fs::write(&path, "old").unwrap();
        let reader = File::open(&path).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                std::thread::sleep(Duration::from_millis(100));
                drop(reader);
            });
            replace(&path, b"new").unwrap();
        });
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }
}
