//! Runs a case's sides in turn, checks their answers, and takes the median of the paired ratios.

use std::io::Read;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::cases::{Case, Output, Side};
use super::peers::{Peer, Peers};
use super::{duration, significant, verdict};
use crate::shell::{shell, text_of};

/// Rounds go on for this long, within these limits on their number.
const SECONDS: f64 = 6.0;
const ROUNDS: std::ops::RangeInclusive<usize> = 5..=11;

struct Run {
    seconds: f64,
    megabytes: Option<f64>,
}

/// One table row for each of the case's ratios.
pub(super) fn compare(case: &Case, peers: &Peers) -> Result<Vec<Vec<String>>> {
    let present = || case.sides.iter().enumerate().filter(|(_, side)| side.needs.is_none_or(|peer| peers.has(peer)));
    let streams = present().filter(|(_, side)| matches!(side.output, Output::Stream));
    let digests: Vec<_> = streams.map(|(_, side)| digest(side)).collect::<Result<_>>()?;
    ensure!(digests.windows(2).all(|pair| pair[0] == pair[1]), "the outputs of {:?} differ", case.work);

    let mut answer = case.answer.map(|answer| answer.to_string());
    let (mut runs, began): (Vec<Vec<Run>>, _) = (case.sides.iter().map(|_| Vec::new()).collect(), Instant::now());
    for _ in (0..*ROUNDS.end()).take_while(|round| round < ROUNDS.start() || began.elapsed().as_secs_f64() < SECONDS) {
        for (index, side) in present() {
            runs[index]
                .push(run(side, &mut answer, peers).with_context(|| format!("{} on {:?}", side.name, case.work))?);
        }
    }

    let cells = |index: usize| {
        let time = median(runs[index].iter().map(|run| run.seconds)).map(duration);
        let memory =
            runs[index].iter().filter_map(|run| run.megabytes).reduce(f64::max).map(|peak| format!("{peak:.1}"));
        [time, memory].map(Option::unwrap_or_default)
    };
    let row = |&(ours, other, target): &(usize, usize, Option<f64>)| {
        let ratio = median(runs[ours].iter().zip(&runs[other]).map(|(ours, other)| ours.seconds / other.seconds));
        let names = [case.work.clone(), case.sides[ours].name.clone(), case.sides[other].name.clone()];
        let outcome = ratio.map_or_else(Default::default, |ratio| {
            [significant(ratio, if ratio < 1.0 { 2 } else { 3 }), verdict(ratio, target)]
        });
        [&names[..], &cells(ours), &cells(other), &outcome].concat()
    };
    Ok(case.ratios.iter().map(row).collect())
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
}

/// Runs `side` once. Its answer must be `answer`, and becomes it if that is not known yet.
fn run(side: &Side, answer: &mut Option<String>, peers: &Peers) -> Result<Run> {
    let memory_file = tempfile::NamedTempFile::new()?;
    let mut command =
        shell(if peers.has(Peer::Time) { r#"exec time -f %M -o "$MEMORY" sh -ec "$SCRIPT""# } else { &side.script });
    command.env("MEMORY", memory_file.path()).env("SCRIPT", &side.script);
    if matches!(side.output, Output::Stream) {
        command.stdout(Stdio::null());
    }
    let began = Instant::now();
    let printed = text_of(&mut command)?;
    let wall_seconds = began.elapsed().as_secs_f64();

    let (found, own_seconds) =
        printed.split_once(' ').map_or((&*printed, None), |(found, seconds)| (found, Some(seconds)));
    let expected = match side.output {
        Output::Answer => answer.get_or_insert_with(|| found.into()),
        Output::Other(expected) => expected,
        Output::Stream => "",
    };
    ensure!(found == expected, "the answer is {found}, not {expected}");
    let kibibytes = std::fs::read_to_string(memory_file.path())?.trim().parse::<f64>().ok();
    Ok(Run {
        seconds: own_seconds.map_or(Ok(wall_seconds), str::parse)?,
        megabytes: kibibytes.map(|size| size * 1024.0 / 1e6),
    })
}

/// The length and checksum of all that `side` prints.
fn digest(side: &Side) -> Result<(usize, u32)> {
    let mut child = shell(&side.script).stdout(Stdio::piped()).spawn()?;
    let (mut stream, mut buffer) = (child.stdout.take().context("the pipe is missing")?, vec![0; 1 << 16]);
    let (mut len, mut hasher) = (0, crc32fast::Hasher::new());
    while let read @ 1.. = stream.read(&mut buffer)? {
        hasher.update(&buffer[..read]);
        len += read;
    }
    ensure!(child.wait()?.success() && len > 0, "{} failed", side.script);
    Ok((len, hasher.finalize()))
}
