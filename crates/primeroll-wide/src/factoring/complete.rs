//! Factoring one number to the end: its small primes, then attempts on what is left until every part is prime.

use super::factorization::Factorization;
use crate::arithmetic::{TRIAL_DEPTH, small_factors};
use crate::certainty::Certainty;
use crate::primality::confirm;
use crate::splitting::Splitter;

/// `None` for 0.
pub(crate) fn factor(n: u128, certainty: Certainty) -> Option<Factorization> {
    match u64::try_from(n) {
        Ok(word) => primeroll_core::factor(word).map(Factorization::from),
        Err(_) => Some(complete(n, small_factors(n, TRIAL_DEPTH), TRIAL_DEPTH, certainty)),
    }
}

/// Factors `n`, which is not 0, given all its odd prime factors up to `depth`.
pub(super) fn complete(
    n: u128,
    small_factors: impl Iterator<Item = u32>,
    depth: u32,
    certainty: Certainty,
) -> Factorization {
    let mut partial = Partial { found: Factorization::default(), rest: n };
    for prime in core::iter::once(2).chain(small_factors) {
        partial.divide_out(prime.into());
    }
    // What has no factor up to its root is prime.
    let is_too_small_to_split = |part: u128| part <= u128::from(depth).pow(2);
    let mut splitter = Splitter::new(partial.rest);
    while partial.rest > 1 {
        match splitter.take_probable_prime() {
            Some(part) if is_too_small_to_split(part) || confirm(part, certainty) => partial.divide_out(part),
            Some(part) => splitter.add_composite(part),
            None => splitter.attempt(),
        }
    }
    partial.found
}

/// A number as `found * rest`.
struct Partial {
    found: Factorization,
    rest: u128,
}

impl Partial {
    /// Moves every power of `prime` out of the rest. There may be none.
    fn divide_out(&mut self, prime: u128) {
        let mut exponent = 0;
        while self.rest.is_multiple_of(prime) {
            self.rest /= prime;
            exponent += 1;
        }
        if exponent > 0 {
            self.found.include(prime, exponent);
        }
    }
}
