//! The method as a textbook gives it: short, safe and slow. The tests hold the tuned sieves to it.
//!
//! ```
//! use primeroll_arithmetic::textbook;
//!
//! let totients: Vec<_> = textbook::sieve(8..=10).iter().map(|entry| entry.totient).collect();
//! assert_eq!(totients, [4, 6, 4]);
//! assert_eq!(textbook::smooth_numbers(3, 5..=12), [6, 8, 9, 12]);
//! ```

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use primeroll_eratosthenes::primes;

/// The value of every function at one integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The Moebius function.
    pub moebius: i8,
    /// Liouville's function.
    pub liouville: i8,
    /// The number of distinct prime factors.
    pub omega: u8,
    /// The number of prime factors, with repeats.
    pub big_omega: u8,
    /// Whether no prime divides it twice.
    pub is_square_free: bool,
    /// Euler's totient.
    pub totient: u64,
    /// The number of divisors.
    pub divisor_count: u32,
    /// The sum of the divisors.
    pub divisor_sum: u128,
    /// The smallest prime factor.
    pub smallest_prime_factor: u64,
    /// The largest prime factor.
    pub largest_prime_factor: u64,
}

impl Entry {
    const AT_ONE: Self = Self {
        moebius: 1,
        liouville: 1,
        omega: 0,
        big_omega: 0,
        is_square_free: true,
        totient: 1,
        divisor_count: 1,
        divisor_sum: 1,
        smallest_prime_factor: 1,
        largest_prime_factor: 1,
    };

    /// Multiplies the integer by a power of a prime above all that it has.
    fn multiply(&mut self, prime: u64, exponent: u32) {
        if self.omega == 0 {
            self.smallest_prime_factor = prime;
        }
        self.largest_prime_factor = prime;
        self.moebius *= if exponent == 1 { -1 } else { 0 };
        self.liouville *= (-1_i8).pow(exponent);
        self.omega += 1;
        self.big_omega += exponent as u8;
        self.is_square_free &= exponent == 1;
        self.totient *= (prime - 1) * prime.pow(exponent - 1);
        self.divisor_count *= exponent + 1;
        self.divisor_sum *= (0..=exponent).map(|power| u128::from(prime).pow(power)).sum::<u128>();
    }
}

/// An entry for each integer of `range`. Each prime up to the root is divided out of its multiples.
pub fn sieve(range: RangeInclusive<u64>) -> Vec<Entry> {
    let (first, last) = (*range.start(), *range.end());
    let mut rows: Vec<(u64, Entry)> =
        range.map(|n| (n, if n == 0 { Entry::default() } else { Entry::AT_ONE })).collect();
    for prime in primes(..=last.isqrt()) {
        let offset = (prime - first % prime) % prime;
        for (rest, entry) in rows.iter_mut().skip(offset as usize).step_by(prime as usize).filter(|row| row.0 > 0) {
            let mut exponent = 0;
            while rest.is_multiple_of(prime) {
                *rest /= prime;
                exponent += 1;
            }
            entry.multiply(prime, exponent);
        }
    }
    for (rest, entry) in rows.iter_mut().filter(|row| row.0 > 1) {
        entry.multiply(*rest, 1);
    }
    rows.into_iter().map(|(_, entry)| entry).collect()
}

/// The integers of `range`, from 1, that have no prime factor above `bound`.
pub fn smooth_numbers(bound: u64, range: RangeInclusive<u64>) -> Vec<u64> {
    let entries = range.clone().zip(sieve(range));
    entries.filter(|&(n, entry)| n == 1 || (n > 1 && entry.largest_prime_factor <= bound)).map(|(n, _)| n).collect()
}
