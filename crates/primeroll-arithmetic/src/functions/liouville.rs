//! Liouville's function. A byte adds up the weights of an integer's primes, with their repeats.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::logs::{full_weight, sign, weight};
use crate::lanes::totals::{Totals, Weights};
use crate::sieve::LaneChoice;
use crate::sieve::lane::Stretch;
use crate::sums;

/// Liouville's function: -1 to the number of prime factors of `n`, with repeats. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`Liouville`].
///
/// ```
/// # use primeroll_arithmetic::liouville;
/// assert_eq!([1, 4, 12].map(liouville), [1, 1, -1]);
/// ```
pub fn liouville(n: u64) -> i8 {
    at::<Liouville>(n)
}

/// The function [`liouville`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{Liouville, values};
/// assert!(values(Liouville, 8..=12).eq([-1, 1, 1, -1, -1]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Liouville;

impl Sealed for Liouville {}

impl ArithmeticFunction for Liouville {
    type Value = i8;

    const NAME: &'static str = "liouville";

    #[inline]
    fn of(factorization: &Factorization) -> i8 {
        if factorization.factors().map(|(_, exponent)| exponent).sum::<u32>() % 2 == 0 { 1 } else { -1 }
    }

    fn sum(values: &[i8]) -> i128 {
        sums::of_signs(values)
    }

    #[inline]
    fn widen(value: i8) -> i128 {
        value.into()
    }

    fn lane(_last: u64) -> LaneChoice<i8> {
        LaneChoice::of::<Totals<Self>>()
    }
}

impl Weights for Liouville {
    type Total = u8;
    type Value = i8;

    #[inline(always)]
    fn of_prime(prime: u32) -> u8 {
        weight(prime)
    }

    #[inline(always)]
    fn value(stretch: &Stretch, total: u8) -> i8 {
        sign(total, full_weight(stretch))
    }
}
