//! Two lanes in plain words, which any CPU can overlap and most can hold in one register.

use super::vector::{LANES, Vector};

#[derive(Clone, Copy)]
pub(super) struct Pair(u64, u64);

impl Vector for Pair {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn from_words(words: [u64; LANES]) -> Self {
        Self(words[0], words[1])
    }

    #[inline(always)]
    fn to_words(self) -> [u64; LANES] {
        [self.0, self.1, 0, 0, 0, 0, 0, 0]
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0), self.1.wrapping_sub(other.1))
    }

    #[inline(always)]
    fn product(self, other: Self) -> Self {
        let low = |word: u64| u64::from(word as u32);
        Self(low(self.0) * low(other.0), low(self.1) * low(other.1))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(self.0 ^ other.0, self.1 ^ other.1)
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0 >> bits, self.1 >> bits)
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        u32::from(self.0 == 0) | u32::from(self.1 == 0) << 1
    }

    #[inline(never)]
    fn call<R>(code: impl FnOnce() -> R) -> R {
        code()
    }
}
