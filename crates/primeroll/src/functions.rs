//! The free functions, which take the default options and cannot fail.

use std::ops::RangeBounds;

use crate::sieve::Sieve;

/// How many primes `range` holds, counted on all cores.
///
/// The time follows the range's width: about a tenth of a second of one core for each billion integers at first,
/// rising to one second near 2^64.
///
/// ```
/// assert_eq!(primeroll::count(..=100), 25);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    let range = (range.start_bound().cloned(), range.end_bound().cloned());
    // The defaults can only fail for want of threads.
    Sieve::new().count(range).unwrap_or_else(|_| primeroll_eratosthenes::count(range))
}

/// The `n`th prime, counting 2 as the first. `None` for 0, and at once beyond the last `u64` prime.
///
/// Costs as much as [`count`] up to that prime.
///
/// ```
/// assert_eq!(primeroll::nth_prime(1), Some(2));
/// assert_eq!(primeroll::nth_prime(25), Some(97));
/// assert_eq!(primeroll::nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    Sieve::new().nth(n, 0).or_else(|_| Sieve::new().threads(1).nth(n, 0)).ok().flatten()
}
