//! Has today's command resume and merge state that the released one wrote.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::release::Release;
use crate::shell::{binaries, build, text_of};

/// Every task, and every kind of selection.
const JOBS: [&str; 6] = [
    "count 3e9",
    "sum 3e9",
    "gaps 3e9",
    "count 3e9 --tuplet 3",
    "count 3e9 --pattern 0,6",
    "count 3e9 --mod 4 --residue 1",
];

/// Slow enough to be caught in mid-run.
const SLOWLY: &str = "--engine rolling --threads 1 --save-every 0.01";

const FIRST_SHARD_FILE: &str = "shard-0-of-3.json";

pub(super) fn check(release: &Release) -> Result<()> {
    let released = Program(release.build_program()?);
    build("--package primeroll-cli")?;
    let today = Program(binaries().join("primeroll"));

    for job in JOBS {
        check_job(&released, &today, job).with_context(|| format!("the state of `{job}` is not compatible"))?;
        println!("{job}: resumed and merged");
    }
    check_saved_work_is_used(&released, &today)?;
    println!("a resumed job goes on from the saved count");
    Ok(())
}

/// The release leaves shard 0 unfinished, finishes shard 1, and never starts shard 2.
fn check_job(released: &Program, today: &Program, job: &str) -> Result<()> {
    let directory = tempfile::tempdir()?;
    let state = directory.path();
    released.kill_in_first_shard(job, state)?;
    let finished = released.run_shard(job, 1, state)?;

    today.run_shard(job, 0, state)?;
    let reprinted = today.run_shard(job, 1, state)?;
    ensure!(reprinted == finished, "a finished shard gave {reprinted}, not {finished}");
    today.run_shard(job, 2, state)?;

    let merged = text_of(today.command("merge").arg(state))?;
    let expected = text_of(&mut released.command(job))?;
    ensure!(merged == expected, "the shards merged to {merged}, not {expected}");
    Ok(())
}

/// Starting afresh would give the right answers too. So this adds to a saved count, and looks for that in the result.
fn check_saved_work_is_used(released: &Program, today: &Program) -> Result<()> {
    const JOB: &str = JOBS[0];
    const ADDED: u64 = 1000;

    let directory = tempfile::tempdir()?;
    released.kill_in_first_shard(JOB, directory.path())?;
    let file = directory.path().join(FIRST_SHARD_FILE);
    let saved = fs::read_to_string(&file)?;
    let state = between(&saved, r#""state":"#, r#","checksum""#)?;
    let count: u64 = between(state, r#""count":""#, "\"")?.parse()?;
    let state = state.replace(&format!(r#""count":"{count}""#), &format!(r#""count":"{}""#, count + ADDED));
    let checksum = crc32fast::hash(state.as_bytes());
    fs::write(&file, format!(r#"{{"version":1,"state":{state},"checksum":"{checksum:08x}"}}"#))?;

    let resumed: u64 = today.run_shard(JOB, 0, directory.path())?.parse()?;
    let plain: u64 = text_of(&mut released.command(&format!("{JOB} --shard 0/3")))?.parse()?;
    ensure!(resumed == plain + ADDED, "a count that was raised by {ADDED} ended at {resumed}, against {plain}");
    Ok(())
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Result<&'a str> {
    let inside = text.split_once(before).and_then(|(_, rest)| rest.split_once(after));
    Ok(inside.with_context(|| format!("there is no {before} in {text}"))?.0)
}

/// A build of the `primeroll` command.
struct Program(PathBuf);

impl Program {
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.0);
        command.args(arguments.split(' '));
        command
    }

    fn run_shard(&self, job: &str, shard: u32, state: &Path) -> Result<String> {
        text_of(self.command(&format!("{job} --shard {shard}/3 --state")).arg(state))
    }

    /// Kills shard 0 once it has saved some of its work.
    fn kill_in_first_shard(&self, job: &str, state: &Path) -> Result<()> {
        let is_under_way = || {
            let saved = fs::read_to_string(state.join(FIRST_SHARD_FILE)).unwrap_or_default();
            between(&saved, r#""next":""#, "\"").is_ok_and(|next| next != "0")
        };
        let mut command = self.command(&format!("{job} {SLOWLY} --shard 0/3 --state"));
        let mut child = command.arg(state).stdout(Stdio::null()).spawn()?;
        while !is_under_way() && child.try_wait()?.is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill()?;
        child.wait()?;
        ensure!(is_under_way(), "the released program could not be stopped in mid-run");
        Ok(())
    }
}
