//! Arithmetic modulo an odd `u128` with no division: `x` is held as `x * 2^128 mod n`.
//!
//! Everything is inlined, so that `Simd::run` can compile a caller with the multiplication that spares the flags.
//!
//! It follows Montgomery, *Modular multiplication without trial division* (1985).

use core::hint::select_unpredictable;

use primeroll_core::internal::inverse_mod_word;

/// An odd modulus above 1. Every operand and result is below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Montgomery {
    modulus: u128,
    /// Of the modulus, modulo 2^128.
    inverse: u128,
    one: u128,
}

/// The low and the high half of `a * b`.
#[inline(always)]
pub(crate) fn full_product(a: u128, b: u128) -> (u128, u128) {
    let words = |x: u128| (u128::from(x as u64), x >> 64);
    let ((a_low, a_high), (b_low, b_high)) = (words(a), words(b));
    let (bottom, carry) = words(a_low * b_low);
    let (middle, first_carry) = words(a_high * b_low + carry);
    let (middle, second_carry) = words(a_low * b_high + middle);
    (middle << 64 | bottom, a_high * b_high + first_carry + second_carry)
}

/// `a - b` modulo `n`, for an `a` below `n` and a `b` of at most `n`.
#[inline(always)]
fn sub_mod(a: u128, b: u128, n: u128) -> u128 {
    let (difference, borrowed) = a.overflowing_sub(b);
    difference.wrapping_add(select_unpredictable(borrowed, n, 0))
}

/// `a + b` modulo `n`, which is above both.
#[inline(always)]
pub(crate) fn add_mod(a: u128, b: u128, n: u128) -> u128 {
    sub_mod(a, n - b, n)
}

/// 2 to the power `exponent`, modulo `n`. Each bit past those of a `u128` takes an addition.
#[inline]
pub(crate) fn power_of_two_mod(exponent: u32, n: u128) -> u128 {
    let direct = exponent.min(u128::BITS - 1);
    (direct..exponent).fold((1 << direct) % n, |power, _| add_mod(power, power, n))
}

impl Montgomery {
    #[inline]
    pub(crate) fn new(modulus: u128) -> Self {
        debug_assert!(modulus > 1 && modulus % 2 == 1);
        // One more step of Newton's method doubles the bits that are right.
        let half = u128::from(inverse_mod_word(modulus as u64));
        let inverse = half.wrapping_mul(2_u128.wrapping_sub(modulus.wrapping_mul(half)));
        Self { modulus, inverse, one: modulus.wrapping_neg() % modulus }
    }

    #[inline(always)]
    pub(crate) fn modulus(&self) -> u128 {
        self.modulus
    }

    #[inline(always)]
    pub(crate) fn one(&self) -> u128 {
        self.one
    }

    #[inline(always)]
    pub(crate) fn two(&self) -> u128 {
        self.add(self.one, self.one)
    }

    /// The held form of the plain number `x`. It takes two additions for each bit, so it suits small numbers.
    #[inline]
    pub(crate) fn encode(&self, x: u128) -> u128 {
        let mut held = 0;
        for bit in (0..u128::BITS - x.leading_zeros()).rev() {
            held = self.add(self.add(held, held), select_unpredictable(x >> bit & 1 == 1, self.one, 0));
        }
        held
    }

    /// The plain number that `held` stands for.
    #[cfg(test)]
    pub(crate) fn decode(&self, held: u128) -> u128 {
        self.mul(held, 1)
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: u128, b: u128) -> u128 {
        add_mod(a, b, self.modulus)
    }

    #[inline(always)]
    pub(crate) fn sub(&self, a: u128, b: u128) -> u128 {
        sub_mod(a, b, self.modulus)
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: u128, b: u128) -> u128 {
        self.mul_sub(a, b, 0)
    }

    #[inline(always)]
    pub(crate) fn square(&self, a: u128) -> u128 {
        self.mul(a, a)
    }

    /// `a * b - c`. The subtraction overlaps the reduction, so it adds no latency.
    #[inline(always)]
    pub(crate) fn mul_sub(&self, a: u128, b: u128, c: u128) -> u128 {
        let (low, high) = full_product(a, b);
        // This multiple of the modulus has the same low half as the product.
        let (_, multiple) = full_product(low.wrapping_mul(self.inverse), self.modulus);
        self.sub(self.sub(high, c), multiple)
    }

    /// `base` to the power `exponent`. The products overlap the squarings, which alone set the pace.
    #[inline(always)]
    pub(crate) fn pow(&self, base: u128, mut exponent: u128) -> u128 {
        let (mut square, mut power) = (base, self.one);
        while exponent != 0 {
            power = self.mul(power, select_unpredictable(exponent & 1 == 1, square, self.one));
            square = self.square(square);
            exponent >>= 1;
        }
        power
    }

    /// The terms V(`index`) and V(`index` + 1) of the Lucas sequence with P = `trace` and Q = 1.
    #[inline(always)]
    pub(crate) fn lucas(&self, trace: u128, index: u128) -> (u128, u128) {
        let two = self.two();
        let (mut term, mut next) = (two, trace);
        let mut bits = index.unbounded_shl(index.leading_zeros());
        for _ in index.leading_zeros()..u128::BITS {
            let is_set = bits >> 127 == 1;
            bits <<= 1;
            let half = select_unpredictable(is_set, next, term);
            let odd = self.mul_sub(term, next, trace);
            let even = self.mul_sub(half, half, two);
            term = select_unpredictable(is_set, odd, even);
            next = select_unpredictable(is_set, even, odd);
        }
        (term, next)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The product by doubling and adding, which shares nothing with the code above.
    fn slow_product(a: u128, b: u128, n: u128) -> u128 {
        let add = |x: u128, y: u128| if x >= n - y { x - (n - y) } else { x + y };
        (0..128).rev().fold(0, |sum, bit| add(add(sum, sum), if b >> bit & 1 == 1 { a } else { 0 }))
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(2000))]

        #[test]
        fn products_are_exact(seeds: [u128; 3], shift in 0..127_u32, is_extreme: bool) {
            let n = (if is_extreme { u128::MAX - seeds[0] % 99 } else { seeds[0] } >> shift | 1).max(3);
            let ring = Montgomery::new(n);
            for (a, b) in [(seeds[1] % n, seeds[2] % n), (n - 1, n - 1), (0, n - 1)] {
                prop_assert_eq!(ring.decode(ring.mul(ring.encode(a), ring.encode(b))), slow_product(a, b, n));
            }
        }

        #[test]
        fn ladders_agree_with_their_recurrences(n: u128, seed: u128) {
            let ring = Montgomery::new(n | 3);
            let x = seed % (n | 3);
            let (mut power, mut terms) = (ring.one(), (ring.two(), x));
            for index in 0..20 {
                prop_assert_eq!((ring.pow(x, index), ring.lucas(x, index)), (power, terms));
                power = ring.mul(power, x);
                terms = (terms.1, ring.mul_sub(terms.1, x, terms.0));
            }
        }
    }
}
