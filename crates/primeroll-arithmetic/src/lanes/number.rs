//! The types that cells and values are made of. A narrower one fits more integers in the cache, and in a vector.

use core::hint::select_unpredictable;
use core::ops::Shr;

use primeroll_core::internal::ROUNDER;

/// An unsigned integer whose arithmetic wraps, or a float that holds one.
pub(crate) trait Number: Copy + PartialOrd + Send + Sync + 'static {
    const ONE: Self;

    /// `n`, if it fits.
    fn of(n: u32) -> Self;

    fn plus(self, other: Self) -> Self;

    fn minus(self, other: Self) -> Self;

    fn times(self, other: Self) -> Self;

    /// Half of it. An odd one may be rounded down.
    fn half(self) -> Self;

    /// How many bits a power of two has.
    fn bit_length(self) -> Self;

    /// The larger of the two.
    #[inline(always)]
    fn at_least(self, other: Self) -> Self {
        select_unpredictable(self > other, self, other)
    }

    /// The smaller of the two.
    #[inline(always)]
    fn at_most(self, other: Self) -> Self {
        select_unpredictable(self < other, self, other)
    }
}

/// A [`Number`] that is an unsigned integer.
pub(crate) trait Word: Number + Shr<u32, Output = Self> {
    const ZERO: Self;
    const MAX: Self;

    /// The low bits of `n`.
    fn wrap(n: impl Into<u128>) -> Self;

    fn wide(self) -> u128;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Number for $word {
            const ONE: Self = 1;

            #[inline(always)]
            fn of(n: u32) -> Self {
                n as Self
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

            #[inline(always)]
            fn half(self) -> Self {
                self / 2
            }

            #[inline(always)]
            fn bit_length(self) -> Self {
                // Vector units convert narrow words to floats, but few can count their zeros.
                let exponent = (self as i32 as f32).to_bits() >> 23 & 0xff;
                Self::of(if Self::BITS <= 32 { exponent.wrapping_sub(126) } else { self.trailing_zeros() + 1 })
            }
        }

        impl Word for $word {
            const ZERO: Self = 0;
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn wrap(n: impl Into<u128>) -> Self {
                n.into() as Self
            }

            #[inline(always)]
            fn wide(self) -> u128 {
                self as u128
            }
        }
    )*};
}

words!(u8, u16, u32, u64, u128);

impl Number for f64 {
    const ONE: Self = 1.0;

    #[inline(always)]
    fn of(n: u32) -> Self {
        n.into()
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn half(self) -> Self {
        self * 0.5
    }

    #[inline(always)]
    fn bit_length(self) -> Self {
        Self::from_bits(self.to_bits() >> 52 | ROUNDER.to_bits()) - (ROUNDER + 1022.0)
    }
}

/// The type of a function's values.
pub(crate) trait Output: Word {
    /// Fills `out` with `values`, which fit.
    #[inline(always)]
    fn write(out: &mut [Self], values: impl Iterator<Item = u64>) {
        for (out, value) in out.iter_mut().zip(values) {
            *out = Self::wrap(value);
        }
    }
}

impl Output for u32 {}

impl Output for u64 {}

impl Output for u128 {
    /// Writes halves, since a loop that holds a `u128` is not vectorised.
    #[inline(always)]
    fn write(out: &mut [Self], values: impl Iterator<Item = u64>) {
        for (out, value) in bytemuck::cast_slice_mut::<Self, [u64; 2]>(out).iter_mut().zip(values) {
            *out = if cfg!(target_endian = "little") { [value, 0] } else { [0, value] };
        }
    }
}
