//! The sum of the divisors.
//!
//! For an odd m it is below 3m up to 2^31, and below 4m in all of `u64`, as a test finds by search. So
//!
//! - below 2^61 every value fits `u64`, as a power of two adds a factor below 2;
//! - below 2^31 the value at an odd part may wrap in 32 bits, but its excess over the part does not. Nor has it wrapped
//!   when a higher power divides it, as the part is then at most a third of the integer.

use core::marker::PhantomData;

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::number::{Number, Output};
use crate::lanes::pairs::{PairFunction, narrowest};
use crate::sieve::LaneChoice;
use crate::sums;

/// The sum of the divisors of `n`, with 1 and itself. It is 0 at 0, and can pass `u64`.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`DivisorSum`].
///
/// ```
/// # use primeroll_arithmetic::divisor_sum;
/// assert_eq!([1, 7, 360].map(divisor_sum), [1, 8, 1170]);
/// ```
pub fn divisor_sum(n: u64) -> u128 {
    at::<DivisorSum>(n)
}

/// The function [`divisor_sum`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{DivisorSum, values};
/// assert!(values(DivisorSum, 8..=12).eq([15, 13, 18, 12, 28]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DivisorSum;

impl Sealed for DivisorSum {}

impl ArithmeticFunction for DivisorSum {
    type Value = u128;

    const NAME: &'static str = "divisor-sum";

    #[inline]
    fn of(factorization: &Factorization) -> u128 {
        factorization.divisor_sum()
    }

    fn sum(values: &[u128]) -> i128 {
        sums::of_u128(values)
    }

    #[inline]
    fn widen(value: u128) -> i128 {
        value as i128
    }

    fn lane(last: u64) -> LaneChoice<u128> {
        if last <= ShortDivisorSum::MAX { narrowest::<Sigma<_>, u64>(last) } else { narrowest::<Sigma<_>, u128>(last) }
    }
}

/// [`DivisorSum`] for integers up to [`MAX`](Self::MAX). Values of half the size are quicker to write and to add up.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct ShortDivisorSum;

impl ShortDivisorSum {
    pub const MAX: u64 = (1 << 61) - 1;
}

impl Sealed for ShortDivisorSum {}

impl ArithmeticFunction for ShortDivisorSum {
    type Value = u64;

    const NAME: &'static str = DivisorSum::NAME;

    fn of(factorization: &Factorization) -> u64 {
        factorization.divisor_sum().try_into().expect("the integer is at most MAX")
    }

    fn sum(values: &[u64]) -> i128 {
        sums::of_u64(values)
    }

    #[inline]
    fn widen(value: u64) -> i128 {
        value.into()
    }

    fn lane(last: u64) -> LaneChoice<u64> {
        narrowest::<Sigma<_>, u64>(last)
    }
}

/// The sum of the divisors, as values of type `O`.
struct Sigma<O>(PhantomData<O>);

impl<O: Output> PairFunction for Sigma<O> {
    type Output = O;

    #[inline(always)]
    fn at_prime<N: Number>(prime: N) -> N {
        prime.plus(N::ONE)
    }

    #[inline(always)]
    fn at_twos<N: Number>(twos: N) -> N {
        twos.plus(twos).minus(N::ONE)
    }

    #[inline(always)]
    fn at_rest<N: Number>(rest: N) -> N {
        rest.plus(rest.minus(N::ONE).at_most(N::ONE))
    }

    fn ratio(prime: u64, exponent: u32) -> (u128, u64) {
        let before = (1..exponent).fold(1, |sum, _| sum * prime + 1);
        (u128::from(before) * u128::from(prime) + 1, before)
    }

    #[inline(always)]
    fn narrow_terms(n: u32, odd: u32, at_odd: u32, twos: u32) -> [u32; 3] {
        let at_twos = Self::at_twos(twos);
        [at_odd.minus(odd), at_twos, n.plus(n).minus(odd)]
    }

    #[inline(always)]
    fn narrow_value(terms: [u32; 3]) -> u64 {
        let [excess, at_twos, odd_times_at_twos] = terms.map(u64::from);
        excess * at_twos + odd_times_at_twos
    }
}

#[cfg(test)]
mod tests {
    use primeroll_eratosthenes::primes;

    /// The largest sigma(m) / m over the odd m below `end`. A record has the first primes, with falling exponents.
    fn most_abundant(end: u128, primes: &[u64], exponent_max: u32) -> f64 {
        let (prime, mut best) = (u128::from(primes[0]), 1.0_f64);
        for exponent in (1..=exponent_max).take_while(|&exponent| prime.pow(exponent) < end) {
            let power = prime.pow(exponent);
            let ratio = ((power * prime - 1) / (prime - 1)) as f64 / power as f64;
            best = best.max(ratio * most_abundant(end.div_ceil(power), &primes[1..], exponent));
        }
        best
    }

    #[test]
    fn odd_parts_are_not_too_abundant() {
        let odd_primes: Vec<u64> = primes(3..100).collect();
        assert!((2.5..3.0).contains(&most_abundant(1 << 31, &odd_primes, 64)));
        assert!((3.0..4.0).contains(&most_abundant(1 << 64, &odd_primes, 64)));
    }
}
