//! Arithmetic functions and smooth numbers over ranges.

use super::comparison::{Comparison, group};
use super::format::extent;
use super::group::Group;
use super::machine::Level;
use super::memory::{Limit, Peak};
use super::peers::Peer;
use super::powers::{E9, E12, E14, E15, E18};
use super::side::{Output, Side};

/// The options of each sum, and its targets with AVX-512: from 0, and higher up.
const TARGETS: [(&str, [f64; 2]); 11] = [
    ("sum --of moebius", [8.0, 8.0]),
    ("sum --of liouville", [8.0, 8.0]),
    ("sum --of square-free", [8.0, 8.0]),
    ("sum --of omega", [10.0, 10.0]),
    ("sum --of big-omega", [10.0, 10.0]),
    ("sum --of totient", [14.0, 20.0]),
    ("sum --of divisor-count", [14.0, 20.0]),
    ("sum --of divisor-sum", [14.0, 20.0]),
    ("sum --of smallest-prime-factor", [14.0, 20.0]),
    ("sum --of largest-prime-factor", [14.0, 20.0]),
    ("count --smooth 1000", [5.0, 5.0]),
];

/// How much more the targets allow without AVX-512.
const ALLOWANCE: f64 = 1.4;

fn by_sieve(task: &str, start: u64, width: u64, threads: u32) -> Side {
    Side::primeroll(&format!("{task} {start} --dist {width} --engine eratosthenes --threads {threads}"))
}

fn peer_count(start: u64, width: u64) -> Side {
    Side::primesieve(&format!("{start} --dist={width} --threads=1"))
}

/// Sums by sieve. primesieve's count of the same integers is their measure, though it is other work.
pub(super) fn sums(levels: &[Level]) -> Group {
    const WIDTH: u64 = 2 * E9;
    let mut comparisons = Vec::new();
    for start in [0, E12, E14] {
        let mut comparison = Comparison::new(extent(start, WIDTH), None, peer_count(start, WIDTH));
        for (task, targets) in TARGETS {
            for level in levels {
                let allowance = if level.name.starts_with("avx512") { 1.0 } else { ALLOWANCE };
                let target = (targets[usize::from(start > 0)] * allowance * 10.0).round() / 10.0;
                let name = task.trim_start_matches("sum --of ").trim_start_matches("count --");
                let ours = by_sieve(task, start, WIDTH, 1).named(name).capped(&level.name).printing(Output::Own);
                comparison = comparison.with(ours, level.is_best.then_some(target));
            }
        }
        comparisons.push(comparison);
    }
    group("function-sums", comparisons)
}

/// The same sums beside PARI and Math::Prime::Util, two threads beside one, and `factorizations` beside the release's.
pub(super) fn races() -> Group {
    const WIDTH: u64 = 10_000_000;
    let mut comparisons = Vec::new();
    for (name, in_pari, in_perl) in [("moebius", "moebius", "moebius"), ("totient", "eulerphi", "euler_phi")] {
        for start in [0, E12] {
            // Both peers are fastest on pieces of 1e5 integers.
            let (first, last) = (start + 1, start + WIDTH);
            let gp = format!(
                "s = 0; forstep(k = {first}, {last}, 10^5, forfactored(n = k, k + 99999, s += {in_pari}(n))); print(s)"
            );
            let perl = format!(
                "for ($k = {first}; $k <= {last}; $k += 100000) {{ push @s, vecsum({in_perl}($k, $k + 99999)) }} print vecsum(@s)"
            );
            let ours = by_sieve(&format!("sum --of {name}"), first, WIDTH - 1, 1);
            for peer in [
                Side::new("PARI", format!("echo '{gp}' | gp --quiet --fast --stacksize 400000000"), Some(Peer::Pari)),
                Side::new("Math::Prime::Util", format!("perl -Mntheory=:all -e '{perl}'"), Some(Peer::MpuCore)),
            ] {
                let work = format!("sum {name}, {}", extent(start, WIDTH));
                comparisons.push(Comparison::new(work, None, peer).with(ours.clone(), Some(1.0)));
            }
        }
        let on = |threads| by_sieve(&format!("sum --of {name}"), E12, 2 * E9, threads);
        let work = format!("sum {name}, {}, 2 threads", extent(E12, 2 * E9));
        comparisons.push(Comparison::new(work, None, on(1).named("one thread")).with(on(2), Some(0.6)));
    }
    for start in [0, E12] {
        let ours = Side::library("factor", "blocks", start, start + 5 * WIDTH).named("primeroll");
        let work = format!("factorizations, {}", extent(start, 5 * WIDTH));
        comparisons.push(Comparison::new(work, None, ours.released()).with(ours, Some(0.6)));
    }
    group("functions", comparisons)
}

/// `auto` beside sieving and factoring, on widths to either side of where they cost the same.
pub(super) fn choice() -> Group {
    let mut comparisons = Vec::new();
    for (start, width_exponents) in [(E9, 1..=3), (E12, 2..=4), (E15, 3..=5), (E18, 4..=6)] {
        for width in width_exponents.map(|exponent| 10_u64.pow(exponent)) {
            let side = |method| Side::library("totients", method, start, start + width);
            let comparison = Comparison::new(format!("totients, {}", extent(start, width)), None, side("sieving"))
                .with(side("factoring"), None)
                .with(side("auto"), Some(1.3))
                .against_previous(1.3);
            comparisons.push(comparison);
        }
    }
    group("function-choice", comparisons)
}

pub(super) fn memory() -> Group {
    let mut peaks = Vec::new();
    for name in ["moebius", "totient", "divisor-sum"] {
        for (start, limit) in [(E12, Limit::Megabytes(16.0)), (E18, Limit::TimesPeakOf(1.0, peer_count(E18, E9)))] {
            let ours = by_sieve(&format!("sum --of {name}"), start, E9, 1);
            peaks.push(Peak { work: format!("memory to sum {name}, {}", extent(start, E9)), ours, limit });
        }
    }
    Group::new("function-memory", peaks)
}
