//! The worst call of each iterator, as a ratio to primesieve's worst from 1e12.

use anyhow::Result;

use super::format::{self, short};
use super::group::{Group, Measurement};
use super::machine::Level;
use super::peers::Peer;
use super::powers::{E9, E12, E15, E18};
use super::runner::Runner;
use super::table::{Columns, Row};
use crate::measure::calls::Calls;

const CALLS: usize = 20_000_000;

/// From 1e18 these cover 4e9 integers, which is four times the largest sieving prime.
const LONG_RUN_CALLS: usize = 100_000_000;

const BASELINE: Calls = Calls { engine: "primesieve", start: E12, count: CALLS, level: None };

const COLUMNS: Columns =
    Columns { names: &["engine", "from"], figures: &["first prime", "median", "99%", "99.99%", "worst", "ratio"] };

/// The iterators that promise no pause, at each SIMD level.
pub(super) fn pauses(levels: &[Level]) -> Group {
    // The name in the table, the engine, its starts, how many calls, and the target.
    let engines: [(&str, &str, &[u64], usize, f64); 5] = [
        ("primeroll", "primes", &[0, E12, E15, E18], CALLS, 0.05),
        ("primeroll, 1e8 calls", "primes", &[E18], LONG_RUN_CALLS, 0.05),
        ("primeroll, downwards", "primes-down", &[E15], CALLS, 0.05),
        ("incremental-atkin", "incremental-atkin", &[0, E9, E12], CALLS, 0.01),
        ("incremental-eratosthenes", "incremental-eratosthenes", &[0, E9, E12, E15, E18], CALLS, 0.01),
    ];
    let mut rows = Vec::new();
    for (name, engine, starts, count, target) in engines {
        for &start in starts {
            for level in levels {
                rows.push(Latency {
                    name: format!("{name}, {}", level.name),
                    calls: Calls { engine, start, count, level: Some(level.name.clone()) },
                    target: Some(target),
                    is_quick: level.is_best && start == E12,
                });
            }
        }
    }
    Group::new("pauses", &COLUMNS, rows)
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
            rows.push(Latency { name: engine.into(), is_quick: calls == BASELINE, calls, target });
        }
    }
    Group::new("latency", &COLUMNS, rows)
}

struct Latency {
    name: String,
    calls: Calls,
    target: Option<f64>,
    is_quick: bool,
}

impl Measurement for Latency {
    fn title(&self) -> String {
        format!("{} from {}", self.name, short(self.calls.start))
    }

    fn is_quick(&self) -> bool {
        self.is_quick
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>> {
        let has_peer = runner.peers.has(Peer::PrimesieveLibrary);
        if self.calls.engine == "primesieve" && !has_peer {
            return Ok(Vec::new());
        }
        let times = runner.call_times(&self.calls)?;
        let result = if has_peer { Some(times.worst / runner.call_times(&BASELINE)?.worst) } else { None };

        let mut cells = vec![self.name.clone(), short(self.calls.start)];
        for seconds in [times.first, times.median, times.percentile_99, times.percentile_99_99, times.worst] {
            cells.push(format::duration(seconds));
        }
        cells.push(result.map(format::ratio).unwrap_or_default());
        Ok(vec![Row { cells, result, target: self.target }])
    }
}
