//! How long single calls take. Each call's time is its least over three runs, which drops the scheduler's noise and
//! keeps what the code itself causes, page faults included.

use std::io::Read;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::shell::shell;

pub(crate) const RUNS: usize = 3;

/// How many times are read from the pipe at once.
const PIECE: usize = 1 << 14;

/// Which calls to time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Calls {
    pub(crate) engine: &'static str,
    pub(crate) start: u64,
    /// How many, after the first.
    pub(crate) count: usize,
    /// The SIMD level, if it is not the default.
    pub(crate) level: Option<String>,
}

/// Times in seconds. Only `first` includes the first call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CallTimes {
    pub(crate) first: f64,
    pub(crate) median: f64,
    pub(crate) percentile_99: f64,
    pub(crate) percentile_99_99: f64,
    pub(crate) worst: f64,
    pub(crate) last_prime: u64,
}

impl Calls {
    pub(crate) fn measure(&self) -> Result<CallTimes> {
        let mut nanoseconds = vec![u32::MAX; self.count + 1];
        let last_prime = self.run(&mut nanoseconds)?;
        for _ in 1..RUNS {
            ensure!(self.run(&mut nanoseconds)? == last_prime, "two runs of {self:?} ended at different primes");
        }

        let first = nanoseconds.swap_remove(0);
        nanoseconds.sort_unstable();
        let seconds = |nanoseconds: u32| f64::from(nanoseconds) * 1e-9;
        let quantile = |share: f64| seconds(nanoseconds[((self.count - 1) as f64 * share) as usize]);
        Ok(CallTimes {
            first: seconds(first),
            median: quantile(0.5),
            percentile_99: quantile(0.99),
            percentile_99_99: quantile(0.9999),
            worst: quantile(1.0),
            last_prime,
        })
    }

    /// Lowers each entry of `least` to that call's time in one more run. Returns the last prime.
    fn run(&self, least: &mut [u32]) -> Result<u64> {
        let program = if self.engine == "primesieve" { "timed-primesieve" } else { "timed" };
        let mut command = shell(&format!("{program} calls {} {} {}", self.engine, self.start, self.count));
        if let Some(level) = &self.level {
            command.env("PRIMEROLL_SIMD", level);
        }
        let mut child = command.stdout(Stdio::piped()).spawn()?;
        let output = child.stdout.take().context("the pipe is missing")?;
        let last_prime = read_times(output, least);
        let status = child.wait()?;
        ensure!(status.success(), "{self:?} failed with {status}");
        last_prime.with_context(|| format!("the output of {self:?} is cut short"))
    }
}

fn read_times(mut output: impl Read, least: &mut [u32]) -> Result<u64> {
    let mut buffer = vec![[0; 4]; PIECE];
    for piece in least.chunks_mut(PIECE) {
        let times = &mut buffer[..piece.len()];
        output.read_exact(times.as_flattened_mut())?;
        for (least, time) in piece.iter_mut().zip(times) {
            *least = u32::from_ne_bytes(*time).min(*least);
        }
    }
    let mut last_prime = [0; 8];
    output.read_exact(&mut last_prime)?;
    Ok(u64::from_ne_bytes(last_prime))
}
