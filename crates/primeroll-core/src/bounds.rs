//! Proven bounds on how many primes there are, and on where the nth one lies.
//!
//! The inequalities are Dusart's, Rosser and Schoenfeld's, and Montgomery and Vaughan's. Their slack is far above
//! the rounding error of `f64`.

use std::ops::RangeInclusive;

use crate::span::Span;
use crate::wheel::SMALL_PRIMES;

/// How many primes fit in a `u64`.
pub const PRIME_COUNT_U64: u64 = 425_656_284_035_217_743;

const LAST_PRIME_U64: u64 = u64::MAX - 58;

/// Bounds on pi(x), the number of primes up to `x`, in constant time. From 1e6 up they are within 0.2% of each other.
///
/// ```
/// # use primeroll_core::prime_count_bounds;
/// assert!(prime_count_bounds(1_000_000_000).contains(&50_847_534));
/// assert_eq!(prime_count_bounds(100), 25..=25);
/// ```
pub fn prime_count_bounds(x: u64) -> RangeInclusive<u64> {
    let known = SMALL_PRIMES.partition_point(|&prime| u64::from(prime) <= x);
    if known < SMALL_PRIMES.len() {
        return known as u64..=known as u64;
    }
    let log = (x as f64).ln();
    let estimate = |first: f64, second: f64| x as f64 / log * (1.0 + (first + second / log) / log);
    let lower = match x {
        ..599 => estimate(0.0, 0.0),
        599..88_789 => estimate(1.0, 0.0),
        _ => estimate(1.0, 2.0),
    };
    let upper = match x {
        ..355_991 => estimate(1.2762, 0.0),
        355_991..2_953_652_287 => estimate(1.0, 2.51),
        _ => estimate(1.0, 2.334),
    };
    (lower as u64).max(known as u64)..=(upper as u64).min(PRIME_COUNT_U64)
}

/// Bounds on the `n`th prime, counting 2 as the first. `None` for 0, and beyond the last `u64` prime.
///
/// Takes about a microsecond.
///
/// ```
/// # use primeroll_core::nth_prime_bounds;
/// assert!(nth_prime_bounds(1_000_000).unwrap().contains(&15_485_863));
/// assert_eq!(nth_prime_bounds(u64::MAX), None);
/// ```
pub fn nth_prime_bounds(n: u64) -> Option<RangeInclusive<u64>> {
    // Bisection keeps one end where the bound is below n and one where it is not, so it need not be monotonic.
    let reaches_n = |bound: fn(RangeInclusive<u64>) -> u64| {
        let (mut below, mut reached) = (0, LAST_PRIME_U64);
        while reached - below > 1 {
            let middle = below.midpoint(reached);
            *(if bound(prime_count_bounds(middle)) < n { &mut below } else { &mut reached }) = middle;
        }
        reached
    };
    (1..=PRIME_COUNT_U64).contains(&n).then(|| reaches_n(|count| *count.end())..=reaches_n(|count| *count.start()))
}

/// Bounds on the number of primes in `span`.
pub fn span_count_bounds(span: Span) -> RangeInclusive<u64> {
    let (before, through) = (prime_count_bounds(span.first.saturating_sub(1)), prime_count_bounds(span.last));
    // The Brun-Titchmarsh inequality is the better bound on a narrow span.
    let len = span.len().max(2) as f64;
    let upper = (through.end() - before.start().min(through.end())).min((2.0 * len / len.ln()) as u64);
    through.start().saturating_sub(*before.end())..=upper.min(span.len())
}

/// An upper bound on the sum of 1/p over the primes with `above < p <= through`, where `above` is at least 286.
pub fn reciprocal_sum_bound(above: u64, through: u64) -> f64 {
    if through <= above {
        return 0.0;
    }
    let (low, high) = ((above as f64).ln(), (through as f64).ln());
    (high / low).ln() + 1.0 / (low * low)
}
