//! Estimated times, in nanoseconds on one core of a Zen 2. They choose methods, and decide no result.

use primeroll_core::internal::float::{ln, pow};

use crate::sieve::memory::hitting_primes;

/// Any set-up, however few its primes.
const SET_UP_NS: f64 = 35_000.0;

/// Finding a sieving prime, and its first multiple.
const PRIME_NS: f64 = 6.0;

/// Placing a prime that has a multiple in the stretch, and looking for its square's.
const PLACING_NS: f64 = 12.0;

/// A hit by a prime that waits in a bucket.
const BUCKET_HIT_NS: f64 = 5.0;

/// About where the primes start to wait in buckets.
const BUCKET_PRIME_MIN: f64 = 65_536.0;

/// Factoring an integer of 0, 8, 16 and so on to 64 bits, on average.
const FACTORING_NS: [f64; 9] = [70.0, 80.0, 90.0, 150.0, 280.0, 950.0, 2000.0, 3500.0, 6500.0];

/// Making one entry of the table of smooth numbers.
pub(crate) const TABLE_ENTRY_NS: f64 = 8.0;

/// Visiting one product of the primes that are not in that table, for each 8 bytes of the integers' width.
pub(crate) const PRODUCT_NS: f64 = 20.0;

/// Writing and sorting one smooth number.
pub(crate) const SORTING_NS: f64 = 20.0;

/// Updating the count at one quotient, in the recurrence.
pub(crate) const QUOTIENT_NS: f64 = 1.9;

/// Estimating the cost of an enumeration. A sieve that takes less is not worth comparing.
pub(crate) const ESTIMATE_NS: f64 = 50_000.0;

/// About how many primes there are up to `x`.
pub(crate) fn prime_count(x: f64) -> f64 {
    x / (ln(x.max(8.0)) - 1.06)
}

/// The share of the products that a count visits. It takes the rest in runs, which grow with the bound.
pub(crate) fn counted_share(bound: u64) -> f64 {
    pow(100.0 / bound.max(100) as f64, 0.4)
}

/// The set-up for a stretch of `len` integers, with the primes up to `depth`.
pub(crate) fn set_up(len: u64, depth: u64) -> f64 {
    SET_UP_NS + PRIME_NS * prime_count(depth as f64) + PLACING_NS * hitting_primes(0, len, depth) as f64
}

/// Sieving one integer, after the set-up.
pub(crate) fn sieving(cell_bytes: usize, has_primes: bool, depth: u64) -> f64 {
    if !has_primes {
        return 0.15;
    }
    let hits_between = |low: f64, high: f64| ln(ln(high.max(low)) / ln(low));
    let dense_hits = hits_between(16.0, BUCKET_PRIME_MIN.min(depth as f64));
    (0.6 + 0.2 * cell_bytes as f64) * (0.3 + 0.6 * dense_hits)
        + BUCKET_HIT_NS * hits_between(BUCKET_PRIME_MIN, depth as f64)
}

/// Factoring one integer near `height`.
pub(crate) fn factoring(height: u64) -> f64 {
    let place = ln(height.max(1) as f64) / ln(256.0);
    let below = (place as usize).min(FACTORING_NS.len() - 2);
    FACTORING_NS[below] * pow(FACTORING_NS[below + 1] / FACTORING_NS[below], place - below as f64)
}
