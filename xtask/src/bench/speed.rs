//! The timed comparisons, as data: the work, who does it, the right answer, and the target for each ratio.

use super::comparison::{Comparison, group};
use super::format::{extent, short};
use super::group::Group;
use super::machine::{Level, LevelTargets};
use super::peers::Peer;
use super::powers::{E9, E10, E12, E15, E18};
use super::side::{Output, Side};

pub(super) fn counting() -> Group {
    // The start, the width, the answer, the target, and the most threads.
    let rows = [
        (0, E9, Some(50_847_534), 0.75, 1),
        (0, E10, Some(455_052_511), 0.65, 2),
        (0, 10 * E10, Some(4_118_054_813), 0.65, 2),
        (E12, E10, Some(361_840_208), 0.7, 2),
        (E15, E10, Some(289_531_946), 0.8, 2),
        (E18, E10, Some(241_272_176), 0.8, 2),
        (u64::MAX - E10, E10, None, 0.8, 2),
        (E18, 1_000_000, Some(24_280), 0.2, 1),
    ];
    let mut comparisons = Vec::new();
    for (start, width, answer, target, most_threads) in rows {
        for threads in 1..=most_threads {
            let mut work = format!("count {}", extent(start, width));
            if threads > 1 {
                work += &format!(", {threads} threads");
            }
            let range = format!("{start} {}", start + width);
            let peer = Side::primesieve(&format!("{range} --threads={threads}"));
            let ours = Side::primeroll(&format!("count {range} --engine eratosthenes --threads {threads}"));
            let is_quick = width <= E9 || (width == E10 && start <= E12 && threads == 1);
            comparisons.push(Comparison::new(work, answer, peer).with(ours, Some(target)).quick(is_quick));
        }
    }

    let low = Side::primeroll("count 1e10 --engine eratosthenes --threads 1");
    comparisons.push(
        Comparison::new("count to 1e10, SIMD capped", Some(455_052_511), Side::primesieve("1e10 --threads=1"))
            .with(low.clone().capped("avx2"), Some(0.85))
            .with(Side::library("count", "primal", 0, E10), None)
            .with(low.capped("portable"), None)
            .against_previous(1.0),
    );
    let high = Side::primeroll("count 1e18 1e18+1e9 --engine eratosthenes --threads 1");
    comparisons.push(
        Comparison::new("count 1e9 from 1e18, SIMD capped", None, Side::primesieve("1e18 1e18+1e9 --threads=1"))
            .with(high.clone().capped("avx2"), None)
            .with(high.capped("portable"), None),
    );
    group("counting", comparisons)
}

pub(super) fn listing() -> Group {
    let iterate = |work: &str, verb: &str, start, width| {
        let side = |engine| Side::library(work, engine, start, start + width);
        Comparison::new(format!("{verb} {}", extent(start, width)), None, side("primesieve"))
            .with(side("primes"), Some(0.8))
    };
    let comparisons = vec![
        iterate("sum", "iterate", 0, E10).with(Side::library("sum", "primal", 0, E10), None).quick(true),
        iterate("sum", "iterate", E15, E9).quick(true),
        iterate("sum-down", "iterate down", E15, E9),
        Comparison::new("list to 1e9 as text", None, Side::primesieve("1e9 --print").printing(Output::Stream))
            .with(Side::primeroll("list 1e9 --engine eratosthenes --threads 1").printing(Output::Stream), Some(0.25))
            .quick(true),
    ];
    group("listing", comparisons)
}

/// The work to `iterate` over, or to `count`, 1e10 integers from `start`: libprimesieve's side, and ours to add to it.
pub(super) fn beside_library(task: &str, start: u64) -> (Comparison, Side) {
    let answer = match (task, start) {
        ("iterate", 0) => Some(2_220_822_432_581_729_238),
        ("count", E12) => Some(361_840_208),
        ("count", E15) => Some(289_531_946),
        ("count", E18) => Some(241_272_176),
        _ => None,
    };
    let side = |engine| Side::library(if task == "iterate" { "sum" } else { task }, engine, start, start + E10);
    (Comparison::new(format!("{task} {}", extent(start, E10)), answer, side("primesieve")), side("primes"))
}

