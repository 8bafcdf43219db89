//! The worst call of each iterator, as a ratio to primesieve's worst from 1e12.

use anyhow::Result;

use super::format::{self, short};
use super::group::{Group, Measurement};
use super::machine::Level;
use super::peers::Peer;
use super::powers::{E9, E12, E15, E18};
use super::row::{Outcome, Row};
use super::runner::Runner;
use crate::measure::calls::{Calls, RUNS};

const CALLS: usize = 20_000_000;

/// From 1e18 these cover 4e9 integers, which is four times the largest sieving prime.
const LONG_RUN_CALLS: usize = 100_000_000;

const BASELINE: Calls = Calls { engine: "primesieve", start: E12, count: CALLS, level: None };

/// The iterators that promise no pause, at each SIMD level.
pub(super) fn pauses(levels: &[Level]) -> Group {
    // What the row's title ends with, the engine, its starts, how many calls, and the target.
    let engines: [(&str, &str, &[u64], usize, f64); 5] = [
        ("", "primes", &[0, E12, E15, E18], CALLS, 0.05),
        (", 1e8 calls", "primes", &[E18], LONG_RUN_CALLS, 0.05),
        (", downwards", "primes-down", &[E15], CALLS, 0.05),
        ("", "incremental-atkin", &[0, E9, E12], CALLS, 0.01),
        ("", "incremental-eratosthenes", &[0, E9, E12, E15, E18], CALLS, 0.01),
    ];
    let mut rows = Vec::new();
    for (note, engine, starts, count, target) in engines {
        for &start in starts {
            for level in levels {
                rows.push(Latency {
                    note,
                    calls: Calls { engine, start, count, level: Some(level.name.clone()) },
                    target: Some(target),
                    is_quick: level.is_best && start == E12,
                });
            }
        }
    }
    Group::new("pauses", rows)
}

/// The peers, and the other engines.
pub(super) fn others() -> Group {
    let engines: [(&str, &[u64], Option<f64>); 4] = [
        ("primesieve", &[E12, 0, E9, E15, E18], None),
        ("primal", &[0], None),
        ("atkin", &[0, E12], None),
        ("rolling", &[0, E12, E15], Some(0.01)),
    ];
    let mut rows = Vec::new();
    for (engine, starts, target) in engines {
        for &start in starts {
            let calls = Calls { engine, start, count: CALLS, level: None };
            rows.push(Latency { note: "", is_quick: calls == BASELINE, calls, target });
        }
    }
    Group::new("latency", rows)
}

struct Latency {
    note: &'static str,
    calls: Calls,
    target: Option<f64>,
    is_quick: bool,
}

impl Latency {
    fn work(&self) -> String {
        format!("worst call from {}{}", short(self.calls.start), self.note)
    }

    fn program(&self) -> (&'static str, Option<Peer>) {
        match self.calls.engine {
            "primes" | "primes-down" => ("primeroll", None),
            "primesieve" => ("primesieve", Some(Peer::PrimesieveLibrary)),
            "primal" => ("primal", Some(Peer::Primal)),
            engine => (engine, None),
        }
    }
}

impl Measurement for Latency {
    fn title(&self) -> String {
        let level = self.calls.level.as_ref().map(|level| format!(", {level}")).unwrap_or_default();
        format!("{}, {}{level}", self.work(), self.program().0)
    }

    fn is_quick(&self) -> bool {
        self.is_quick
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let has_peer = runner.has(Peer::PrimesieveLibrary)?;
        if self.calls.engine == "primesieve" && !has_peer {
            return Ok(Vec::new());
        }
        let times = runner.call_times(&self.calls)?;
        let baseline = if has_peer { Some(runner.call_times(&BASELINE)?.worst) } else { None };

        let (name, peer) = self.program();
        let program = runner.figures(name, peer)?.with_time(Some(times.worst));
        let against = runner.figures("primesieve", Some(Peer::PrimesieveLibrary))?.with_time(baseline);
        let others = [
            ("first", times.first),
            ("median", times.median),
            ("99%", times.percentile_99),
            ("99.99%", times.percentile_99_99),
        ];
        let row = Row {
            level: self.calls.level.clone().unwrap_or_default(),
            rounds: RUNS.to_string(),
            other_calls: others.map(|(call, seconds)| format!("{call} {}", format::duration(seconds))).join(", "),
            ..Row::new(self.work(), program, against)
        };
        Ok(vec![Outcome::of_ratio(row, baseline.map(|baseline| times.worst / baseline), self.target)])
    }
}
