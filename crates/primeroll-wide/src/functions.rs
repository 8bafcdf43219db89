//! The plain functions: all primes, each with a proof.

use alloc::vec::Vec;
use core::ops::RangeBounds;

use crate::certainty::Certainty;
use crate::factoring::{self, Factorization, Factorizations};
use crate::gaps::Gap;
use crate::primality;
use crate::ranges::Primes;
use crate::search::Search;
use crate::sum::Sum;

/// The primes of `range`, ascending, or descending with `rev`. `primes(..)` needs no bound, and ends at 2^128 - 159.
///
/// The first prime comes within a millisecond or so. Later ones come from windows that double in length, and the call
/// that needs a new window does all of it, which can take seconds. On average a prime then costs about 2 microseconds
/// up to 3.3e24, 10 near 1e30 and 150 near 2^128. Memory stays below 64 MB.
///
/// Below 2^64 this is the `u64` sieve, with its speed and its memory.
///
/// ```
/// # use primeroll_wide::primes;
/// assert!(primes((1 << 64) - 60..).take(2).eq([(1 << 64) - 59, (1 << 64) + 13]));
/// assert_eq!(primes(..).next_back(), Some(u128::MAX - 158));
/// ```
pub fn primes(range: impl RangeBounds<u128>) -> Primes {
    Search::new().matches(range)
}

/// How many primes `range` holds. It sieves the range, and above 2^64 proves each, at the cost given for [`primes`].
///
/// ```
/// assert_eq!(primeroll_wide::count(1 << 64..=(1 << 64) + 1_000_000), 22_206);
/// ```
pub fn count(range: impl RangeBounds<u128>) -> u128 {
    Search::new().count(range)
}

/// The sum of the primes of `range`, which can pass `u128`. It costs as much as [`count`].
///
/// ```
/// assert_eq!(primeroll_wide::sum((1 << 64) - 60..(1 << 64) + 20).to_u128(), Some((1 << 65) - 46));
/// ```
pub fn sum(range: impl RangeBounds<u128>) -> Sum {
    Search::new().sum(range)
}

/// Each gap between the primes of `range` that is longer than all before it. Both its ends are in the range.
///
/// Above 2^64 it jumps ahead by the record so far, and proves only the primes that it lands on. So a long range takes
/// under a tenth of the time of [`count`].
///
/// ```
/// let after = 18_470_057_946_260_698_231;
/// let record = *primeroll_wide::gaps(after - 100_000..after + 100_000).last().unwrap();
/// assert_eq!((record.length, record.after), (1552, after));
/// ```
pub fn gaps(range: impl RangeBounds<u128>) -> Vec<Gap> {
    Search::new().gaps(range)
}

/// Whether `n` is prime, with a proof.
///
/// A composite takes a microsecond or two at most. A prime takes a few up to 3.3e24. Above that its proof needs
/// factors of `n - 1` and `n + 1`: about 0.3 ms on average at 128 bits, and milliseconds for the unluckiest.
///
/// ```
/// # use primeroll_wide::is_prime;
/// assert!(is_prime((1 << 127) - 1));
/// assert!(!is_prime(3_317_044_064_679_887_385_961_981)); // It passes the strong tests to 13 bases.
/// ```
pub fn is_prime(n: u128) -> bool {
    primality::is_prime(n, Certainty::Proved)
}

/// The smallest prime strictly above `n`, or `None` if it is beyond `u128`.
///
/// Tests one candidate after another, and proves the last as [`is_prime`] does. For many primes, use [`primes`].
///
/// ```
/// # use primeroll_wide::next_prime;
/// assert_eq!(next_prime(1 << 64), Some((1 << 64) + 13));
/// assert_eq!(next_prime(u128::MAX - 158), None);
/// ```
pub fn next_prime(n: u128) -> Option<u128> {
    primality::next_prime(n, Certainty::Proved)
}

/// The largest prime strictly below `n`, or `None` if `n` is at most 2. Costs as much as [`next_prime`].
///
/// ```
/// # use primeroll_wide::prev_prime;
/// assert_eq!(prev_prime(1 << 64), Some((1 << 64) - 59));
/// assert_eq!(prev_prime(2), None);
/// ```
pub fn prev_prime(n: u128) -> Option<u128> {
    primality::prev_prime(n, Certainty::Proved)
}

/// The prime factors of `n`, each with a proof, or `None` for 0.
///
/// It uses trial division, perfect powers, the rho method and then elliptic curves. The time follows the second
/// largest factor: on average under a millisecond if that has 40 bits, and 70 ms if it has 64.
///
/// ```
/// # use primeroll_wide::factor;
/// assert_eq!(factor((1 << 64) + 1).unwrap().to_string(), "274177 * 67280421310721");
/// assert!(factor(0).is_none());
/// ```
pub fn factor(n: u128) -> Option<Factorization> {
    factoring::factor(n, Certainty::Proved)
}

/// The integers of `range` in factored form, ascending. 0 is skipped.
///
/// A sieve finds the small factors, and [`factor`]'s methods finish each integer when it is asked for. That takes
/// about 10 microseconds on average just above 2^64, and 2 ms near 2^128, in under 8 MB. Below 2^64 this is the
/// `u64` sieve, with its speed and its memory.
///
/// ```
/// # use primeroll_wide::factorizations;
/// let distinct: Vec<_> = factorizations((1 << 64) - 1..).take(3).map(|f| f.factors().count()).collect();
/// assert_eq!(distinct, [7, 1, 2]);
/// ```
pub fn factorizations(range: impl RangeBounds<u128>) -> Factorizations {
    Search::new().factorizations(range)
}