/// Iterating over and counting 1e10 integers from each of `starts`. In a round, one run of the peer serves every level.
fn at_heights(name: &'static str, starts: &[u64], levels: &[Level]) -> Group {
    let mut comparisons = Vec::new();
    for task in ["iterate", "count"] {
        for &start in starts {
            let avx512 = match (task, start) {
                (_, ..=E15) | ("count", E18..) => 0.55,
                (_, ..E18) => 0.6,
                _ => 0.65,
            };
            let targets = LevelTargets { avx512, avx2: avx512 + 0.1, portable: Some(0.9) };
            let (mut comparison, ours) = beside_library(task, start);
            for level in levels {
                comparison = comparison.with(ours.clone().capped(&level.name), level.target(targets));
            }
            comparisons.push(comparison);
        }
    }
    group(name, comparisons)
}

pub(super) fn levels(levels: &[Level]) -> Group {
    at_heights("levels", &[0, E12, 40 * E12, E15, 10 * E15, E18], levels)
}

/// The heights between those of [`levels`], at the first level alone.
pub(super) fn heights(levels: &[Level]) -> Group {
    at_heights("heights", &[4 * E12, 10 * E12, 100 * E12, 400 * E12, 4 * E15, 40 * E15, 200 * E15], &levels[..1])
}

/// Counts under a memory limit, over the same with none. A limit that holds every sieving prime should cost little.
pub(super) fn limits() -> Group {
    let rows = [
        (18 * E18, 200_000_000, "256M", Some(1.5)),
        (18 * E18, 200_000_000, "32M", None),
        (E18, E9, "128M", Some(1.5)),
        (E18, E9, "16M", None),
        (E15, E9, "16M", Some(1.5)),
        (E15, E9, "1M", None),
    ];
    let comparisons = rows.map(|(start, width, limit, target)| {
        let count = format!("count {start} --dist {width} --engine eratosthenes --threads 1");
        let work = format!("count {} within {limit}", extent(start, width));
        Comparison::new(work, None, Side::primeroll(&count).named("no limit"))
            .with(Side::primeroll(&format!("{count} --memory-limit {limit}")), target)
    });
    group("limits", comparisons.into())
}

pub(super) fn first_prime_of(engine: &str) -> Side {
    Side::library("first", engine, E18, u64::MAX)
}

/// The time to the first prime, with libprimesieve as its only side so far.
pub(super) fn beside_first_prime() -> Comparison {
    Comparison::new(format!("first prime from {}", short(E18)), Some(E18 + 3), first_prime_of("primesieve"))
}

pub(super) fn first_prime(levels: &[Level]) -> Group {
    let mut comparison = beside_first_prime();
    for engine in ["primes", "incremental-eratosthenes"] {
        for level in levels {
            comparison = comparison.with(first_prime_of(engine).capped(&level.name), Some(0.005));
        }
    }
    group("first-prime", vec![comparison])
}

pub(super) fn selections() -> Group {
    let tuplets = [(2, "twins", 27_412_679, 0.5), (4, "quadruplets", 180_529, 0.2), (6, "sextuplets", 1613, 0.1)];
    let mut comparisons = Vec::new();
    for (size, name, answer, target) in tuplets {
        let peer = Side::primesieve(&format!("1e10 --count={size} --threads=1"));
        let ours = Side::primeroll(&format!("count 1e10 --tuplet {size} --engine eratosthenes --threads 1"));
        let comparison = Comparison::new(format!("{name} to 1e10"), Some(answer), peer).with(ours, Some(target));
        comparisons.push(comparison.quick(size == 2));
    }
    let peer = Side::primesieve("1e11 --threads=1");
    comparisons.push(
        Comparison::new("primes 1 mod 1000 to 1e11", Some(10_296_362), peer.printing(Output::Other("4118054813")))
            .with(Side::primeroll("count 1e11 --mod 1000 --residue 1 --engine eratosthenes --threads 1"), Some(0.02)),
    );
    group("selections", comparisons)
}

