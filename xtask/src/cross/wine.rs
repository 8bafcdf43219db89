//! A Wine prefix of the tests' own.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::platform::WINDOWS_COMPILER;
use crate::shell::{run_aloud, shell};

/// Runs `tests` with Wine's files in `prefix`, which is made if need be, and waits until Wine has ended.
pub(super) fn run(tests: &mut Command, prefix: &Path) -> Result<()> {
    let library = prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
    if !library.exists() {
        std::fs::create_dir_all(prefix)?;
        run_in(prefix, &mut shell("wine wineboot --init"))?;
    }
    // Newer versions of Wine bring their own.
    if !library.exists() {
        let script = format!(r#"{WINDOWS_COMPILER} -shared xtask/runners/bcryptprimitives.c -ladvapi32 -o "$DLL""#);
        run_aloud(shell(&script).env("DLL", &library))?;
    }
    let outcome = run_in(prefix, tests);
    run_in(prefix, &mut shell("wineserver --wait"))?;
    outcome
}

fn run_in(prefix: &Path, command: &mut Command) -> Result<()> {
    // The overrides keep Wine from offering to download .NET and a browser.
    run_aloud(command.env("WINEPREFIX", prefix).env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", "mscoree,mshtml="))
}
