//! The free functions, which take the default options and cannot fail.

use std::ops::RangeBounds;

use crate::engines::{Engine, Function, MIN_MEMORY};
use crate::error::Error;
use crate::sieve::Sieve;
use crate::tasks::FunctionSum;

/// How many primes `range` holds, counted on all cores.
///
/// A narrow range is sieved, in about a tenth of a second of one core for each billion integers at first, rising to
/// one second near 2^64. A wide one is counted from zero, in milliseconds at 1e12, seconds at 1e16 and minutes near 2^64.
///
/// ```
/// assert_eq!(primeroll::count(..=100), 25);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    let range = (range.start_bound().cloned(), range.end_bound().cloned());
    with_defaults(|sieve| sieve.count(range))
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
    with_defaults(|sieve| sieve.nth(n, 0))
}

/// Mertens's function: the sum of the Moebius function from 1 to `x`, on all cores.
///
/// One core takes milliseconds at 1e11, seconds at 1e15 and minutes at 1e18.
///
/// ```
/// assert_eq!(primeroll::mertens(1_000_000_000), -222);
/// ```
pub fn mertens(x: u64) -> i64 {
    // It fails only if next to no memory is free, and then one thread does it without asking.
    let Ok(sum) = Sieve::new().reduce(&FunctionSum(Function::Moebius), ..=u128::from(x)) else {
        return primeroll_summatory::mertens(x);
    };
    sum.to_i128().and_then(|sum| sum.try_into().ok()).expect("under half of u64 has either sign of mu")
}

/// Whether each of `numbers` is prime. The tests of several overlap, which takes about half the time of one by one.
///
/// ```
/// assert_eq!(primeroll::are_prime(&[1, 2, 91, 97]), [false, true, false, true]);
/// ```
pub fn are_prime(numbers: &[u64]) -> Vec<bool> {
    let mut answers = vec![false; numbers.len()];
    primeroll_core::internal::are_prime(numbers, &mut answers);
    answers
}

/// Runs `task` with the default options. They fail only if next to no memory is free, and then it sieves with the least.
fn with_defaults<T>(task: impl Fn(Sieve) -> Result<T, Error>) -> T {
    match task(Sieve::new()) {
        Ok(result) => result,
        Err(_) => task(Sieve::new().engine(Engine::Eratosthenes).memory_limit(MIN_MEMORY))
            .expect("Eratosthenes is never refused the least memory"),
    }
}
