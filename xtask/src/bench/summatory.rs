//! Sums of arithmetic functions from zero, beside primecount's count and beside our own sieve.

use super::comparison::Comparison;
use super::format::extent;
use super::from_zero::{Shards, peer_count, pi};
use super::group::Group;
use super::machine::Level;
use super::memory::{Limit, Peak};
use super::side::{Output, Side};

/// A function, the exponent of x, the sum, the exponent of primecount's x, and the targets with and without AVX-512.
const SUMS: [(&str, u32, &str, u32, [f64; 2]); 7] = [
    ("moebius", 14, "-875575", 14, [5.0, 7.0]),
    ("moebius", 15, MERTENS_1E15, 15, [6.0, 8.4]),
    ("moebius", 16, MERTENS_1E16, 16, [6.0, 8.4]),
    ("moebius", 17, "-21830254", 17, [6.0, 8.4]),
    ("liouville", 14, "-7424752", 14, [8.0, 11.0]),
    ("totient", 14, "3039635509270144893910357854", 14, [12.0, 17.0]),
    ("square-free", 18, "607927101854022750", 13, [1.0, 1.0]),
];

const MERTENS_1E15: &str = "-3216373";
const MERTENS_1E16: &str = "-3195437";
const MEMORY_MEGABYTES: f64 = 64.0;

pub(super) fn all(levels: &[Level]) -> Group {
    let mut group = Group::new("summatory", speed(levels).chain([threads()]).chain(choice()).collect());
    let (job, answer) = (sum("moebius", 16, 1), MERTENS_1E16.into());
    group.measurements.push(Box::new(Shards { work: "moebius to 1e16", job, answer, shards: 16 }));
    let (work, ours) =
        ("memory of moebius to 1e16".into(), sum("moebius", 16, 1).printing(Output::Other(MERTENS_1E16)));
    group.measurements.push(Box::new(Peak { work, ours, limit: Limit::Megabytes(MEMORY_MEGABYTES) }));
    group
}

fn sum(function: &str, exponent: u32, threads: u32) -> Side {
    Side::primeroll(&format!("sum 1e{exponent} --of {function} --threads {threads}"))
}

fn speed(levels: &[Level]) -> impl Iterator<Item = Comparison> {
    let has_avx512 = levels.iter().any(|level| level.name == "avx512");
    SUMS.into_iter().map(move |(function, exponent, answer, peer_exponent, [avx512, avx2])| {
        let work = format!("{function} to 1e{exponent}, over pi(1e{peer_exponent})");
        let ours = sum(function, exponent, 1).printing(Output::Other(answer));
        Comparison::new(work, Some(pi(peer_exponent)), peer_count(peer_exponent, 1))
            .with(ours, Some(if has_avx512 { avx512 } else { avx2 }))
    })
}

fn threads() -> Comparison {
    let side = |threads, name| sum("moebius", 15, threads).named(name).printing(Output::Other(MERTENS_1E15));
    Comparison::new("moebius to 1e15, 2 threads", None, side(1, "one thread")).with(side(2, "two threads"), Some(0.6))
}

/// `auto` beside each of its two methods, on widths to either side of where they cost the same.
fn choice() -> impl Iterator<Item = Comparison> {
    let rows = [("moebius", 13, 7..=9), ("totient", 12, 7..=9), ("square-free", 18, 7..=9), ("divisor-sum", 16, 6..=8)];
    rows.into_iter().flat_map(|(function, exponent, width_exponents)| {
        width_exponents.map(move |width_exponent| {
            let (start, width) = (10_u64.pow(exponent), 10_u64.pow(width_exponent));
            let side = |engine| {
                Side::primeroll(&format!("sum {start} --dist {width} --of {function} --engine {engine} --threads 1"))
                    .named(engine)
            };
            Comparison::new(format!("{function} {}", extent(start, width)), None, side("eratosthenes"))
                .with(side("combinatorial"), None)
                .with(side("auto"), Some(1.3))
                .against_previous(1.3)
        })
    })
}
