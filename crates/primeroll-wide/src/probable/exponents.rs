//! An exponent in each lane, read bit by bit from the top.

use crate::lanes::{LANES, Vector};

/// In each lane, the odd part of a number, and how often 2 divides that number.
#[derive(Clone, Copy)]
pub(super) struct Exponents<V> {
    odd_words: [V; 2],
    twos: V,
    /// The length of the longest odd part.
    pub(super) bits: u32,
}

impl<V: Vector> Exponents<V> {
    /// Takes as many of `numbers` as there are lanes, and applies `exponent_of`, which does not give 0.
    #[inline(always)]
    pub(super) fn new(numbers: &[u128], exponent_of: impl Fn(u128) -> u128) -> Self {
        let mut odd_parts = [0; LANES];
        for (odd, &n) in odd_parts.iter_mut().zip(&numbers[..V::WIDTH]) {
            *odd = exponent_of(n) >> exponent_of(n).trailing_zeros();
        }
        Self {
            odd_words: [V::gather(&odd_parts, |odd| odd as u64), V::gather(&odd_parts, |odd| (odd >> 64) as u64)],
            twos: V::gather(numbers, |n| exponent_of(n).trailing_zeros().into()),
            bits: longest(&odd_parts),
        }
    }

    /// All ones in the lanes whose odd part has `bit` set, and zero in the others.
    #[inline(always)]
    pub(super) fn mask(&self, bit: u32) -> V {
        V::splat(0).sub(self.odd_words[bit as usize / 64].shift_right(bit % 64).and(V::splat(1)))
    }

    /// A bit for each lane whose number 2 divides just `twos` times.
    #[inline(always)]
    pub(super) fn lanes_with_twos(&self, twos: u64) -> u32 {
        self.twos.xor(V::splat(twos)).zero_lanes()
    }
}

/// The length in bits of the largest of `numbers`.
pub(super) fn longest(numbers: &[u128]) -> u32 {
    u128::BITS - numbers.iter().fold(0, |all, n| all | n).leading_zeros()
}
