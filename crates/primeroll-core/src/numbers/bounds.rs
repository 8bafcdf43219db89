//! Bounds on how many primes there are, and on where the nth one lies.
//!
//! The inequalities are Dusart's, Rosser and Schoenfeld's, and Montgomery and Vaughan's. The sweeps in
//! `primeroll-eratosthenes/tests/bounds.rs` check each at every prime, from 0 to well past its threshold.

use core::ops::RangeInclusive;

use super::float::ln;
use super::span::Span;
use super::wheel::SMALL_PRIMES;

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
    let log = ln(x as f64);
    let estimate = |first: f64, second: f64| x as f64 / log * (1.0 + (first + second / log) / log);
    let lower = match x {
        ..599 => estimate(0.0, 0.0),
        599..88_789 => estimate(1.0, 0.0),
        _ => estimate(1.0, 2.0),
    };
    // The last is published as holding from 2,953,652,287, but it fails there and at the next 14 integers.
    let upper = match x {
        ..355_991 => estimate(1.2762, 0.0),
        355_991..2_953_652_302 => estimate(1.0, 2.51),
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
    if n == 0 || n > PRIME_COUNT_U64 {
        return None;
    }
    let earliest = first_reaching(n, |x| *prime_count_bounds(x).end());
    let latest = first_reaching(n, |x| *prime_count_bounds(x).start());
    Some(earliest..=latest)
}

/// An `x` at which `bound` is at least `n`, while at `x - 1` it is not. So the bound need not be monotonic.
fn first_reaching(n: u64, bound: impl Fn(u64) -> u64) -> u64 {
    let (mut below, mut reached) = (0, LAST_PRIME_U64);
    while reached - below > 1 {
        let middle = below.midpoint(reached);
        if bound(middle) < n {
            below = middle;
        } else {
            reached = middle;
        }
    }
    reached
}

/// Close bounds on the number of primes in `span`. They may size and steer work, but must not decide a result.
pub fn span_count_bounds(span: Span) -> RangeInclusive<u64> {
    let before = prime_count_bounds(span.first.saturating_sub(1));
    let through = prime_count_bounds(span.last);
    let upper = through.end().saturating_sub(*before.start()).min(brun_titchmarsh(span));
    through.start().saturating_sub(*before.end())..=upper
}

/// A loose bound on the number of primes in `span`, and the only one that may decide a result.
///
/// It takes only inequalities whose slack grows with the height, so a sweep meets their closest approach.
pub fn most_primes(span: Span) -> u64 {
    let ratio = |x: u64| x as f64 / ln(x as f64);
    let before = if span.first > 17 { ratio(span.first - 1) as u64 } else { 0 };
    let through = (1.255_06 * ratio(span.last.max(2))) as u64;
    through.min(PRIME_COUNT_U64).saturating_sub(before).min(brun_titchmarsh(span))
}

/// The Brun-Titchmarsh inequality, which is the better bound on a narrow span.
fn brun_titchmarsh(span: Span) -> u64 {
    let len = span.len().max(2) as f64;
    span.len().min((2.0 * len / ln(len)) as u64)
}
