//! A sum of floats that is rounded only once. It is U. Kulisch's long accumulator.

use std::fmt;
use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

const DIGIT_BITS: u32 = 32;

/// Digit 0 counts in units of the least float, 2^-1074. The largest has 2098 bits, and there is room for 2^128 of those.
const LEAST_EXPONENT: i32 = -1074;
const DIGITS: usize = 70;

/// A term adds less than 2^85 to one digit, so carries can wait until one has passed this.
const CARRY_FROM: u128 = 1 << 120;

/// The exact sum of some floats.
///
/// Adding floats in the usual way rounds at each step. The last bits of the result then depend on where a range was
/// cut, which changes with the threads, the shards and each stop. This sum is the same in any order.
///
/// It takes a kilobyte, and a few nanoseconds for each term.
///
/// ```
/// let mut sum = primeroll::FloatSum::default();
/// for term in [1e100, 0.1, -1e100] {
///     sum += term;
/// }
/// assert_eq!(sum.value(), 0.1);
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Carried", try_from = "Carried")]
pub struct FloatSum {
    digits: [i128; DIGITS],
    /// The sum of the terms that are infinite or NaN.
    beyond: f64,
}

/// The one form of each value: all digits but the last are from 0 to below 2^32.
#[derive(Serialize, Deserialize)]
struct Carried {
    digits: Vec<i64>,
    beyond: f64,
}

impl FloatSum {
    /// The float that is nearest to the sum. With terms that are infinite or NaN, it is the sum of those.
    pub fn value(&self) -> f64 {
        if self.beyond != 0.0 {
            return if self.beyond.is_nan() { f64::NAN } else { self.beyond };
        }
        let mut digits = self.digits;
        carry(&mut digits);
        let sign = if digits[DIGITS - 1] < 0 { -1 } else { 1 };
        digits = digits.map(|digit| sign * digit);
        carry(&mut digits);

        // Three digits have more bits than a float. A lowest bit for all the others breaks a tie in the right way.
        let top = digits.iter().rposition(|&digit| digit != 0).unwrap_or(0);
        let (others, leading) = digits[..=top].split_at(top.saturating_sub(2));
        let bits = leading.iter().rfold(0, |bits, digit| bits << DIGIT_BITS | digit);
        let rounded = (sign * (bits | i128::from(others.iter().any(|&digit| digit != 0)))) as f64;
        let exponent = others.len() as i32 * DIGIT_BITS as i32 + LEAST_EXPONENT;
        rounded * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    #[inline]
    fn add_to_digit(&mut self, place: usize, amount: i128) {
        self.digits[place] += amount;
        if self.digits[place].unsigned_abs() >= CARRY_FROM {
            carry(&mut self.digits);
        }
    }
}

#[cold]
fn carry(digits: &mut [i128; DIGITS]) {
    for place in 1..DIGITS {
        digits[place] += digits[place - 1] >> DIGIT_BITS;
        digits[place - 1] &= (1 << DIGIT_BITS) - 1;
    }
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Default for FloatSum {
    fn default() -> Self {
        Self { digits: [0; DIGITS], beyond: 0.0 }
    }
}

impl AddAssign<f64> for FloatSum {
    #[inline]
    fn add_assign(&mut self, term: f64) {
        if !term.is_finite() {
            self.beyond += term;
            return;
        }
        let bits = term.abs().to_bits();
        // A subnormal float has the same unit as the least normal ones, and no leading bit.
        let shift = (bits >> 52).saturating_sub(1);
        let amount = i128::from(bits - (shift << 52)) << (shift as u32 % DIGIT_BITS);
        self.add_to_digit((shift as u32 / DIGIT_BITS) as usize, if term < 0.0 { -amount } else { amount });
    }
}

impl AddAssign for FloatSum {
    fn add_assign(&mut self, other: Self) {
        self.beyond += other.beyond;
        for (place, digit) in other.digits.into_iter().enumerate() {
            self.add_to_digit(place, digit);
        }
    }
}

impl fmt::Debug for FloatSum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FloatSum").field(&self.value()).finish()
    }
}

impl From<FloatSum> for Carried {
    fn from(mut sum: FloatSum) -> Self {
        carry(&mut sum.digits);
        let beyond = if sum.beyond.is_nan() { f64::NAN } else { sum.beyond };
        Self { digits: sum.digits.iter().map(|&digit| digit as i64).collect(), beyond }
    }
}

impl TryFrom<Carried> for FloatSum {
    type Error = &'static str;

    fn try_from(carried: Carried) -> Result<Self, Self::Error> {
        let digits = <[i64; DIGITS]>::try_from(carried.digits).ok();
        let digits = digits.filter(|digits| digits.iter().all(|digit| digit.unsigned_abs() >> DIGIT_BITS == 0));
        Ok(Self { digits: digits.ok_or("these are not the digits of a sum")?.map(i128::from), beyond: carried.beyond })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn sum(terms: &[f64]) -> FloatSum {
        let mut sum = FloatSum::default();
        terms.iter().for_each(|&term| sum += term);
        sum
    }

    #[test]
    fn the_ends_of_the_floats_and_ties() {
        let (least, half_ulp) = (f64::from_bits(1), f64::EPSILON / 2.0);
        let cases: [(&[f64], f64); 7] = [
            (&[], 0.0),
            (&[f64::MAX, f64::MAX, -f64::MAX], f64::MAX),
            (&[-f64::MAX, -f64::MAX], f64::NEG_INFINITY),
            (&[f64::MAX, -least, -f64::MAX], -least),
            (&[1.0, half_ulp], 1.0),
            (&[1.0, half_ulp, least], 1.0 + f64::EPSILON),
            (&[1.0, f64::INFINITY], f64::INFINITY),
        ];
        for (terms, expected) in cases {
            assert_eq!(sum(terms).value().to_bits(), expected.to_bits(), "{terms:?}");
        }
        assert!(sum(&[f64::INFINITY, f64::NEG_INFINITY]).value().is_nan());
    }

    #[test]
    fn digits_are_carried_before_they_overflow() {
        let mut doubled = sum(&[-0.1]);
        for _ in 0..120 {
            doubled += doubled.clone();
        }
        assert_eq!(doubled.value(), -0.1 * power_of_two(120));
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(3000))]

        /// One addition of floats is rounded once too, and the other terms cancel.
        #[test]
        fn it_is_rounded_once(a: f64, ratio in -4.0..4.0_f64, others: Vec<f64>) {
            let b = a * ratio;
            prop_assume!(b.is_finite() && others.iter().all(|term| term.is_finite()));
            let mut total = sum(&[&[a], &others[..]].concat());
            total = FloatSum::try_from(Carried::from(total)).unwrap();
            total += sum(&Vec::from_iter(others.iter().map(|term| -term).chain([b])));
            prop_assert_eq!(total.value(), a + b);
        }
    }
}
