//! Arithmetic modulo an odd number with no division: `x` is held as `x * R mod n`, for a radix R that suits the width.
//!
//! Everything is inlined, so that `Simd::run` can compile a caller with the multiplication that spares the flags.
//!
//! It follows Montgomery, *Modular multiplication without trial division* (1985).

use core::fmt::Debug;
use core::hint::select_unpredictable;

use super::word::{Word, full_product};
use crate::numbers::arithmetic::inverse_mod_word;

/// An odd modulus above 1. Every operand and result is below it, unless a method says otherwise.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery<W: Modulus> {
    modulus: W,
    inverse: W::Radix,
    one: W,
}

/// The part of [`Montgomery`] that differs from one width to the next.
pub trait Modulus: Word {
    /// Holds a number modulo the radix.
    type Radix: Copy + Debug;

    /// The inverse of this modulus, modulo the radix.
    fn inverse(self) -> Self::Radix;
    /// The radix, modulo this modulus.
    fn radix_remainder(self) -> Self;
    /// See [`Montgomery::encode`].
    fn encode(ring: &Montgomery<Self>, x: Self) -> Self;
    /// See [`Montgomery::halve`].
    fn halve(ring: &Montgomery<Self>, x: Self, times: u32) -> Self;
    /// See [`Montgomery::mul_sub`].
    fn mul_sub(ring: &Montgomery<Self>, a: Self, b: Self, c: Self) -> Self;
}

/// The radix is -2^64. A product then has no high half, so its reduction needs no subtraction.
impl Modulus for u32 {
    type Radix = u64;

    #[inline(always)]
    fn inverse(self) -> u64 {
        inverse_mod_word(self.into())
    }

    #[inline(always)]
    fn radix_remainder(self) -> u32 {
        self - 1 - (u64::MAX % u64::from(self)) as u32
    }

    #[inline(always)]
    fn encode(ring: &Montgomery<u32>, x: u32) -> u32 {
        (u64::from(x) * u64::from(ring.one) % u64::from(ring.modulus)) as u32
    }

    #[inline(always)]
    fn halve(ring: &Montgomery<u32>, x: u32, times: u32) -> u32 {
        let (high, low) = shift_out(u64::from(x), times);
        let multiple = u128::from(low.wrapping_mul(ring.inverse)) * u128::from(ring.modulus);
        ring.sub(high as u32, (multiple >> 64) as u32)
    }

    #[inline(always)]
    fn mul_sub(ring: &Montgomery<u32>, a: u32, b: u32, c: u32) -> u32 {
        let factor = (u64::from(a) * u64::from(b)).wrapping_mul(ring.inverse);
        ring.sub(((u128::from(factor) * u128::from(ring.modulus)) >> 64) as u32, c)
    }
}

/// The radix is 2^64.
impl Modulus for u64 {
    type Radix = u64;

    #[inline(always)]
    fn inverse(self) -> u64 {
        inverse_mod_word(self)
    }

    #[inline(always)]
    fn radix_remainder(self) -> u64 {
        self.wrapping_neg() % self
    }

    #[inline(always)]
    fn encode(ring: &Montgomery<u64>, x: u64) -> u64 {
        (u128::from(x) * u128::from(ring.one) % u128::from(ring.modulus)) as u64
    }

    #[inline(always)]
    fn halve(ring: &Montgomery<u64>, x: u64, times: u32) -> u64 {
        let (high, low) = shift_out(x, times);
        ring.sub(high, ring.cancelling_multiple(low))
    }

    #[inline(always)]
    fn mul_sub(ring: &Montgomery<u64>, a: u64, b: u64, c: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        ring.sub(ring.sub((product >> 64) as u64, c), ring.cancelling_multiple(product as u64))
    }
}

impl Montgomery<u64> {
    /// The high half of the multiple of the modulus that has this `low` half.
    #[inline(always)]
    fn cancelling_multiple(&self, low: u64) -> u64 {
        ((u128::from(low.wrapping_mul(self.inverse)) * u128::from(self.modulus)) >> 64) as u64
    }

    /// `a * b`, below twice the modulus. The plain product of `a` and `b` is below the modulus times the radix.
    #[inline(always)]
    pub(crate) fn mul_unreduced(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        (product >> 64) as u64 + self.modulus - self.cancelling_multiple(product as u64)
    }
}

