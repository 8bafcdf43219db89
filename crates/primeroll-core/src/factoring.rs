//! A number on its way to being factored, as the sieves hold it.

use crate::Factorization;
use crate::arithmetic::Divisor;

/// No `u64` has more distinct prime factors.
pub(crate) const MAX_PRIMES: usize = 15;

/// A number with some of its prime factors divided out, in ascending order.
#[derive(Clone, Copy, Debug)]
pub struct Factoring {
    pub(crate) value: u64,
    /// What has not been divided out yet.
    pub(crate) cofactor: u64,
    pub(crate) len: usize,
    pub(crate) powers: [(u32, u32); MAX_PRIMES],
}

impl Factoring {
    /// Begins `value`, which is not 0, and divides out its power of two.
    #[inline]
    pub fn new(value: u64) -> Self {
        let mut factoring = Self { value, cofactor: value, len: 0, powers: [(0, 0); MAX_PRIMES] };
        factoring.restart(value);
        factoring
    }

    /// The same, in place.
    #[inline]
    pub fn restart(&mut self, value: u64) {
        let twos = value.trailing_zeros();
        (self.value, self.cofactor, self.len, self.powers[0]) =
            (value, value >> twos, usize::from(twos > 0), (2, twos));
    }

    /// Divides out every power of an odd `u32` prime, which is known to be a factor.
    #[inline]
    pub fn divide_out(&mut self, prime: Divisor) {
        let (mut rest, mut exponent) = (prime.divide_multiple(self.cofactor), 1);
        while let Some(quotient) = prime.divide(rest) {
            (rest, exponent) = (quotient, exponent + 1);
        }
        self.powers[self.len] = (prime.value() as u32, exponent);
        (self.cofactor, self.len) = (rest, self.len + 1);
    }

    /// Finds the remaining factors, given that all up to `depth` are divided out.
    #[inline]
    pub fn complete(&mut self, depth: u32) {
        // A composite has two factors above the depth, and above 2.
        let depth = u64::from(depth.max(2));
        if self.cofactor > depth * (depth + 2) {
            crate::rho::split_cofactor(self);
        }
    }

    /// The result, once the cofactor is 1 or a prime.
    #[inline]
    pub fn finish(&self) -> Factorization {
        Factorization::new(self)
    }
}
