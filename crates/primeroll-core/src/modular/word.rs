//! What the unsigned integers of every width can do.

use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Rem, Shl, Shr, Sub};

/// `u32`, `u64` or `u128`.
pub trait Word:
    Copy
    + Debug
    + Ord
    + From<u32>
    + Into<u128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// The width.
    const BITS: u32;
    /// The number 0.
    const ZERO: Self;
    /// The number 1.
    const ONE: Self;

    /// The sum modulo 2^`BITS`.
    fn wrapping_add(self, other: Self) -> Self;
    /// The product modulo 2^`BITS`.
    fn wrapping_mul(self, other: Self) -> Self;
    /// The difference modulo 2^`BITS`, and whether it borrowed.
    fn overflowing_sub(self, other: Self) -> (Self, bool);
    /// How many bits lie above the highest one.
    fn leading_zeros(self) -> u32;
    /// How many bits lie below the lowest one.
    fn trailing_zeros(self) -> u32;
    /// The low bits of `wide`.
    fn truncate(wide: u128) -> Self;

    /// Whether the bit at `place` is set.
    #[inline(always)]
    fn has_bit(self, place: u32) -> bool {
        (self >> place).into() & 1 == 1
    }

    /// How many bits it takes to write.
    #[inline(always)]
    fn bit_len(self) -> u32 {
        Self::BITS - self.leading_zeros()
    }

    /// What is left of a number above 0 without its factors of two.
    #[inline(always)]
    fn odd_part(self) -> Self {
        self >> self.trailing_zeros()
    }
}

/// Defines methods that call the integer's own methods of the same names.
macro_rules! forward {
    ($($method:ident($($other:ident)?) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $method(self $(, $other: Self)?) -> $result {
            self.$method($($other)?)
        }
    )*};
}

macro_rules! impl_word {
    ($($word:ty),*) => {$(
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;

            forward! {
                wrapping_add(other) -> Self;
                wrapping_mul(other) -> Self;
                overflowing_sub(other) -> (Self, bool);
                leading_zeros() -> u32;
                trailing_zeros() -> u32;
            }

            #[inline(always)]
            fn truncate(wide: u128) -> Self {
                wide as Self
            }
        }
    )*};
}

impl_word!(u32, u64, u128);

/// The low and the high half of `a * b`.
#[inline(always)]
pub fn full_product(a: u128, b: u128) -> (u128, u128) {
    let words = |x: u128| (u128::from(x as u64), x >> 64);
    let ((a_low, a_high), (b_low, b_high)) = (words(a), words(b));
    let (bottom, carry) = words(a_low * b_low);
    let (middle, first_carry) = words(a_high * b_low + carry);
    let (middle, second_carry) = words(a_low * b_high + middle);
    (middle << 64 | bottom, a_high * b_high + first_carry + second_carry)
}