pub(super) fn engines() -> Group {
    let engine = |name: &str, start: u64, width: u64| {
        Side::primeroll(&format!("count {start} --dist {width} --engine {name} --threads 1")).named(name)
    };
    let peer = |start: u64, width: u64| Side::primesieve(&format!("{start} {} --threads=1", start + width));
    let mut every_engine = Comparison::new("count to 2e8", Some(11_078_937), peer(0, 200_000_000)).quick(true);
    for name in ["eratosthenes", "atkin", "incremental-atkin", "incremental-eratosthenes", "rolling"] {
        every_engine = every_engine.with(engine(name, 0, 200_000_000), None);
    }
    let mut comparisons = vec![every_engine];
    for start in [0, E12] {
        let count = |name| Side::library("count", name, start, start + E9);
        let sum = |name| Side::library("sum", name, start, start + E10);
        comparisons.extend([
            Comparison::new(format!("count {}", extent(start, E9)), None, peer(start, E9))
                .with(count("rolling-textbook"), None)
                .with(count("rolling"), Some(25.0))
                .against_previous(0.2),
            Comparison::new(format!("count {}", extent(start, E10)), None, peer(start, E10))
                .with(engine("atkin", start, E10), Some(2.0)),
            Comparison::new(format!("iterate {}", extent(start, E10)), None, sum("atkin"))
                .with(sum("incremental-atkin"), Some(2.0)),
            Comparison::new(format!("iterate {}", extent(start, E10)), None, sum("primes"))
                .with(sum("incremental-eratosthenes"), Some(1.5)),
        ]);
    }
    group("engines", comparisons)
}

pub(super) fn factoring() -> Group {
    let start = E12;
    let stop = E12 + 9_999_999;
    // In one call PARI 2.15 takes 2 GB and four times as long, so it gets the range in a hundred pieces.
    let program = format!("forstep(k = {start}, {stop}, 10^5, forfactored(n = k, k + 10^5 - 1, )); print(\"done\")");
    let script = format!("echo '{program}' | gp --quiet --fast --stacksize 400000000");
    let pari = Side::new("PARI", script, Some(Peer::Pari)).printing(Output::Other("done"));
    let gnu = Side::new("GNU factor", format!("seq {start} {stop} | factor"), Some(Peer::Factor));
    let command = Side::primeroll(&format!("factor --range {start} {stop} --threads 1"));
    let comparisons = vec![
        Comparison::new("factor 1e7 from 1e12", None, pari)
            .with(Side::library("factor", "blocks", start, stop).named("factorizations"), Some(0.125))
            .with(Side::library("factor", "rolling", start, stop).named("RollingFactorizations"), None),
        Comparison::new("print factors of 1e7 from 1e12", None, gnu.printing(Output::Stream))
            .with(command.printing(Output::Stream), Some(0.04)),
    ];
    group("factoring", comparisons)
}

/// On one thread, so that wall time is CPU time.
pub(super) fn jobs() -> Group {
    let count = "primeroll count 1e11 --engine eratosthenes --threads 1";
    let in_directory = |name, script: String| Side::new(name, script, None).in_new_directory();
    let shards = format!(
        "for i in $(seq 0 15); do {count} --state \"$d\" --shard $i/16 >/dev/null; done; primeroll merge \"$d\""
    );
    let comparison =
        Comparison::new("count to 1e11", Some(4_118_054_813), Side::new("one plain run", count.into(), None))
            .with(in_directory("--state", format!("{count} --state \"$d\"")), Some(1.03))
            .with(in_directory("16 shards", shards), Some(1.1));
    group("jobs", vec![comparison])
}

/// Library against library, since starting a process takes longer than the narrow rows.
pub(super) fn sweep() -> Group {
    let mut comparisons = Vec::new();
    for start in [E9, E12, E15, E18] {
        // Higher up, the counting table has the width 1e10.
        let widest = if start == E9 { 10 } else { 9 };
        for exponent in 2..=widest {
            let width = 10_u64.pow(exponent);
            let side = |engine| Side::library("count", engine, start, start + width);
            let work = format!("count {}", extent(start, width));
            comparisons.push(Comparison::new(work, None, side("primesieve")).with(side("primes"), Some(1.0)));
        }
    }
    group("sweep", comparisons)
}
