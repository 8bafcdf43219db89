//! Exact integer arithmetic: roots, greatest common divisors and inverses.

use super::float::sqrt;

/// Adding this to a float of magnitude below 2^51 rounds it, and leaves the integer in the low bits.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Multiplying by this divides a multiple of 15 exactly, modulo 2^32.
pub const FIFTEENTH: u32 = inverse_mod_word(15) as u32;

/// The largest `r` with `r * r <= n`.
#[inline]
pub fn floor_sqrt(n: u64) -> u64 {
    // The float root is off by one at most, and only ever too large.
    let root = (sqrt(n as f64) as u64).min(u32::MAX.into());
    root - u64::from(root * root > n)
}

/// The greatest common divisor, with `gcd(0, n) == n`.
pub const fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The inverse of an odd number modulo 2^64. Multiplying a multiple of `odd` by it divides exactly.
#[inline]
pub const fn inverse_mod_word(odd: u64) -> u64 {
    refine_inverse(odd, odd.wrapping_mul(3) ^ 2, 5)
}

/// The inverse of an odd number modulo 2^64, from one whose low `bits` are right. Each Newton step doubles those.
#[inline]
const fn refine_inverse(odd: u64, mut inverse: u64, mut bits: u32) -> u64 {
    while bits < u64::BITS {
        inverse = inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// An odd divisor, prepared so that testing and dividing take only multiplications.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    value: u64,
    inverse: u64,
}

impl Divisor {
    /// Prepares `odd`, which takes no division either.
    #[inline]
    pub const fn new(odd: u64) -> Self {
        Self { value: odd, inverse: inverse_mod_word(odd) }
    }

    /// The low bits of the inverse, from which [`from_hint`](Self::from_hint) prepares the divisor again.
    #[inline]
    pub fn hint(self) -> u16 {
        self.inverse as u16
    }

    /// Prepares `odd` in half the time, given its [`hint`](Self::hint).
    #[inline]
    pub fn from_hint(odd: u64, hint: u16) -> Self {
        Self { value: odd, inverse: refine_inverse(odd, hint.into(), u16::BITS) }
    }

    /// The divisor itself.
    #[inline]
    pub fn value(self) -> u64 {
        self.value
    }

    /// The quotient, if the division leaves no remainder.
    #[inline]
    pub fn divide(self, n: u64) -> Option<u64> {
        // Multiplying back always gives `n` modulo 2^64, so it gives `n` itself just when it does not overflow.
        let quotient = self.divide_multiple(n);
        quotient.checked_mul(self.value).map(|_| quotient)
    }

    /// The quotient of a number that is known to be a multiple.
    #[inline]
    pub fn divide_multiple(self, n: u64) -> u64 {
        n.wrapping_mul(self.inverse)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_exact_beside_squares() {
        let small = 1..5000;
        let beyond_float_precision = (26..32).flat_map(|bits| (1 << bits) - 500..(1 << bits) + 500);
        for root in small.chain(beyond_float_precision).chain((1 << 32) - 5000..1_u64 << 32) {
            for n in [root * root - 1, root * root, root * root + 1, root * root + 2 * root] {
                assert_eq!(floor_sqrt(n), n.isqrt(), "{n}");
            }
        }
    }

    #[test]
    fn divisors_divide_only_multiples() {
        for odd in [3, 7, 641, u32::MAX.into(), u64::MAX] {
            for n in (0..2000).chain(u64::MAX - 2000..=u64::MAX) {
                for divisor in [Divisor::new(odd), Divisor::from_hint(odd, Divisor::new(odd).hint())] {
                    assert_eq!(divisor.divide(n), (n % odd == 0).then_some(n / odd));
                }
            }
        }
    }
}
