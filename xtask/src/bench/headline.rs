//! The rows of the README's table, at the machine's own SIMD level.

use super::comparison::group;
use super::group::Group;
use super::powers::{E12, E18};
use super::{from_zero, python, speed, wide};

pub(super) fn speed() -> Group {
    let mut comparisons = vec![from_zero::beside_primecount(16).with(from_zero::count(16, 1), None)];
    for (task, start) in [("count", E12), ("count", E18), ("iterate", 0), ("iterate", E12), ("iterate", E18)] {
        let (comparison, ours) = speed::beside_library(task, start);
        comparisons.push(comparison.with(ours, None));
    }
    comparisons.push(speed::beside_first_prime().with(speed::first_prime_of("primes"), None));
    comparisons.extend([wide::PROVED_FROM_1E30.comparison(), python::ARRAY.comparison()]);
    group("headline", comparisons)
}
