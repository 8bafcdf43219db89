//! Euler's totient.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::number::Number;
use crate::lanes::pairs::{PairFunction, narrowest};
use crate::sieve::LaneChoice;
use crate::sums;

/// Euler's totient: how many of `1..=n` share no factor with `n`. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`Totient`].
///
/// ```
/// # use primeroll_arithmetic::totient;
/// assert_eq!([1, 7, 360].map(totient), [1, 6, 96]);
/// ```
pub fn totient(n: u64) -> u64 {
    at::<Totient>(n)
}

/// The function [`totient`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{Totient, values};
/// assert!(values(Totient, 8..=12).eq([4, 6, 4, 10, 4]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Totient;

impl Sealed for Totient {}

impl ArithmeticFunction for Totient {
    type Value = u64;

    const NAME: &'static str = "totient";

    #[inline]
    fn of(factorization: &Factorization) -> u64 {
        factorization.totient()
    }

    fn sum(values: &[u64]) -> i128 {
        sums::of_u64(values)
    }

    #[inline]
    fn widen(value: u64) -> i128 {
        value.into()
    }

    fn lane(last: u64) -> LaneChoice<u64> {
        narrowest::<Self, u64>(last)
    }
}

impl PairFunction for Totient {
    type Output = u64;

    #[inline(always)]
    fn at_prime<N: Number>(prime: N) -> N {
        prime.minus(N::ONE)
    }

    #[inline(always)]
    fn at_twos<N: Number>(twos: N) -> N {
        twos.half().at_least(N::ONE)
    }

    #[inline(always)]
    fn at_rest<N: Number>(rest: N) -> N {
        rest.minus(N::ONE).at_least(N::ONE)
    }

    fn ratio(prime: u64, _exponent: u32) -> (u128, u64) {
        (prime.into(), 1)
    }
}
