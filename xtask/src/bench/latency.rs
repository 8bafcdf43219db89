//! How long single calls take. Each call's time is its least over three runs, which drops the scheduler's noise and
//! keeps what the code itself causes, page faults included.

use anyhow::{Context, Result, ensure};

use super::page::Page;
use super::peers::{Peer, Peers};
use super::{Choice, duration, short, significant, verdict};
use crate::shell::{bytes_of, shell};

const CALLS: usize = 20_000_000;
const RUNS: usize = 3;

/// Each engine, and the powers of ten that it starts from, with 0 for 0. Those with no pause have a target.
const ENGINES: [(&str, &[u32], Option<f64>); 7] = [
    ("primesieve", &[12, 0, 9, 15, 18], None),
    ("primal", &[0], None),
    ("primes", &[0, 12, 18], None),
    ("atkin", &[0, 12], None),
    ("rolling", &[0, 12, 15], Some(0.01)),
    ("incremental-atkin", &[0, 9, 12], Some(0.01)),
    ("incremental-eratosthenes", &[0, 9, 12, 15, 18], Some(0.01)),
];

/// Times in seconds.
pub(crate) struct Calls {
    first: f64,
    /// The later calls, ascending, in nanoseconds.
    sorted: Vec<u32>,
    last_prime: u64,
}

impl Calls {
    pub(crate) fn measure(engine: &str, start: u64, calls: usize) -> Result<Self> {
        let program = if engine == "primesieve" { "timed-primesieve" } else { "timed" };
        let (mut least, mut last_prime) = (vec![u32::MAX; calls + 1], 0);
        for _ in 0..RUNS {
            let bytes = bytes_of(&mut shell(&format!("{program} calls {engine} {start} {calls}")))?;
            let (times, last) = bytes
                .split_last_chunk()
                .filter(|(times, _)| times.len() == 4 * least.len())
                .context("the output is cut short")?;
            for (least, &time) in least.iter_mut().zip(times.as_chunks().0) {
                *least = u32::from_ne_bytes(time).min(*least);
            }
            last_prime = u64::from_ne_bytes(*last);
        }
        let first = f64::from(least.swap_remove(0)) * 1e-9;
        least.sort_unstable();
        Ok(Self { first, sorted: least, last_prime })
    }

    /// The time that this share of the calls stays within. The worst call is at 1.
    pub(crate) fn quantile(&self, share: f64) -> f64 {
        f64::from(self.sorted[((self.sorted.len() - 1) as f64 * share) as usize]) * 1e-9
    }
}

pub(super) fn run(choice: &Choice<'_>, peers: &Peers, page: &mut Page) -> Result<()> {
    let rows = ENGINES
        .iter()
        .flat_map(|&(engine, exponents, target)| exponents.iter().map(move |&exponent| (engine, exponent, target)));
    let title = |engine, start| format!("latency: {engine} from {}", short(start));
    let start_of = |exponent| if exponent == 0 { 0 } else { 10_u64.pow(exponent) };
    let is_wanted = |&(engine, exponent, _): &(&str, u32, _)| {
        choice.wants(&title(engine.to_owned(), start_of(exponent)), exponent == 12 && engine.starts_with("inc"))
    };
    if !rows.clone().any(|row| is_wanted(&row)) {
        return Ok(());
    }

    // The first row is the yardstick for all others, so it always runs.
    let mut yardstick = None;
    for (index, (engine, exponent, target)) in rows.enumerate().filter(|(index, row)| *index == 0 || is_wanted(row)) {
        if engine == "primesieve" && !peers.has(Peer::PrimesieveLibrary) {
            continue;
        }
        let (start, calls) = (start_of(exponent), Calls::measure(engine, start_of(exponent), CALLS)?);
        let expected = crate::shell::text_of(&mut shell(&format!("primeroll nth {} --after {start}", CALLS + 1)))?;
        ensure!(
            calls.last_prime.to_string() == expected,
            "{engine} from {start} ended at {}, not {expected}",
            calls.last_prime
        );

        yardstick = yardstick.or((index == 0).then(|| calls.quantile(1.0)));
        let ratio = yardstick.map(|worst| calls.quantile(1.0) / worst);
        let times =
            [calls.first, calls.quantile(0.5), calls.quantile(0.99), calls.quantile(0.9999), calls.quantile(1.0)];
        let outcome = ratio.map_or_else(Default::default, |ratio| [significant(ratio, 2), verdict(ratio, target)]);
        let name = if engine == "primes" { "primeroll" } else { engine };
        page.record("latency", vec![[&[name.into(), short(start)][..], &times.map(duration), &outcome].concat()])?;
    }
    Ok(())
}
