//! Counts smooth numbers, the use that the paper cites: those with no prime factor above a bound.
//!
//! By Dickman's theorem, the share of integers near x that are x^(1/u)-smooth tends to rho(u).

use primeroll_rolling::RollingFactorizations;

const START: u64 = 1_000_000_000_000;
const INTEGERS: usize = 5_000_000;

fn main() {
    // Each bound is START^(1/u), with rho(u) beside it.
    let bounds = [(1_000_000, 0.3069), (10_000, 0.0486), (1_000, 0.0049)];
    let mut counts = [0; 3];
    for f in RollingFactorizations::new(START).take(INTEGERS) {
        for (count, (bound, _)) in counts.iter_mut().zip(bounds) {
            *count += u32::from(f.largest_prime_factor() <= Some(bound));
        }
    }
    for (count, (bound, rho)) in counts.into_iter().zip(bounds) {
        println!("{bound:>7}-smooth: {count:>7}, a share of {:.4} (rho is {rho})", f64::from(count) / INTEGERS as f64);
    }
}
