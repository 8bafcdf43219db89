//! `cargo xtask compat`: what was written for any release, or by it, still works.

mod api;
mod c;
mod commands;
mod python;
mod state;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::release::{RELEASES, Release};
use crate::shell::{binaries, build, root};

type Check = fn(&Release) -> Result<()>;

const PARTS: [(&str, Check); 5] = [
    ("commands", commands::check),
    ("state", state::check),
    ("python", python::check),
    ("c", c::check),
    ("api", api::check),
];

/// The arguments choose releases and parts. If they name none of a kind, all are taken.
pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let (versions, parts) = (RELEASES.map(|release| release.version), PARTS.map(|(name, _)| name));
    ensure!(
        arguments.iter().all(|argument| versions.contains(argument) || parts.contains(argument)),
        "usage: cargo xtask compat [{}]... [{}]...",
        versions.join(" | "),
        parts.join(" | ")
    );
    let is_chosen =
        |name, kind: &[&str]| arguments.contains(&name) || !kind.iter().any(|name| arguments.contains(name));
    for (part, check) in PARTS.into_iter().filter(|(name, _)| is_chosen(name, &parts)) {
        for release in RELEASES.iter().filter(|release| is_chosen(release.version, &versions)) {
            println!("\n{part} of {}", release.version);
            check(release).with_context(|| format!("the check of {part} fails for {}", release.version))?;
        }
    }
    Ok(())
}

fn todays_command() -> Result<PathBuf> {
    build("--package primeroll-cli")?;
    Ok(binaries().join("primeroll").canonicalize()?)
}

/// A file that describes `release`, in `xtask/released`.
fn described(release: &Release, file: &str) -> Result<PathBuf> {
    let path = root().join("xtask/released").join(release.version).join(file);
    path.canonicalize().with_context(|| format!("cannot open {}", path.display()))
}
