//! Running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

pub(crate) fn target_dir() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Where release builds land.
pub(crate) fn binaries() -> PathBuf {
    target_dir().join("release")
}

/// A shell command in the workspace's root, with its release binaries first on the path.
pub(crate) fn shell(script: &str) -> Command {
    shell_with(None, script)
}

/// A shell command in the workspace's root, whose path starts with `programs` and then the release binaries.
pub(crate) fn shell_with(programs: Option<&Path>, script: &str) -> Command {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = programs
        .map(Path::to_owned)
        .into_iter()
        .chain([binaries(), binaries().join("examples")])
        .chain(std::env::split_paths(&inherited))
        .chain(["/usr/sbin".into()]);
    let mut command = Command::new("sh");
    command.args(["-ec", script]).current_dir(root()).stdin(Stdio::null());
    command.env("PATH", std::env::join_paths(path).unwrap_or(inherited.clone()));
    command
}

/// The standard output of a command that must succeed.
pub(crate) fn bytes_of(command: &mut Command) -> Result<Vec<u8>> {
    let script = format!("{:?}", command.get_args().last().unwrap_or_default());
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {script}"))?;
    ensure!(output.status.success(), "{script} failed with {}", output.status);
    Ok(output.stdout)
}

pub(crate) fn text_of(command: &mut Command) -> Result<String> {
    Ok(String::from_utf8(bytes_of(command)?)?.trim().to_owned())
}

/// Runs a command that must succeed, and lets it print.
pub(crate) fn run_aloud(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot start {program}"))?;
    ensure!(status.success(), "{program} failed with {status}");
    Ok(())
}

pub(crate) fn succeeds(script: &str) -> bool {
    shell(script).output().is_ok_and(|output| output.status.success())
}

pub(crate) fn build(packages: &str) -> Result<()> {
    bytes_of(&mut shell(&format!("cargo build --quiet --release {packages}"))).map(drop)
}
