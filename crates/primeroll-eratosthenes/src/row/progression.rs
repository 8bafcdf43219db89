//! The integers that the bits of a row stand for, at any height and with any stride.

/// The integers `first + stride * bit`. It is all that the tiers know of a row's member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progression {
    /// The integer of bit 0.
    pub first: u128,
    /// The distance from one integer to the next. It is not 0.
    pub stride: u128,
}

impl Progression {
    /// The integer of `bit`, which must fit.
    #[inline]
    pub fn term(self, bit: usize) -> u128 {
        self.first + self.stride * bit as u128
    }

    /// The progression that begins at `bit` of this one.
    pub(super) fn skip(self, bit: usize) -> Self {
        Self { first: self.term(bit), ..self }
    }
}
