//! The releases, taken from the repository's history.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::shell::{run_aloud, shell, succeeds, target_dir};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Release {
    pub(crate) version: &'static str,
    commit: &'static str,
    /// The newest format of saved state that it reads.
    pub(crate) state_format: u32,
}

/// Oldest first. Each has a folder in `xtask/released`.
pub(crate) const RELEASES: [Release; 2] = [
    Release { version: "0.1.0", commit: "dbded6c", state_format: 1 },
    Release { version: "0.2.0", commit: "533bb5b", state_format: 2 },
];

pub(crate) const LAST_RELEASE: Release = RELEASES[RELEASES.len() - 1];

/// Holds the releases' sources, and all that is built for checks against them.
pub(crate) fn directory() -> Result<PathBuf> {
    let directory = target_dir().join("compat");
    fs::create_dir_all(&directory)?;
    Ok(directory.canonicalize()?)
}

impl Release {
    /// The root of the released workspace, which is unpacked on first use.
    pub(crate) fn source(&self) -> Result<PathBuf> {
        let (directory, commit) = (directory()?, self.commit);
        let source = directory.join(commit);
        if !source.exists() {
            let is_known = succeeds(&format!("git cat-file -e {commit}"));
            ensure!(is_known, "this clone lacks the released commit {commit}. Run `git fetch --unshallow`");
            // It gets its name only when it is whole.
            let partial = tempfile::tempdir_in(&directory)?;
            let script = format!(r#"git archive --output "$TO/.tar" {commit}; cd "$TO"; tar xf .tar; rm .tar"#);
            run_aloud(shell(&script).env("TO", partial.path()))?;
            fs::rename(partial.keep(), &source)?;
        }
        Ok(source)
    }

    /// Builds the programs of `packages`, and returns the folder that holds them.
    pub(crate) fn build(&self, packages: &str) -> Result<PathBuf> {
        let source = self.source()?;
        let mut build = shell(&format!("cargo build --quiet --locked --release --target-dir target {packages}"));
        run_aloud(build.current_dir(&source))?;
        Ok(source.join("target/release"))
    }

    /// The released `primeroll` command. It never changes, so any earlier build will do.
    pub(crate) fn command(&self) -> Result<PathBuf> {
        let command = self.source()?.join("target/release/primeroll");
        if !command.exists() {
            self.build("--package primeroll-cli")?;
        }
        Ok(command)
    }
}
