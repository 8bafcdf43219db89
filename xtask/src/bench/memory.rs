//! The memory that the iterators use.

use anyhow::{Result, ensure};

use super::format::{extent, short};
use super::group::{Group, Measurement};
use super::machine::Level;
use super::powers::{E9, E10, E12, E15, E18};
use super::row::{Figures, Outcome, Row};
use super::runner::{Run, Runner};
use super::side::{Output, Side};
use crate::measure::heap::{counted, incremental_atkin_peak};

/// What a process may use beyond primesieve's peak.
const ALLOWANCE_MEGABYTES: f64 = 4.0;

/// Peak resident memory while iterating, beside primesieve's.
pub(super) fn resident(levels: &[Level]) -> Group {
    let rows = [E15, E18].map(|start| Resident { start, levels: levels.to_vec() });
    Group::new("peak-memory", rows.into())
}

struct Resident {
    start: u64,
    levels: Vec<Level>,
}

impl Measurement for Resident {
    fn title(&self) -> String {
        format!("memory to iterate {}", extent(self.start, E10))
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let side = |engine| Side::library("sum", engine, self.start, self.start + E10);
        let mut answer = None;
        let mut peer_peak = None;
        let peer = side("primesieve");
        if runner.can_run(&peer)? {
            let run = runner.any_run(&peer)?;
            answer = Some(run.answer);
            peer_peak = run.megabytes;
        }

        let against = runner.figures(&peer.name, peer.needs)?.with_memory(peer_peak);

        let mut rows = Vec::new();
        for engine in ["primes", "incremental-eratosthenes"] {
            for level in &self.levels {
                let ours = side(engine).capped(&level.name);
                let run = runner.any_run(&ours)?;
                let expected = answer.get_or_insert_with(|| run.answer.clone());
                ensure!(run.answer == *expected, "{} gave {}, not {expected}", ours.script, run.answer);

                let result = run.megabytes.zip(peer_peak).map(|(ours, peer)| ours / (peer + ALLOWANCE_MEGABYTES));
                let row =
                    Row::new(self.title(), Figures::named(&ours.name).with_memory(run.megabytes), against.clone());
                rows.push(Outcome::of_ratio(Row { level: level.name.clone(), ..row }, result, Some(1.0)));
            }
        }
        Ok(rows)
    }
}

/// The peak resident memory of one command.
pub(super) struct Peak {
    pub(super) work: String,
    pub(super) ours: Side,
    pub(super) limit: Limit,
}

pub(super) enum Limit {
    Megabytes(f64),
    TimesPeakOf(f64, Side),
}

impl Measurement for Peak {
    fn title(&self) -> String {
        self.work.clone()
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let Run { answer, megabytes: peak, .. } = runner.any_run(&self.ours)?;
        if let Output::Other(expected) = self.ours.output {
            ensure!(answer == expected, "{} gave {answer}, not {expected}", self.ours.script);
        }
        let ours = Figures::named(&self.ours.name).with_memory(peak);
        Ok(vec![match &self.limit {
            Limit::Megabytes(limit) => {
                Outcome { row: Row::new(self.title(), ours, Figures::default()), result: peak, target: Some(*limit) }
            }
            Limit::TimesPeakOf(factor, peer) => {
                let its_peak = if runner.can_run(peer)? { runner.any_run(peer)?.megabytes } else { None };
                let row = Row::new(self.title(), ours, runner.figures(&peer.name, peer.needs)?.with_memory(its_peak));
                Outcome::of_ratio(row, peak.zip(its_peak).map(|(ours, its)| ours / its), Some(*factor))
            }
        }])
    }
}

/// The most heap that `Incremental<AtkinSieve>` holds on its way to 1e9.
pub(super) fn atkin_heap(levels: &[Level]) -> Group {
    Group::new("atkin-heap", vec![AtkinHeap { levels: levels.to_vec() }])
}

struct AtkinHeap {
    levels: Vec<Level>,
}

impl Measurement for AtkinHeap {
    fn title(&self) -> String {
        format!("heap to iterate {}", extent(0, E9))
    }

    fn measure(&self, _: &mut Runner) -> Result<Vec<Outcome>> {
        let mut rows = Vec::new();
        for level in &self.levels {
            let peak = incremental_atkin_peak(E9, &level.name)?;
            ensure!(
                peak.primes == 50_847_534,
                "at the level {}, it found {} primes up to 1e9",
                level.name,
                peak.primes
            );
            let program = Figures::named("incremental-atkin").with_memory(Some(peak.megabytes));
            let row = Row { level: level.name.clone(), ..Row::new(self.title(), program, Figures::default()) };
            rows.push(Outcome { row, result: Some(peak.megabytes), target: Some(4.0) });
        }
        Ok(rows)
    }
}

/// The heap that the rolling sieve holds.
pub(super) fn rolling_heap() -> Group {
    let growing = |start, sieving_primes: u64| {
        let target_bytes = 16 * sieving_primes + 4_000_000;
        RollingHeap { engine: "rolling", start, target_bytes }
    };
    let fixed = RollingHeap { engine: "rolling-fixed", start: 1 << 63, target_bytes: 1_000_000 };
    let rows = vec![growing(E12, 78_498), growing(E15, 1_951_957), growing(E18, 50_847_534), fixed];
    Group::new("rolling-heap", rows)
}

struct RollingHeap {
    engine: &'static str,
    start: u64,
    target_bytes: u64,
}

impl Measurement for RollingHeap {
    fn title(&self) -> String {
        format!("heap from {}", short(self.start))
    }

    fn is_quick(&self) -> bool {
        self.start < E18
    }

    fn measure(&self, _: &mut Runner) -> Result<Vec<Outcome>> {
        let megabytes = counted(self.engine, self.start)?.held_megabytes;
        let row = Row::new(self.title(), Figures::named(self.engine).with_memory(Some(megabytes)), Figures::default());
        Ok(vec![Outcome { row, result: Some(megabytes), target: Some(self.target_bytes as f64 / 1e6) }])
    }
}
