//! The number of distinct prime factors.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::logs::Counting;
use crate::lanes::totals::Totals;
use crate::sieve::LaneChoice;
use crate::sums;

/// How many distinct primes divide `n`. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`Omega`].
///
/// ```
/// # use primeroll_arithmetic::omega;
/// assert_eq!([1, 8, 360].map(omega), [0, 1, 3]);
/// ```
pub fn omega(n: u64) -> u8 {
    at::<Omega>(n)
}

/// The function [`omega`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{Omega, values};
/// assert!(values(Omega, 8..=12).eq([1, 1, 2, 1, 2]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Omega;

impl Sealed for Omega {}

impl ArithmeticFunction for Omega {
    type Value = u8;

    const NAME: &'static str = "omega";

    #[inline]
    fn of(factorization: &Factorization) -> u8 {
        factorization.factors().count() as u8
    }

    fn sum(values: &[u8]) -> i128 {
        sums::of_u8(values)
    }

    #[inline]
    fn widen(value: u8) -> i128 {
        value.into()
    }

    fn lane(_last: u64) -> LaneChoice<u8> {
        LaneChoice::of::<Totals<Counting<false>>>()
    }
}
