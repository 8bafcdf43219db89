//! The work above 2^64, beside PARI and Math::Prime::Util::GMP. It is done by `benches/src/bin/wide.rs`.

use super::comparison::{Comparison, group};
use super::group::Group;
use super::peers::Peer;
use super::side::{Output, Side};

/// A row's title, its work in `wide.rs`, the peer, and the target.
pub(super) struct Race(&'static str, &'static str, Peer, f64);

pub(super) const PROVED_FROM_1E30: Race = Race("proved primes, 1e7 from 1e30", "proved-1e30", Peer::Pari, 0.5);

impl Race {
    pub(super) fn comparison(&self) -> Comparison {
        let &Self(title, work, peer, target) = self;
        let name = if peer == Peer::Pari { "PARI" } else { "MPU" };
        let theirs = Side::new(name, format!("wide {work} {name}"), Some(peer));
        let ours = Side::new("primeroll", format!("wide {work} primeroll"), None);
        Comparison::new(title, None, theirs).with(ours, Some(target))
    }
}

pub(super) fn speed() -> Group {
    use Peer::{Mpu, Pari};
    let races = [
        Race("proved primes, 1e7 from 1e20", "proved-1e20", Mpu, 0.3),
        Race("proved primes, 1e7 from 1e24", "proved-1e24", Mpu, 0.3),
        PROVED_FROM_1E30,
        Race("probable primes, 1e7 from 1e20", "probable-1e20", Mpu, 0.2),
        Race("probable primes, 1e7 from 1e30", "probable-1e30", Mpu, 0.2),
        Race("probable primes, the last 1e7", "probable-top", Mpu, 0.2),
        Race("proved twins, 1e8 from 1e20", "twins", Mpu, 0.2),
        Race("proved sextuplets, 1e11 from 1e20", "sextuplets", Mpu, 0.2),
        Race("prove 2000 primes of 100 bits", "prove-100", Pari, 0.15),
        Race("prove 1000 primes of 128 bits", "prove-128", Pari, 0.15),
        Race("factor 1000 integers of 128 bits", "factor-random", Pari, 1.0),
        Race("factor 2000 products of two 40-bit primes", "factor-40x40", Pari, 0.4),
        Race("factor 50 products of two 64-bit primes", "factor-64x64", Mpu, 0.5),
    ];
    let mut comparisons: Vec<Comparison> = races.iter().map(Race::comparison).collect();
    let range = "2e19 --dist 1e10 --threads 1";
    let count = Side::primeroll(&format!("count {range}")).named("our count");
    let gaps = Side::new("primeroll", format!("primeroll gaps {range} >/dev/null && echo done"), None);
    comparisons.push(
        Comparison::new("gaps, 1e10 from 2e19", None, count).with(gaps.printing(Output::Other("done")), Some(0.2)),
    );
    group("wide", comparisons)
}
