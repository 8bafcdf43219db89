//! Arithmetic modulo an odd `u64` with no division: `x` is held as `x * 2^64 mod n`.
//!
//! It follows Montgomery, *Modular multiplication without trial division* (1985).

use core::hint::select_unpredictable;

use super::arithmetic::inverse_mod_word;

/// An odd modulus above 1. Every operand and result is below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Montgomery {
    modulus: u64,
    inverse: u64,
    one: u64,
}

impl Montgomery {
    #[inline]
    pub(crate) fn new(modulus: u64) -> Self {
        Self { modulus, inverse: inverse_mod_word(modulus), one: modulus.wrapping_neg() % modulus }
    }

    #[inline]
    pub(crate) fn one(self) -> u64 {
        self.one
    }

    /// The held form of the plain number `x`.
    #[inline]
    pub(crate) fn encode(self, x: u64) -> u64 {
        (u128::from(x) * u128::from(self.one) % u128::from(self.modulus)) as u64
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.modulus - b)
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(b);
        select_unpredictable(borrowed, difference.wrapping_add(self.modulus), difference)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_sub(a, b, 0)
    }

    /// `a * b - c`. The subtraction overlaps the reduction, so it adds no latency.
    #[inline]
    pub(crate) fn mul_sub(self, a: u64, b: u64, c: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus);
        self.sub(self.sub((product >> 64) as u64, c), (multiple >> 64) as u64)
    }
}
