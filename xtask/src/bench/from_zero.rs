//! Counts, sums and nth primes from zero, beside primecount and beside our own sieve.

use anyhow::{Result, ensure};

use super::comparison::{Comparison, group};
use super::format::extent;
use super::group::{Group, Measurement};
use super::machine::{Level, LevelTargets};
use super::memory::{Limit, Peak};
use super::row::{Figures, Outcome, Row};
use super::runner::Runner;
use super::side::{Output, Side};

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

pub(super) fn pi(exponent: u32) -> u64 {
    COUNTS[exponent as usize - 12]
}

pub(super) fn count(exponent: u32, threads: u32) -> Side {
    Side::primeroll(&format!("count 1e{exponent} --threads {threads}"))
}

pub(super) fn peer_count(exponent: u32, threads: u32) -> Side {
    Side::primecount(&format!("1e{exponent} --threads={threads}"))
}

/// The count to 10^`exponent` on one thread, with primecount as its only side so far.
pub(super) fn beside_primecount(exponent: u32) -> Comparison {
    Comparison::new(format!("count to 1e{exponent}"), Some(pi(exponent)), peer_count(exponent, 1))
}

pub(super) fn speed(levels: &[Level]) -> Group {
    let at_levels = |mut comparison: Comparison, ours: Side, targets: LevelTargets| {
        for level in levels {
            comparison = comparison.with(ours.clone().capped(&level.name), level.target(targets));
        }
        comparison
    };
    let targets = |avx512, avx2| LevelTargets { avx512, avx2, portable: None };
    let mut comparisons = Vec::new();
    for exponent in 12..=18 {
        let targets = if exponent == 12 { targets(0.5, 0.6) } else { targets(0.4, 0.45) };
        comparisons.push(at_levels(beside_primecount(exponent).quick(exponent == 14), count(exponent, 1), targets));
    }
    let on_threads = Comparison::new("count to 1e16, 2 threads", Some(pi(16)), peer_count(16, 2));
    comparisons.push(at_levels(on_threads, count(16, 2), targets(0.4, 0.45)));
    for (exponent, prime) in [(12, 29_996_224_275_833), (14, 3_475_385_758_524_527)] {
        let peer = Side::primecount(&format!("1e{exponent} --nth-prime --threads=1"));
        let comparison = Comparison::new(format!("prime number 1e{exponent}"), Some(prime), peer);
        let ours = Side::primeroll(&format!("nth 1e{exponent} --threads 1"));
        comparisons.push(at_levels(comparison, ours, targets(0.4, 0.5)));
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
    let peak = |exponent, answer| Peak {
        work: format!("memory of a count to 1e{exponent}"),
        ours: count(exponent, 1).printing(Output::Other(answer)),
        limit: Limit::TimesPeakOf(1.5, peer_count(exponent, 1)),
    };
    Group::new("from-zero-memory", vec![peak(16, "279238341033925"), peak(18, "24739954287740860")])
}

/// The balance and the overhead of `--split terms`.
pub(super) fn shards() -> Group {
    Group::new(
        "split-terms",
        vec![Shards { work: "count to 1e17", job: count(17, 1), answer: pi(17).to_string(), shards: 16 }],
    )
}

/// A job split by terms, beside one run of it.
pub(super) struct Shards {
    pub(super) work: &'static str,
    pub(super) job: Side,
    pub(super) answer: String,
    pub(super) shards: u32,
}

impl Measurement for Shards {
    fn title(&self) -> String {
        format!("{} in {} shards", self.work, self.shards)
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        let (directory, plain) = (tempfile::tempdir()?, &self.job);
        let state = format!("'{}'", directory.path().display());
        let mut times = Vec::new();
        for index in 0..self.shards {
            let script = format!("{} --split terms --shard {index}/{} --state {state}", plain.script, self.shards);
            times.push(runner.run(&Side::new("shard", script, None))?.seconds);
        }
        let (merged, whole) = (runner.run(&Side::primeroll(&format!("merge {state}")))?, runner.run(plain)?);
        for answer in [&merged.answer, &whole.answer] {
            ensure!(*answer == self.answer, "{} gave {answer}", self.title());
        }

        let (total, slowest) = (times.iter().sum::<f64>(), times.iter().copied().fold(0.0, f64::max));
        let outcome = |(name, time): (&str, f64), (against, its_time): (&str, f64)| {
            let [program, against] =
                [(name, time), (against, its_time)].map(|(name, time)| Figures::named(name).with_time(Some(time)));
            Outcome::of_ratio(Row::new(self.title(), program, against), Some(time / its_time), Some(1.3))
        };
        Ok(vec![
            outcome(("the slowest", slowest), ("their mean", total / f64::from(self.shards))),
            outcome(("all", total), ("one run", whole.seconds)),
        ])
    }
}
