//! `cargo xtask package-test`: takes what is released as users get it, outside the checkout. Commit first.

mod crates;
mod python;
mod workflow;

use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::{root, shell, text_of};

/// Each check gets the same empty directory outside the checkout.
type Check = fn(&Path) -> Result<()>;

const PARTS: [(&str, Check); 5] = [
    ("workflows", workflow::lint),
    ("binary", workflow::check_binary),
    ("c", workflow::check_c_library),
    ("python", python::check),
    ("crates", crates::check),
];

/// Runs the parts that are named, or else all.
pub(crate) fn run(chosen: &[&str]) -> Result<()> {
    let names = PARTS.map(|(name, _)| name);
    ensure!(
        chosen.iter().all(|name| names.contains(name)),
        "usage: cargo xtask package-test [{}]...",
        names.join(" | ")
    );
    let outside = tempfile::tempdir()?;
    for (name, check) in PARTS {
        if chosen.is_empty() || chosen.contains(&name) {
            check(outside.path())?;
        }
    }
    Ok(())
}

/// The output of a script in `directory`, which builds under `outside` and finds the checkout in `$CHECKOUT`.
fn run_in(directory: &Path, outside: &Path, script: &str) -> Result<String> {
    let mut command = shell(script);
    command.env("CARGO_TARGET_DIR", outside.join("target")).env("CHECKOUT", root().canonicalize()?);
    text_of(command.current_dir(directory))
}
