//! The work above 2^64, beside PARI and Math::Prime::Util::GMP. It is done by `benches/src/bin/wide.rs`.

use super::comparison::{Comparison, group};
use super::group::Group;
use super::peers::Peer;
use super::side::{Output, Side};

pub(super) fn speed() -> Group {
    use Peer::{Mpu, Pari};
    let rows = [
        ("proved primes, 1e7 from 1e20", "proved-1e20", Mpu, 0.3),
        ("proved primes, 1e7 from 1e24", "proved-1e24", Mpu, 0.3),
        ("proved primes, 1e7 from 1e30", "proved-1e30", Pari, 0.5),
        ("probable primes, 1e7 from 1e20", "probable-1e20", Mpu, 0.2),
        ("probable primes, 1e7 from 1e30", "probable-1e30", Mpu, 0.2),
        ("probable primes, the last 1e7", "probable-top", Mpu, 0.2),
        ("proved twins, 1e8 from 1e20", "twins", Mpu, 0.2),
        ("proved sextuplets, 1e11 from 1e20", "sextuplets", Mpu, 0.2),
        ("prove 2000 primes of 100 bits", "prove-100", Pari, 0.15),
        ("prove 1000 primes of 128 bits", "prove-128", Pari, 0.15),
        ("factor 1000 integers of 128 bits", "factor-random", Pari, 1.0),
        ("factor 2000 products of two 40-bit primes", "factor-40x40", Pari, 0.4),
        ("factor 50 products of two 64-bit primes", "factor-64x64", Mpu, 0.5),
    ];
    let mut comparisons = Vec::new();
    for (title, work, peer, target) in rows {
        let name = if peer == Pari { "PARI" } else { "MPU" };
        let theirs = Side::new(name, format!("wide {work} {name}"), Some(peer));
        let ours = Side::new("primeroll", format!("wide {work} primeroll"), None);
        comparisons.push(Comparison::new(title, None, theirs).with(ours, Some(target)));
    }
    let range = "2e19 --dist 1e10 --threads 1";
    let count = Side::primeroll(&format!("count {range}")).named("our count");
    let gaps = Side::new("primeroll", format!("primeroll gaps {range} >/dev/null && echo done"), None);
    comparisons.push(
        Comparison::new("gaps, 1e10 from 2e19", None, count).with(gaps.printing(Output::Other("done")), Some(0.2)),
    );
    group("wide", comparisons)
}
