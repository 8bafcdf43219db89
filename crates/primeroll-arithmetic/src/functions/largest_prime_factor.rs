//! The largest prime factor: what the sieve leaves of an integer, or else the largest prime that hit it.

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::number::Number;
use crate::lanes::pairs::{PairFunction, narrowest};
use crate::sieve::LaneChoice;
use crate::sums;

/// The largest prime that divides `n`. It is 0 at 0, and 1 at 1.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`LargestPrimeFactor`].
///
/// ```
/// # use primeroll_arithmetic::largest_prime_factor;
/// assert_eq!([1, 7, 360].map(largest_prime_factor), [1, 7, 5]);
/// ```
pub fn largest_prime_factor(n: u64) -> u64 {
    at::<LargestPrimeFactor>(n)
}

/// The function [`largest_prime_factor`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{LargestPrimeFactor, values};
/// assert!(values(LargestPrimeFactor, 8..=12).eq([2, 3, 5, 11, 3]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LargestPrimeFactor;

impl Sealed for LargestPrimeFactor {}

impl ArithmeticFunction for LargestPrimeFactor {
    type Value = u64;

    const NAME: &'static str = "largest-prime-factor";

    #[inline]
    fn of(factorization: &Factorization) -> u64 {
        factorization.largest_prime_factor().unwrap_or(1)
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

impl PairFunction for LargestPrimeFactor {
    type Output = u64;

    #[inline(always)]
    fn at_prime<N: Number>(prime: N) -> N {
        prime
    }

    #[inline(always)]
    fn at_twos<N: Number>(twos: N) -> N {
        twos.at_most(N::of(2))
    }

    #[inline(always)]
    fn at_rest<N: Number>(rest: N) -> N {
        rest
    }

    #[inline(always)]
    fn at_product<N: Number>(a: N, b: N) -> N {
        a.at_least(b)
    }

    fn ratio(_prime: u64, _exponent: u32) -> (u128, u64) {
        (1, 1)
    }

    #[inline(always)]
    fn with_largest<N: Number>(_value: N, prime: N) -> N {
        prime
    }
}