/// The radix is 2^128.
impl Modulus for u128 {
    type Radix = u128;

    #[inline(always)]
    fn inverse(self) -> u128 {
        // One more step of Newton's method doubles the bits that are right.
        let half = u128::from(inverse_mod_word(self as u64));
        half.wrapping_mul(2_u128.wrapping_sub(self.wrapping_mul(half)))
    }

    #[inline(always)]
    fn radix_remainder(self) -> u128 {
        self.wrapping_neg() % self
    }

    /// It takes two additions for each bit, so it suits small numbers.
    #[inline]
    fn encode(ring: &Montgomery<u128>, x: u128) -> u128 {
        let mut held = 0;
        for bit in (0..x.bit_len()).rev() {
            held = ring.add(ring.add(held, held), select_unpredictable(x.has_bit(bit), ring.one, 0));
        }
        held
    }

    #[inline(always)]
    fn halve(ring: &Montgomery<u128>, x: u128, times: u32) -> u128 {
        let (high, low) = shift_out(x, times);
        ring.sub(high, full_product(low.wrapping_mul(ring.inverse), ring.modulus).1)
    }

    #[inline(always)]
    fn mul_sub(ring: &Montgomery<u128>, a: u128, b: u128, c: u128) -> u128 {
        let (low, high) = full_product(a, b);
        // This multiple of the modulus has the same low half as the product.
        let (_, multiple) = full_product(low.wrapping_mul(ring.inverse), ring.modulus);
        ring.sub(ring.sub(high, c), multiple)
    }
}

/// `x` shifted down by `places`, and a word that starts with the bits which it loses.
#[inline(always)]
fn shift_out<W: Word>(x: W, places: u32) -> (W, W) {
    (x >> places, x << 1 << (W::BITS - 1 - places))
}

/// `a - b` modulo `n`, for an `a` below `n` and a `b` of at most `n`.
#[inline(always)]
fn sub_mod<W: Word>(a: W, b: W, n: W) -> W {
    let (difference, borrowed) = a.overflowing_sub(b);
    // One register waits least this way, and a pair takes fewest instructions the other.
    if W::BITS <= u64::BITS {
        select_unpredictable(borrowed, difference.wrapping_add(n), difference)
    } else {
        difference.wrapping_add(select_unpredictable(borrowed, n, W::ZERO))
    }
}

/// `a + b` modulo `n`, which is above both.
#[inline(always)]
pub fn add_mod<W: Word>(a: W, b: W, n: W) -> W {
    sub_mod(a, n - b, n)
}

/// 2 to the power `exponent`, modulo `n`. Each bit past those of a `u128` takes an addition.
#[inline]
pub fn power_of_two_mod(exponent: u32, n: u128) -> u128 {
    let direct = exponent.min(u128::BITS - 1);
    (direct..exponent).fold((1 << direct) % n, |power, _| add_mod(power, power, n))
}

impl<W: Modulus> Montgomery<W> {
    /// Prepares an odd `modulus` above 1, with one division.
    #[inline(always)]
    pub fn new(modulus: W) -> Self {
        debug_assert!(modulus > W::ONE && modulus.has_bit(0));
        Self { modulus, inverse: modulus.inverse(), one: modulus.radix_remainder() }
    }

    /// The modulus.
    #[inline(always)]
    pub fn modulus(&self) -> W {
        self.modulus
    }

    /// The held form of 1.
    #[inline(always)]
    pub fn one(&self) -> W {
        self.one
    }

    /// The held form of 2.
    #[inline(always)]
    pub fn two(&self) -> W {
        self.add(self.one, self.one)
    }

    /// The held form of the plain number `x`, which may pass the modulus.
    #[inline(always)]
    pub fn encode(&self, x: W) -> W {
        W::encode(self, x)
    }

    /// The plain number that `held` stands for.
    #[cfg(test)]
    pub(crate) fn decode(&self, held: W) -> W {
        self.mul(held, W::ONE)
    }

    /// `a + b`.
    #[inline(always)]
    pub fn add(&self, a: W, b: W) -> W {
        add_mod(a, b, self.modulus)
    }

    /// `a - b`.
    #[inline(always)]
    pub fn sub(&self, a: W, b: W) -> W {
        sub_mod(a, b, self.modulus)
    }

    /// `x` over 2 to the power `times`, which is below 64. It is a shift and a reduction.
    #[inline(always)]
    pub(crate) fn halve(&self, x: W, times: u32) -> W {
        W::halve(self, x, times)
    }

