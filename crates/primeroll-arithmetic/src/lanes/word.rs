//! The widths of a cell's fields. A narrower one fits more integers in the cache, and in a vector.

use core::ops::{BitAnd, Shr};

/// An unsigned integer whose arithmetic wraps.
pub(crate) trait Word:
    Copy + Ord + Send + Sync + BitAnd<Output = Self> + Shr<u32, Output = Self> + 'static
{
    const ZERO: Self;
    const ONE: Self;
    const MAX: Self;

    /// The low bits of `n`.
    fn wrap(n: impl Into<u128>) -> Self;

    /// The low 64 bits.
    fn low(self) -> u64;

    fn wide(self) -> u128;

    fn plus(self, other: Self) -> Self;

    fn minus(self, other: Self) -> Self;

    fn times(self, other: Self) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn wrap(n: impl Into<u128>) -> Self {
                n.into() as Self
            }

            #[inline(always)]
            fn low(self) -> u64 {
                self as u64
            }

            #[inline(always)]
            fn wide(self) -> u128 {
                self as u128
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
        }
    )*};
}

words!(u16, u32, u64, u128);
