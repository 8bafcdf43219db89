//! Runs the programs, and remembers the results that more than one row needs.

use std::collections::HashMap;
use std::io::Read;
use std::num::NonZeroUsize;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::peers::{Peer, Peers};
use super::row::Figures;
use super::side::{Output, Side};
use crate::measure::calls::{CallTimes, Calls};
use crate::shell::{shell, shell_with, text_of};

#[derive(Clone)]
pub(super) struct Run {
    pub(super) answer: String,
    pub(super) seconds: f64,
    /// Peak resident memory, if GNU time is installed.
    pub(super) megabytes: Option<f64>,
}

pub(super) struct Runner {
    peers: Peers,
    pub(super) rounds: Option<NonZeroUsize>,
    /// The latest run of each side.
    runs: HashMap<Side, Run>,
    call_times: HashMap<Calls, CallTimes>,
    prime_counts: HashMap<(u64, u64), u64>,
}

impl Runner {
    pub(super) fn new(peers: Peers, rounds: Option<NonZeroUsize>) -> Self {
        Self { peers, rounds, runs: HashMap::new(), call_times: HashMap::new(), prime_counts: HashMap::new() }
    }

    pub(super) fn has(&mut self, peer: Peer) -> Result<bool> {
        Ok(self.peers.get(peer)?.is_some())
    }

    pub(super) fn can_run(&mut self, side: &Side) -> Result<bool> {
        side.needs.map_or(Ok(true), |peer| self.has(peer))
    }

    /// Figures that have only `name`, and the version of `peer` if that is installed.
    pub(super) fn figures(&mut self, name: &str, peer: Option<Peer>) -> Result<Figures> {
        let installed = peer.map(|peer| self.peers.get(peer)).transpose()?.flatten();
        let version = installed.map(|installed| installed.version.clone()).unwrap_or_default();
        Ok(Figures { version, ..Figures::named(name) })
    }

    /// Runs `script` at the SIMD level of `side`, with its peer's programs first on the path.
    fn command(&mut self, side: &Side, script: &str) -> Result<Command> {
        let installed = side.needs.map(|peer| self.peers.get(peer)).transpose()?.flatten();
        let mut command = shell_with(installed.and_then(|installed| installed.programs.as_deref()), script);
        command.envs(side.level.as_ref().map(|level| ("PRIMEROLL_SIMD", level)));
        Ok(command)
    }

    pub(super) fn run(&mut self, side: &Side) -> Result<Run> {
        let memory_file = tempfile::NamedTempFile::new()?;
        let script =
            if self.has(Peer::Time)? { r#"exec time -f %M -o "$MEMORY" sh -ec "$SCRIPT""# } else { &side.script };
        let mut command = self.command(side, script)?;
        command.env("MEMORY", memory_file.path()).env("SCRIPT", &side.script);
        if side.output == Output::Stream {
            command.stdout(Stdio::null());
        }
        let began = Instant::now();
        let printed = text_of(&mut command).with_context(|| format!("cannot run {}", side.script))?;
        let wall_seconds = began.elapsed().as_secs_f64();

        let (answer, seconds) = match printed.split_once(' ').filter(|_| side.output != Output::Own) {
            Some((answer, own_seconds)) => (answer, own_seconds.parse()?),
            None => (printed.as_str(), wall_seconds),
        };
        let kibibytes = std::fs::read_to_string(memory_file.path())?.trim().parse::<f64>().ok();
        let run = Run { answer: answer.into(), seconds, megabytes: kibibytes.map(|size| size * 1024.0 / 1e6) };
        self.runs.insert(side.clone(), run.clone());
        Ok(run)
    }

    /// Any run of `side`. That will do for memory, which does not drift as speed does.
    pub(super) fn any_run(&mut self, side: &Side) -> Result<Run> {
        match self.runs.get(side) {
            Some(run) => Ok(run.clone()),
            None => self.run(side),
        }
    }

    /// The times of `calls`, whose last prime has been checked by counting.
    pub(super) fn call_times(&mut self, calls: &Calls) -> Result<CallTimes> {
        if let Some(times) = self.call_times.get(calls) {
            return Ok(*times);
        }
        let times = calls.measure()?;
        let last = times.last_prime;
        let passed = self.count_primes(calls.start.min(last), calls.start.max(last))?;
        let is_right = passed == calls.count as u64 + 1 && self.count_primes(last, last)? == 1;
        ensure!(is_right, "{calls:?} ended at {last}, which is wrong");
        self.call_times.insert(calls.clone(), times);
        Ok(times)
    }

    fn count_primes(&mut self, start: u64, stop: u64) -> Result<u64> {
        if let Some(count) = self.prime_counts.get(&(start, stop)) {
            return Ok(*count);
        }
        let count = text_of(&mut shell(&format!("primeroll count {start} {stop}")))?.parse()?;
        self.prime_counts.insert((start, stop), count);
        Ok(count)
    }

    /// The length and checksum of all that `side` prints.
    pub(super) fn digest(&mut self, side: &Side) -> Result<(usize, u32)> {
        let mut child = self.command(side, &side.script)?.stdout(Stdio::piped()).spawn()?;
        let mut stream = child.stdout.take().context("the pipe is missing")?;
        let mut buffer = vec![0; 1 << 16];
        let mut hasher = crc32fast::Hasher::new();
        let mut len = 0;
        loop {
            let read = stream.read(&mut buffer)?;
            if read == 0 {
                break;
            }
            hasher.update(&buffer[..read]);
            len += read;
        }
        ensure!(child.wait()?.success() && len > 0, "{} failed", side.script);
        Ok((len, hasher.finalize()))
    }
}
