//! Shows the trade between the wheels: a larger one visits fewer lattice points, and takes longer all the same.

use std::time::Instant;

use primeroll_atkin::{AtkinSieve, SegmentSieve, Wheel};

fn main() {
    for wheel in [Wheel::Mod60, Wheel::Mod420, Wheel::Mod4620] {
        let (mut sieve, began) = (AtkinSieve::default().with_wheel(wheel), Instant::now());
        let primes = sieve.count(..1_000_000_000);
        println!("{:>4}: {primes} primes, {} points, {:.2?}", wheel.modulus(), sieve.lattice_points(), began.elapsed());
    }
}
