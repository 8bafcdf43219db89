//! The integers that the bits of a row stand for, at any height and with any stride.

use crate::numbers::remainder;

/// The integers `first + stride * bit`, or the sizes of `first - stride * bit`. It is all that the tiers know of a
/// row's member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progression {
    /// The integer of bit 0.
    pub first: u128,
    /// The distance from one integer to the next. It is not 0.
    pub stride: u128,
    /// Whether the stride is subtracted.
    pub falls: bool,
}

impl Progression {
    /// The integers `first + stride * bit`.
    pub fn rising(first: u128, stride: u128) -> Self {
        Self { first, stride, falls: false }
    }

    /// The integer of `bit`, which must fit.
    #[inline]
    pub fn term(self, bit: usize) -> u128 {
        let distance = self.stride * bit as u128;
        if self.falls { self.first.abs_diff(distance) } else { self.first + distance }
    }

    /// The largest of the first `bits` integers, which are at least one.
    pub(super) fn largest(self, bits: usize) -> u128 {
        self.first.max(self.term(bits - 1))
    }

    /// The progression that begins at `bit` of this one. Past zero, the sizes rise.
    pub(super) fn skip(self, bit: usize) -> Self {
        Self { first: self.term(bit), falls: self.falls && self.stride * (bit as u128) < self.first, ..self }
    }

    /// The `r` below `modulus` for which `r + stride * bit` shares the same factors with it as the integer of `bit`.
    pub(super) fn phase(self, modulus: u64) -> u64 {
        let residue = remainder(self.first, modulus);
        if self.falls && residue != 0 { modulus - residue } else { residue }
    }
}
