//! Counts, sums and nth primes from zero, beside primecount and beside our own sieve.

use anyhow::{Result, ensure};

use super::comparison::{Comparison, group};
use super::format::{self, extent, short};
use super::group::{Group, Measurement};
use super::machine::{Level, LevelTargets};
use super::runner::Runner;
use super::side::{Output, Side};
use super::table::{Columns, Row};

/// pi(10^n), from n = 12.
const COUNTS: [u64; 7] = [
    37_607_912_018,
    346_065_536_839,
    3_204_941_750_802,
    29_844_570_422_669,
    279_238_341_033_925,
    2_623_557_157_654_233,
    24_739_954_287_740_860,
];

fn pi(exponent: u32) -> u64 {
    COUNTS[exponent as usize - 12]
}

fn count(exponent: u32, threads: u32) -> Side {
    Side::primeroll(&format!("count 1e{exponent} --threads {threads}"))
}

fn peer_count(exponent: u32, threads: u32) -> Side {
    Side::primecount(&format!("1e{exponent} --threads={threads}"))
}

/// The targets are for AVX-512, AVX2 and the portable level. That has one only for the long counts.
pub(super) fn speed(levels: &[Level]) -> Group {
    let at_levels = |mut comparison: Comparison, ours: Side, [avx512, avx2, portable]: [f64; 3]| {
        for level in levels {
            let best = if level.name == "avx512" { avx512 } else { avx2 };
            let target = level.target(LevelTargets { best, capped_to_avx2: avx2, portable });
            comparison = comparison.with(ours.clone().capped(&level.name), Some(target).filter(|t| t.is_finite()));
        }
        comparison
    };
    let mut comparisons = Vec::new();
    for exponent in 12..=18 {
        let targets = if exponent < 14 { [0.5, 0.6, f64::INFINITY] } else { [0.33, 0.45, 0.6] };
        let comparison = Comparison::new(format!("count to 1e{exponent}"), Some(pi(exponent)), peer_count(exponent, 1));
        comparisons.push(at_levels(comparison.quick(exponent == 14), count(exponent, 1), targets));
    }
    let on_threads = Comparison::new("count to 1e16, 2 threads", Some(pi(16)), peer_count(16, 2));
    comparisons.push(at_levels(on_threads, count(16, 2), [0.33, 0.45, f64::INFINITY]));
    for (exponent, prime) in [(12, 29_996_224_275_833), (14, 3_475_385_758_524_527)] {
        let peer = Side::primecount(&format!("1e{exponent} --nth-prime --threads=1"));
        let comparison = Comparison::new(format!("prime number 1e{exponent}"), Some(prime), peer);
        let ours = Side::primeroll(&format!("nth 1e{exponent} --threads 1"));
        comparisons.push(at_levels(comparison, ours, [0.4, 0.5, f64::INFINITY]));
    }
    let sum = Side::primeroll("sum 1e15 --threads 1").printing(Output::Other("14692398516908006398225702366"));
    comparisons
        .push(Comparison::new("sum to 1e15", Some(pi(15)), count(15, 1).named("our count")).with(sum, Some(3.0)));
    group("from-zero", comparisons)
}

/// `auto` beside each of its two methods, on widths to either side of where they cost the same.
pub(super) fn choice() -> Group {
    let mut comparisons = Vec::new();
    for (start, width_exponents) in [(10_u64.pow(12), 7..=9), (10_u64.pow(14), 8..=10), (10_u64.pow(16), 9..=11)] {
        for width in width_exponents.map(|exponent| 10_u64.pow(exponent)) {
            for task in ["count", "sum"] {
                let side = |engine| {
                    Side::primeroll(&format!("{task} {start} --dist {width} --engine {engine} --threads 1"))
                        .named(engine)
                };
                let comparison =
                    Comparison::new(format!("{task} {}", extent(start, width)), None, side("eratosthenes"))
                        .with(side("combinatorial"), None)
                        .with(side("auto"), Some(1.3))
                        .against_previous(1.3);
                comparisons.push(comparison);
            }
        }
    }
    group("choice", comparisons)
}

/// Peak resident memory, beside primecount's.
pub(super) fn memory() -> Group {
    const COLUMNS: Columns = Columns { names: &["work"], figures: &["MB", "its MB", "ratio"] };
    Group::new("from-zero-memory", &COLUMNS, vec![Memory { exponent: 16 }, Memory { exponent: 18 }])
}

struct Memory {
    exponent: u32,
}

impl Measurement for Memory {
    fn title(&self) -> String {
        format!("count to {}", short(10_u64.pow(self.exponent)))
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>> {
        let mut peaks = [None; 2];
        for (peak, side) in peaks.iter_mut().zip([count(self.exponent, 1), peer_count(self.exponent, 1)]) {
            if runner.can_run(&side) {
                let run = runner.any_run(&side)?;
                ensure!(run.answer == pi(self.exponent).to_string(), "{} gave {}", side.script, run.answer);
                *peak = run.megabytes;
            }
        }
        let result = peaks[0].zip(peaks[1]).map(|(ours, peer)| ours / peer);
        let [ours, peer] = peaks.map(|peak| peak.map(format::megabytes).unwrap_or_default());
        let cells = vec![self.title(), ours, peer, result.map(format::ratio).unwrap_or_default()];
        Ok(vec![Row { cells, result, target: Some(1.5) }])
    }
}

/// The balance and the overhead of `--split terms`.
pub(super) fn shards() -> Group {
    const COLUMNS: Columns = Columns { names: &["work", "what"], figures: &["time", "its time", "ratio"] };
    Group::new("split-terms", &COLUMNS, vec![Shards { exponent: 17, shards: 16 }])
}

struct Shards {
    exponent: u32,
    shards: u32,
}

impl Measurement for Shards {
    fn title(&self) -> String {
        format!("count to 1e{} in {} shards", self.exponent, self.shards)
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>> {
        let (directory, plain) = (tempfile::tempdir()?, count(self.exponent, 1));
        let state = format!("'{}'", directory.path().display());
        let mut times = Vec::new();
        for index in 0..self.shards {
            let script = format!("{} --split terms --shard {index}/{} --state {state}", plain.script, self.shards);
            times.push(runner.run(&Side::new("shard", script, None))?.seconds);
        }
        let (merged, whole) = (runner.run(&Side::primeroll(&format!("merge {state}")))?, runner.run(&plain)?);
        for answer in [&merged.answer, &whole.answer] {
            ensure!(*answer == pi(self.exponent).to_string(), "{} gave {answer}", self.title());
        }

        let (total, slowest) = (times.iter().sum::<f64>(), times.iter().copied().fold(0.0, f64::max));
        let row = |what: &str, time: f64, against: f64| {
            let figures = [format::duration(time), format::duration(against), format::ratio(time / against)];
            let cells = [self.title(), what.into()].into_iter().chain(figures).collect();
            Row { cells, result: Some(time / against), target: Some(1.3) }
        };
        Ok(vec![
            row("the slowest, over their mean", slowest, total / f64::from(self.shards)),
            row("all, over one run", total, whole.seconds),
        ])
    }
}
