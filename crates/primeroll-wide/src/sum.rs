//! A sum of primes or of divisors, which can pass `u128`.

use alloc::format;
use alloc::string::String;
use core::fmt;

use crate::arithmetic::full_product;

/// The largest power of ten in a word, and its digits.
const CHUNK: u128 = 10_u128.pow(CHUNK_DIGITS as u32);
const CHUNK_DIGITS: usize = 19;

/// An integer of 256 bits, which holds the sum of any distinct `u128`. It prints in decimal.
///
/// ```
/// let sum = primeroll_wide::sum(u128::MAX - 200..);
/// assert_eq!(sum.to_string(), "680564733841876926926749214863536422580");
/// assert_eq!((sum.to_u128(), sum.halves().0), (None, 1));
/// assert_eq!(primeroll_wide::sum(..10).to_u128(), Some(17));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum {
    high: u128,
    low: u128,
}

impl Sum {
    /// The value, if it fits.
    pub fn to_u128(self) -> Option<u128> {
        (self.high == 0).then_some(self.low)
    }

    /// The high and the low half: the value is `high * 2^128 + low`.
    pub fn halves(self) -> (u128, u128) {
        (self.high, self.low)
    }

    /// `self * factor + addend`, which must fit.
    pub(crate) fn mul_add(self, factor: u128, addend: Self) -> Self {
        let (low, high) = full_product(self.low, factor);
        let (low, carried) = low.overflowing_add(addend.low);
        Self { high: self.high * factor + high + addend.high + u128::from(carried), low }
    }

    /// The quotient and the remainder by a `divisor` that fits a word.
    fn divide(self, divisor: u128) -> (Self, u128) {
        let upper = ((self.high % divisor) << 64) | (self.low >> 64);
        let lower = ((upper % divisor) << 64) | u128::from(self.low as u64);
        (Self { high: self.high / divisor, low: ((upper / divisor) << 64) | (lower / divisor) }, lower % divisor)
    }
}

#[doc(hidden)]
impl Sum {
    /// Adds `terms`. There is room for 2^128 of them in all.
    pub fn extend(&mut self, terms: &[u128]) {
        for &term in terms {
            let (low, carried) = self.low.overflowing_add(term);
            self.low = low;
            self.high += u128::from(carried);
        }
    }

    /// `None` past 256 bits, which the sums of disjoint ranges never reach.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (low, carried) = self.low.overflowing_add(other.low);
        Some(Self { high: self.high.checked_add(other.high)?.checked_add(carried.into())?, low })
    }
}

/// Reads what `Display` writes.
#[doc(hidden)]
impl core::str::FromStr for Sum {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let append = |sum: Self, character: char| {
            let twice = sum.checked_add(sum)?;
            let five_times = twice.checked_add(twice)?.checked_add(sum)?;
            five_times.checked_add(five_times)?.checked_add(u128::from(character.to_digit(10)?).into())
        };
        text.chars().try_fold(Self::default(), append).filter(|_| !text.is_empty()).ok_or("not an integer of 256 bits")
    }
}

impl From<u128> for Sum {
    fn from(low: u128) -> Self {
        Self { high: 0, low }
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut leading, mut trailing) = (*self, String::new());
        while leading.high != 0 {
            let (quotient, chunk) = leading.divide(CHUNK);
            trailing = format!("{chunk:0CHUNK_DIGITS$}{trailing}");
            leading = quotient;
        }
        f.pad_integral(true, "", &format!("{}{trailing}", leading.low))
    }
}

impl fmt::Debug for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sum({self})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_text_goes_both_ways_up_to_the_largest() {
        let largest = "115792089237316195423570985008687907853269984665640564039457584007913129639935";
        let power_of_ten = format!("1{}", "0".repeat(60));
        for text in ["0", "17", "340282366920938463463374607431768211456", &power_of_ten, largest] {
            assert_eq!(text.parse::<Sum>().unwrap().to_string(), text);
        }
        assert_eq!(largest.parse::<Sum>().unwrap().halves(), (u128::MAX, u128::MAX));
        for text in ["", "-1", "1 ", &largest.replace("935", "936")] {
            assert_eq!(text.parse::<Sum>().ok(), None);
        }
    }
}
