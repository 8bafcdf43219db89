//! The number of prime factors, with repeats.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::logs::Counting;
use crate::lanes::totals::Totals;
use crate::sieve::LaneChoice;
use crate::sums;

/// How many prime factors `n` has, with repeats. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`BigOmega`].
///
/// ```
/// # use primeroll_arithmetic::big_omega;
/// assert_eq!([1, 8, 360].map(big_omega), [0, 3, 6]);
/// ```
pub fn big_omega(n: u64) -> u8 {
    at::<BigOmega>(n)
}

/// The function [`big_omega`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{BigOmega, values};
/// assert!(values(BigOmega, 8..=12).eq([3, 2, 2, 1, 3]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BigOmega;

impl Sealed for BigOmega {}

impl ArithmeticFunction for BigOmega {
    type Value = u8;

    const NAME: &'static str = "big-omega";

    #[inline]
    fn of(factorization: &Factorization) -> u8 {
        factorization.factors().map(|(_, exponent)| exponent as u8).sum()
    }

    fn sum(values: &[u8]) -> i128 {
        sums::of_u8(values)
    }

    #[inline]
    fn widen(value: u8) -> i128 {
        value.into()
    }

    fn lane(_last: u64) -> LaneChoice<u8> {
        LaneChoice::of::<Totals<Counting<true>>>()
    }
}
