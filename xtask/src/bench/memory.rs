//! The memory that the iterators use.

use anyhow::{Result, ensure};

use super::format::{self, extent, short};
use super::group::{Group, Measurement};
use super::machine::Level;
use super::powers::{E9, E10, E12, E15, E18};
use super::runner::Runner;
use super::side::Side;
use super::table::{Columns, Row};
use crate::measure::heap::{counted, incremental_atkin_peak};

/// What a process may use beyond primesieve's peak.
const ALLOWANCE_MEGABYTES: f64 = 4.0;

/// Peak resident memory while iterating, beside primesieve's.
pub(super) fn resident(levels: &[Level]) -> Group {
    const COLUMNS: Columns = Columns { names: &["work", "program"], figures: &["MB", "its MB", "ratio"] };
    let rows = [E15, E18].map(|start| Resident { start, levels: levels.to_vec() });
    Group::new("peak-memory", &COLUMNS, rows.into())
}

struct Resident {
    start: u64,
    levels: Vec<Level>,
}

impl Measurement for Resident {
    fn title(&self) -> String {
        format!("iterate {}", extent(self.start, E10))
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>> {
        let side = |engine| Side::library("sum", engine, self.start, self.start + E10);
        let mut answer = None;
        let mut peer_peak = None;
        let peer = side("primesieve");
        if runner.can_run(&peer) {
            let run = runner.any_run(&peer)?;
            answer = Some(run.answer);
            peer_peak = run.megabytes;
        }

        let mut rows = Vec::new();
        for engine in ["primes", "incremental-eratosthenes"] {
            for level in &self.levels {
                let ours = side(engine).capped(&level.name);
                let run = runner.any_run(&ours)?;
                let expected = answer.get_or_insert_with(|| run.answer.clone());
                ensure!(run.answer == *expected, "{} gave {}, not {expected}", ours.script, run.answer);

                let result = run.megabytes.zip(peer_peak).map(|(ours, peer)| ours / (peer + ALLOWANCE_MEGABYTES));
                let cells = vec![
                    self.title(),
                    ours.name,
                    run.megabytes.map(format::megabytes).unwrap_or_default(),
                    peer_peak.map(format::megabytes).unwrap_or_default(),
                    result.map(format::ratio).unwrap_or_default(),
                ];
                rows.push(Row { cells, result, target: Some(1.0) });
            }
        }
        Ok(rows)
    }
}

/// The most heap that `Incremental<AtkinSieve>` holds on its way to 1e9.
pub(super) fn atkin_heap(levels: &[Level]) -> Group {
    const COLUMNS: Columns = Columns { names: &["work", "program"], figures: &["MB"] };
    Group::new("atkin-heap", &COLUMNS, vec![AtkinHeap { levels: levels.to_vec() }])
}

struct AtkinHeap {
    levels: Vec<Level>,
}

impl Measurement for AtkinHeap {
    fn title(&self) -> String {
        format!("iterate {}", extent(0, E9))
    }

    fn measure(&self, _: &mut Runner) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for level in &self.levels {
            let name = format!("incremental-atkin, {}", level.name);
            let peak = incremental_atkin_peak(E9, &level.name)?;
            ensure!(peak.primes == 50_847_534, "{name} found {} primes up to 1e9", peak.primes);
            let cells = vec![self.title(), name, format!("{:.2}", peak.megabytes)];
            rows.push(Row { cells, result: Some(peak.megabytes), target: Some(4.0) });
        }
        Ok(rows)
    }
}

/// The heap that the rolling sieve holds.
pub(super) fn rolling_heap() -> Group {
    const COLUMNS: Columns = Columns { names: &["engine", "from"], figures: &["MB"] };
    let growing = |start, sieving_primes: u64| {
        let target_bytes = 16 * sieving_primes + 4_000_000;
        RollingHeap { engine: "rolling", start, target_bytes }
    };
    let fixed = RollingHeap { engine: "rolling-fixed", start: 1 << 63, target_bytes: 1_000_000 };
    let rows = vec![growing(E12, 78_498), growing(E15, 1_951_957), growing(E18, 50_847_534), fixed];
    Group::new("rolling-heap", &COLUMNS, rows)
}

struct RollingHeap {
    engine: &'static str,
    start: u64,
    target_bytes: u64,
}

impl Measurement for RollingHeap {
    fn title(&self) -> String {
        format!("{} from {}", self.engine, short(self.start))
    }

    fn is_quick(&self) -> bool {
        self.start < E18
    }

    fn measure(&self, _: &mut Runner) -> Result<Vec<Row>> {
        let megabytes = counted(self.engine, self.start)?.held_megabytes;
        let cells = vec![self.engine.into(), short(self.start), format!("{megabytes:.2}")];
        Ok(vec![Row { cells, result: Some(megabytes), target: Some(self.target_bytes as f64 / 1e6) }])
    }
}
