//! The number of divisors.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::number::Number;
use crate::lanes::pairs::{PairFunction, narrowest};
use crate::sieve::LaneChoice;
use crate::sums;

/// How many divisors `n` has, with 1 and itself. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`DivisorCount`].
///
/// ```
/// # use primeroll_arithmetic::divisor_count;
/// assert_eq!([1, 7, 360].map(divisor_count), [1, 2, 24]);
/// ```
pub fn divisor_count(n: u64) -> u32 {
    at::<DivisorCount>(n)
}

/// The function [`divisor_count`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{DivisorCount, values};
/// assert!(values(DivisorCount, 8..=12).eq([4, 3, 4, 2, 6]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DivisorCount;

impl Sealed for DivisorCount {}

impl ArithmeticFunction for DivisorCount {
    type Value = u32;

    const NAME: &'static str = "divisor-count";

    #[inline]
    fn of(factorization: &Factorization) -> u32 {
        factorization.divisor_count() as u32
    }

    fn sum(values: &[u32]) -> i128 {
        sums::of_u32(values)
    }

    #[inline]
    fn widen(value: u32) -> i128 {
        value.into()
    }

    fn lane(last: u64) -> LaneChoice<u32> {
        narrowest::<Self, u64>(last)
    }
}

impl PairFunction for DivisorCount {
    type Output = u32;

    #[inline(always)]
    fn at_prime<N: Number>(_prime: N) -> N {
        N::of(2)
    }

    #[inline(always)]
    fn at_twos<N: Number>(twos: N) -> N {
        twos.bit_length()
    }

    #[inline(always)]
    fn at_rest<N: Number>(rest: N) -> N {
        rest.at_most(N::of(2))
    }

    fn ratio(_prime: u64, exponent: u32) -> (u128, u64) {
        ((exponent + 1).into(), exponent.into())
    }
}
