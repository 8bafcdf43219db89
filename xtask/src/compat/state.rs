//! Has today's command resume and merge the state that a release wrote, and the release do so with today's.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::todays_command;
use crate::release::Release;
use crate::shell::text_of;

struct Job {
    arguments: &'static str,
    /// The oldest format of state that can express it.
    format: u32,
    killed: Phase,
    /// Starting afresh would give the right answer too. So this field of the killed shard is raised by [`RAISE`],
    /// and the answer must show that.
    raised: Option<&'static str>,
}

const RAISE: i128 = 1000;

/// Where the first shard is killed.
#[derive(Clone, Copy)]
enum Phase {
    /// In its range, which these further options make slow enough.
    Sieving(&'static str),
    /// In the computation from zero at this JSON pointer.
    FromZero(&'static str),
}

const ROLLING: Phase = Phase::Sieving("--engine rolling");
const WIDE: Phase = Phase::Sieving("");
const TERMS: Phase = Phase::FromZero("/state/terms/0");
const CHECK: Phase = Phase::FromZero("/state/check/0");

/// Every task, every kind of selection, and every field of each format.
const JOBS: [Job; 16] = [
    Job { arguments: "count 3e9", format: 1, killed: ROLLING, raised: Some("count") },
    Job { arguments: "sum 3e9", format: 1, killed: ROLLING, raised: Some("sum") },
    Job { arguments: "gaps 3e9", format: 1, killed: ROLLING, raised: None },
    Job { arguments: "count 3e9 --tuplet 3", format: 1, killed: ROLLING, raised: Some("count") },
    Job { arguments: "count 3e9 --pattern 0,6", format: 1, killed: ROLLING, raised: Some("count") },
    Job { arguments: "count 3e9 --mod 4 --residue 1", format: 1, killed: ROLLING, raised: Some("count") },
    Job { arguments: "count 1e15", format: 2, killed: TERMS, raised: Some("value") },
    Job { arguments: "sum 1e15", format: 2, killed: TERMS, raised: Some("value") },
    Job { arguments: "count 1e15 --check", format: 2, killed: CHECK, raised: None },
    Job { arguments: "count 3e15 --split terms", format: 2, killed: TERMS, raised: Some("value") },
    Job { arguments: "count 3e15 --split terms --check", format: 2, killed: TERMS, raised: None },
    Job { arguments: "sum 1e15 --split terms --check", format: 2, killed: CHECK, raised: None },
    Job { arguments: "count 1e20 --dist 3e7", format: 2, killed: WIDE, raised: Some("count") },
    Job { arguments: "sum 1e25 --dist 3e7 --probable", format: 2, killed: WIDE, raised: Some("sum") },
    Job { arguments: "gaps 2e19 --dist 3e8", format: 2, killed: WIDE, raised: None },
    Job { arguments: "count 1e20 --dist 3e8 --tuplet 2", format: 2, killed: WIDE, raised: Some("count") },
];

const FIRST_SHARD_FILE: &str = "shard-0-of-3.json";

pub(super) fn check(release: &Release) -> Result<()> {
    let (released, today) = (Program(release.command()?), Program(todays_command()?));
    for job in JOBS.iter().filter(|job| job.format <= release.state_format) {
        let arguments = job.arguments;
        let plain = arguments.replace(" --split terms", "").replace(" --check", "");
        let answer = text_of(&mut released.command(&plain))?;
        hand_over(job, &released, &today, &answer).with_context(|| format!("today cannot finish `{arguments}`"))?;
        hand_over(job, &today, &released, &answer)
            .with_context(|| format!("the release cannot finish `{arguments}`"))?;
        println!("{arguments}: resumed and merged, in both directions");
    }
    Ok(())
}

/// The writer leaves shard 0 unfinished, finishes shard 1, and never starts shard 2.
fn hand_over(job: &Job, writer: &Program, reader: &Program, answer: &str) -> Result<()> {
    let directory = tempfile::tempdir()?;
    let state = directory.path();
    writer.kill_in_first_shard(job, state)?;
    let finished = writer.run_shard(job, 1, state)?;
    let mut expected = answer.to_owned();
    if let Some(field) = job.raised {
        raise(&state.join(FIRST_SHARD_FILE), field)?;
        expected = (answer.parse::<i128>()? + RAISE).to_string();
    }

    reader.run_shard(job, 0, state)?;
    let reprinted = reader.run_shard(job, 1, state)?;
    ensure!(reprinted == finished, "a finished shard gave {reprinted}, not {finished}");
    reader.run_shard(job, 2, state)?;

    for program in [reader, writer] {
        let merged = text_of(program.command("merge").arg(state))?;
        ensure!(merged == expected, "the shards merged to {merged}, not {expected}");
    }
    Ok(())
}

/// Adds [`RAISE`] to the first `field` of a file, and mends its checksum. That is of the text, so this edits the text.
fn raise(file: &Path, field: &str) -> Result<()> {
    let saved = fs::read_to_string(file)?;
    let version = between(&saved, r#""version":"#, ",")?;
    let state = between(&saved, r#""state":"#, r#","checksum""#)?;
    let key = format!(r#""{field}":""#);
    let value: i128 = between(state, &key, "\"")?.parse()?;
    let state = state.replacen(&format!("{key}{value}"), &format!("{key}{}", value + RAISE), 1);
    let checksum = crc32fast::hash(state.as_bytes());
    Ok(fs::write(file, format!(r#"{{"version":{version},"state":{state},"checksum":"{checksum:08x}"}}"#))?)
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Result<&'a str> {
    let inside = text.split_once(before).and_then(|(_, rest)| rest.split_once(after));
    Ok(inside.with_context(|| format!("there is no {before} in {text}"))?.0)
}

impl Phase {
    /// Whether a first shard's file holds some of this phase's work, but not all.
    fn is_under_way(self, file: &Path) -> bool {
        let saved: Value = fs::read(file).ok().and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default();
        match self {
            Self::Sieving(_) => {
                let state = &saved["state"];
                state["next"].is_string() && state["next"] != state["report"]["start"]
            }
            Self::FromZero(pointer) => saved
                .pointer(pointer)
                .is_some_and(|terms| terms["next"] != terms["start"] && terms["next"] != terms["stop"]),
        }
    }
}

/// A build of the `primeroll` command.
struct Program(PathBuf);

impl Program {
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.0);
        command.args(arguments.split_whitespace());
        command
    }

    fn run_shard(&self, job: &Job, shard: u32, state: &Path) -> Result<String> {
        text_of(self.command(&format!("{} --shard {shard}/3 --state", job.arguments)).arg(state))
    }

    /// Kills shard 0 once it has saved some of its work.
    fn kill_in_first_shard(&self, job: &Job, state: &Path) -> Result<()> {
        let file = state.join(FIRST_SHARD_FILE);
        let slowly = if let Phase::Sieving(options) = job.killed { options } else { "" };
        let arguments = format!("{} {slowly} --threads 1 --save-every 0.01 --shard 0/3 --state", job.arguments);
        let mut child = self.command(&arguments).arg(state).stdout(Stdio::null()).spawn()?;
        while !job.killed.is_under_way(&file) && child.try_wait()?.is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill()?;
        child.wait()?;
        ensure!(job.killed.is_under_way(&file), "{} could not be stopped in mid-run", self.0.display());
        Ok(())
    }
}
