//! The method of Meissel and Lehmer as books give it: short, slow and plainly right. It is the oracle in tests.
//!
//! With a = pi(x^(1/3)), an integer up to x that none of the first a primes divides is 1, a prime, or a product of two
//! primes. Legendre's recurrence counts them all, and a table of primes up to x^(2/3) counts the products.

use alloc::vec;
use alloc::vec::Vec;

/// How many primes there are up to and including `x`. It holds those up to x^(2/3), and takes seconds at 1e11.
///
/// ```
/// assert_eq!(primeroll_combinatorial::textbook::prime_pi(1_000_000), 78_498);
/// ```
pub fn prime_pi(x: u64) -> u64 {
    meissel_lehmer(x, |_| 1, |t| t) as u64
}

/// The sum of the primes up to and including `x`, at the same cost.
///
/// ```
/// assert_eq!(primeroll_combinatorial::textbook::prime_sum(100), 1060);
/// ```
pub fn prime_sum(x: u64) -> u128 {
    meissel_lehmer(x, |n| n, |t| t * (t + 1) / 2)
}

/// The sum of a completely multiplicative `weight` over the primes. `up_to` is its sum over all integers from 1.
fn meissel_lehmer(x: u64, weight: fn(u128) -> u128, up_to: fn(u128) -> u128) -> u128 {
    if x < 2 {
        return 0;
    }
    let y = (1..).take_while(|&n| n * n <= x / n).last().unwrap_or(1);
    let primes: Vec<u128> = primeroll_eratosthenes::primes(..=x / y).map(u128::from).collect();
    let mut totals = vec![0];
    for (index, &prime) in primes.iter().enumerate() {
        totals.push(totals[index] + weight(prime));
    }
    let pi = |t: u128| primes.partition_point(|&prime| prime <= t);

    let (x, a) = (u128::from(x), pi(y.into()));
    let products: u128 = (a..pi(x.isqrt())).map(|b| weight(primes[b]) * (totals[pi(x / primes[b])] - totals[b])).sum();
    phi(x, &primes[..a], weight, up_to) - 1 - products + totals[a]
}

/// The weight of the integers from 1 to `t` that none of `primes` divides. Each other one has a least factor there.
fn phi(t: u128, primes: &[u128], weight: fn(u128) -> u128, up_to: fn(u128) -> u128) -> u128 {
    let mut sum = up_to(t);
    for (b, &prime) in primes.iter().enumerate().take_while(|&(_, &prime)| prime <= t) {
        let cofactors = if prime * prime > t { 1 } else { phi(t / prime, &primes[..b], weight, up_to) };
        sum -= weight(prime) * cofactors;
    }
    sum
}
