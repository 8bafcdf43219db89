//! Questions about one number.

use crate::arguments::{Out, answer};
use crate::status::{Failure, Status};

/// The product of the first 16 primes passes 2^64.
const MOST_FACTORS: usize = 15;

/// `primeroll_factors`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Factors {
    /// The distinct prime factors, ascending.
    pub primes: [u64; MOST_FACTORS],
    /// The exponent of each prime.
    pub exponents: [u32; MOST_FACTORS],
    /// How many primes there are.
    pub count: u32,
}

/// Calls [`primeroll::is_prime`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_is_prime(n: u64) -> bool {
    primeroll::is_prime(n)
}

/// Calls [`primeroll::next_prime`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_next_prime(n: u64, prime: Out<'_, u64>) -> Status {
    answer(prime, "prime", || primeroll::next_prime(n).ok_or_else(Failure::past_last_prime))
}

/// Calls [`primeroll::prev_prime`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_prev_prime(n: u64, prime: Out<'_, u64>) -> Status {
    answer(prime, "prime", || primeroll::prev_prime(n).ok_or_else(Failure::before_first_prime))
}

/// Calls [`primeroll::factor`].
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_factor(n: u64, factors: Out<'_, Factors>) -> Status {
    answer(factors, "factors", || {
        let factored = primeroll::factor(n).ok_or_else(|| Failure::invalid("0 has no factorization"))?;
        let mut factors = Factors::default();
        for (index, (prime, exponent)) in factored.factors().enumerate() {
            factors.primes[index] = prime;
            factors.exponents[index] = exponent;
            factors.count += 1;
        }
        Ok(factors)
    })
}
