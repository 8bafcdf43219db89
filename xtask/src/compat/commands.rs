//! Today's command must give the released one's output and status. The wording on standard error may change.

use std::fs;
use std::path::Path;
use std::process::Output;

use anyhow::{Result, ensure};

use super::{described, todays_command};
use crate::release::Release;
use crate::shell::shell_with;

pub(super) fn check(release: &Release) -> Result<()> {
    let (released, today) = (release.command()?, todays_command()?);
    let list = fs::read_to_string(described(release, "commands.txt")?)?;
    let lines: Vec<&str> = list.lines().filter(|line| !line.starts_with('#')).collect();
    let mut differing = 0;
    for line in &lines {
        let (script, should_succeed) = line.strip_prefix("! ").map_or((*line, true), |script| (script, false));
        let (expected, found) = (run(&released, script)?, run(&today, script)?);
        // Otherwise a mistyped line would pass, by failing in both.
        ensure!(expected.status.success() == should_succeed, "`{line}` ends with {} in the release", expected.status);
        if (found.status, &found.stdout) != (expected.status, &expected.stdout) {
            println!("{script}\n  released: {}\n  today: {}", summary(&expected), summary(&found));
            differing += 1;
        }
    }
    ensure!(differing == 0, "{differing} command lines give another output or status");
    println!("{} command lines give the released output and status", lines.len());
    Ok(())
}

/// Runs `script` in an empty directory, with `command` as its `primeroll`.
fn run(command: &Path, script: &str) -> Result<Output> {
    let directory = tempfile::tempdir()?;
    Ok(shell_with(command.parent(), script).current_dir(directory.path()).output()?)
}

fn summary(output: &Output) -> String {
    let start_of = |bytes: &[u8]| String::from_utf8_lossy(bytes).chars().take(300).collect::<String>();
    format!("{}, output {:?}, errors {:?}", output.status, start_of(&output.stdout), start_of(&output.stderr))
}
