//! The types that answers are written in.

use crate::error::Error;
use crate::total::Total;

/// What [`Sieve::fill_at`](crate::Sieve::fill_at) can write: an integer type of up to 64 bits, or [`Total`], which holds
/// every answer. That method has an example.
pub trait Element: TryFrom<i128> + Copy + Default + Send {
    /// `total`, if it fits.
    #[doc(hidden)]
    #[inline]
    fn of(total: Total) -> Option<Self> {
        Self::try_from(total.to_i128()?).ok()
    }
}

impl Element for i8 {}
impl Element for i16 {}
impl Element for i32 {}
impl Element for i64 {}
impl Element for u8 {}
impl Element for u16 {}
impl Element for u32 {}
impl Element for u64 {}

impl Element for Total {
    fn of(total: Total) -> Option<Self> {
        Some(total)
    }
}

/// `value`, which is the answer at `n`, as a `T`.
#[inline]
pub(crate) fn convert<T: Element>(n: u128, value: Total) -> Result<T, Error> {
    match T::of(value) {
        Some(element) => Ok(element),
        None => Err(Error::Overflow { n, value }),
    }
}
