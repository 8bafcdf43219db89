//! A number on its way to being factored, as the sieves hold it.

use super::factorization::{Factorization, MAX_PRIMES};
use crate::numbers::arithmetic::Divisor;

/// A number with some of its prime factors divided out, in ascending order.
#[derive(Clone, Copy, Debug)]
pub struct PartialFactorization {
    value: u64,
    /// What has not been divided out yet.
    pub(super) cofactor: u64,
    len: usize,
    powers: [(u32, u32); MAX_PRIMES],
}

impl PartialFactorization {
    /// Begins `value`, which is not 0, and divides out its power of two.
    #[inline]
    pub fn new(value: u64) -> Self {
        let mut partial = Self { value, cofactor: value, len: 0, powers: [(0, 0); MAX_PRIMES] };
        partial.restart(value);
        partial
    }

    /// Begins `value` in place of the last number, and divides out its power of two. It is not 0.
    #[inline]
    pub fn restart(&mut self, value: u64) {
        let twos = value.trailing_zeros();
        self.value = value;
        self.cofactor = value >> twos;
        self.powers[0] = (2, twos);
        self.len = usize::from(twos > 0);
    }

    /// Divides out every power of an odd `u32` prime, which is known to be a factor.
    #[inline]
    pub fn divide_out(&mut self, prime: Divisor) {
        let (mut rest, mut exponent) = (prime.divide_multiple(self.cofactor), 1);
        while let Some(quotient) = prime.divide(rest) {
            rest = quotient;
            exponent += 1;
        }
        self.powers[self.len] = (prime.value() as u32, exponent);
        self.len += 1;
        self.cofactor = rest;
    }

    /// The result, once the cofactor is 1 or a prime.
    #[inline]
    pub fn finish(&self) -> Factorization {
        Factorization::new(self.value, self.powers, self.len, self.cofactor)
    }
}