    /// `a * b`.
    #[inline(always)]
    pub fn mul(&self, a: W, b: W) -> W {
        self.mul_sub(a, b, W::ZERO)
    }

    /// `a * a`.
    #[inline(always)]
    pub fn square(&self, a: W) -> W {
        self.mul(a, a)
    }

    /// `a * b - c`. From 64 bits up the subtraction overlaps the reduction, so it adds no latency.
    #[inline(always)]
    pub fn mul_sub(&self, a: W, b: W, c: W) -> W {
        W::mul_sub(self, a, b, c)
    }

    /// `base` to the power `exponent`. The products overlap the squarings, which alone set the pace.
    #[inline(always)]
    pub fn pow(&self, base: W, mut exponent: W) -> W {
        let (mut square, mut power) = (base, self.one);
        while exponent != W::ZERO {
            power = self.mul(power, select_unpredictable(exponent.has_bit(0), square, self.one));
            square = self.square(square);
            exponent = exponent >> 1;
        }
        power
    }

    /// The terms V(`index`) and V(`index` + 1) of the Lucas sequence with P = `trace` and Q = 1.
    #[inline(always)]
    pub fn lucas(&self, trace: W, index: W) -> (W, W) {
        let mut ladder = LucasLadder::new(self, trace);
        for bit in top_down(index, index.bit_len()) {
            ladder.step(self, bit);
        }
        ladder.terms()
    }
}

/// The lowest `len` bits of `number`, highest first.
#[inline(always)]
pub(crate) fn top_down<W: Word>(number: W, len: u32) -> impl Iterator<Item = bool> {
    let mut bits = number << ((W::BITS - len) % W::BITS);
    (0..len).map(move |_| {
        let is_set = bits.has_bit(W::BITS - 1);
        bits = bits << 1;
        is_set
    })
}

/// Two neighbouring terms, V(k) and V(k + 1), of a Lucas sequence with Q = 1.
#[derive(Clone, Copy)]
pub(crate) struct LucasLadder<W> {
    trace: W,
    two: W,
    /// The term whose index is even, and the one whose index is odd.
    even: W,
    odd: W,
    /// Whether k is odd.
    is_odd: bool,
}

impl<W: Modulus> LucasLadder<W> {
    /// Starts at k = 0, with P = `trace`.
    #[inline(always)]
    pub(crate) fn new(ring: &Montgomery<W>, trace: W) -> Self {
        Self { trace, two: ring.two(), even: ring.two(), odd: trace, is_odd: false }
    }

    /// Doubles k, and adds `bit`.
    #[inline(always)]
    pub(crate) fn step(&mut self, ring: &Montgomery<W>, bit: bool) {
        let half = select_unpredictable(bit == self.is_odd, self.even, self.odd);
        self.odd = ring.mul_sub(self.even, self.odd, self.trace);
        self.even = ring.mul_sub(half, half, self.two);
        self.is_odd = bit;
    }

    /// V(k) and V(k + 1).
    #[inline(always)]
    pub(crate) fn terms(&self) -> (W, W) {
        if self.is_odd { (self.odd, self.even) } else { (self.even, self.odd) }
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

    /// Checks products modulo the top bits of `n`.
    fn check_products<W: Modulus>(n: u128, shift: u32, seeds: [u128; 2]) {
        let n = (n >> (128 - W::BITS) >> (shift % W::BITS) | 1).max(3);
        let ring = Montgomery::new(W::truncate(n));
        for (a, b) in [(seeds[0] % n, seeds[1] % n), (n - 1, n - 1), (0, n - 1)] {
            let product = ring.mul(ring.encode(W::truncate(a)), ring.encode(W::truncate(b)));
            assert_eq!(ring.decode(product).into(), slow_product(a, b, n));
            assert_eq!(slow_product(ring.halve(W::truncate(a), shift % 64).into(), 1 << (shift % 64), n), a);
        }
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(2000))]

        #[test]
        fn products_are_exact(seeds: [u128; 3], shift in 0..127_u32, is_extreme: bool) {
            let n = if is_extreme { u128::MAX - seeds[0] % 99 } else { seeds[0] };
            for check in [check_products::<u32>, check_products::<u64>, check_products::<u128>] {
                check(n, shift, [seeds[1], seeds[2]]);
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
