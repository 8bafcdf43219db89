//! The last release, taken from the repository's history.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::shell::{run_aloud, shell, succeeds, target_dir};

/// Version 0.1.0.
const COMMIT: &str = "dbded6c";

pub(super) struct Release {
    /// Holds the source, and all that is built for the checks.
    pub(super) directory: PathBuf,
    pub(super) source: PathBuf,
}

impl Release {
    pub(super) fn unpack() -> Result<Self> {
        let directory = target_dir().join("compat");
        fs::create_dir_all(&directory)?;
        let directory = directory.canonicalize()?;
        let source = directory.join(COMMIT);
        if !source.exists() {
            let is_known = succeeds(&format!("git cat-file -e {COMMIT}"));
            ensure!(is_known, "this clone lacks the released commit {COMMIT}. Run `git fetch --unshallow`");
            // It gets its name only when it is whole.
            let partial = tempfile::tempdir_in(&directory)?;
            let script = format!(r#"git archive --output "$TO/.tar" {COMMIT}; cd "$TO"; tar xf .tar; rm .tar"#);
            run_aloud(shell(&script).env("TO", partial.path()))?;
            fs::rename(partial.keep(), &source)?;
        }
        Ok(Self { directory, source })
    }

    /// Builds the released `primeroll` command, and returns its path.
    pub(super) fn build_program(&self) -> Result<PathBuf> {
        let mut build = shell("cargo build --quiet --locked --release --package primeroll-cli --target-dir target");
        run_aloud(build.current_dir(&self.source))?;
        Ok(self.source.join("target/release/primeroll"))
    }
}
