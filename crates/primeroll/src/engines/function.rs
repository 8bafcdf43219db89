//! The arithmetic functions by name, for programs that choose one at run time.

use std::fmt;

use primeroll_arithmetic::{self as arithmetic, ArithmeticFunction};
use primeroll_wide::Factorization;

use crate::total::Total;

/// One of the [arithmetic functions](crate::arithmetic), chosen at run time, for any `u128`. Each is 0 at 0.
///
/// It displays as the command line spells it.
///
/// ```
/// use primeroll::Function;
///
/// assert_eq!(Function::Totient.at(1 << 100).to_u128(), Some(1 << 99));
/// assert_eq!(Function::BigOmega.to_string(), "big-omega");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// 0 if a square divides n, and otherwise -1 to the number of its primes.
    Moebius,
    /// -1 to the number of prime factors, with repeats.
    Liouville,
    /// The number of distinct prime factors.
    Omega,
    /// The number of prime factors, with repeats.
    BigOmega,
    /// 1 if no square above 1 divides n, and otherwise 0.
    SquareFree,
    /// How many of the integers up to n share no factor with it.
    Totient,
    /// The number of divisors.
    DivisorCount,
    /// The sum of the divisors.
    DivisorSum,
    /// The smallest prime factor, or 1 at 1.
    SmallestPrimeFactor,
    /// The largest prime factor, or 1 at 1.
    LargestPrimeFactor,
}

/// Code that is generic over the function.
pub(crate) trait WithFunction {
    type Output;

    fn call<F: ArithmeticFunction>(self) -> Self::Output;
}

impl Function {
    /// Every one of them.
    pub const ALL: &[Self] = &[
        Self::Moebius,
        Self::Liouville,
        Self::Omega,
        Self::BigOmega,
        Self::SquareFree,
        Self::Totient,
        Self::DivisorCount,
        Self::DivisorSum,
        Self::SmallestPrimeFactor,
        Self::LargestPrimeFactor,
    ];

    /// Its name, as the command line spells it.
    pub fn name(self) -> &'static str {
        struct Name;

        impl WithFunction for Name {
            type Output = &'static str;

            fn call<F: ArithmeticFunction>(self) -> &'static str {
                F::NAME
            }
        }
        self.with(Name)
    }

    /// Its value at `n`, which takes as long as [factoring](crate::wide::factor) that.
    pub fn at(self, n: u128) -> Total {
        primeroll_wide::factor(n).map_or_else(Total::default, |integer| self.of(&integer))
    }

    /// Its value at an integer whose factors are known.
    pub(crate) fn of(self, integer: &Factorization) -> Total {
        let with_repeats = || integer.factors().map(|(_, exponent)| u128::from(exponent)).sum::<u128>();
        match self {
            Self::Moebius => i128::from(integer.moebius()).into(),
            Self::Liouville => (1 - 2 * (with_repeats() % 2).cast_signed()).into(),
            Self::Omega => (integer.factors().count() as u128).into(),
            Self::BigOmega => with_repeats().into(),
            Self::SquareFree => u128::from(integer.is_square_free()).into(),
            Self::Totient => integer.totient().into(),
            Self::DivisorCount => u128::from(integer.divisor_count()).into(),
            Self::DivisorSum => integer.divisor_sum().into(),
            Self::SmallestPrimeFactor => integer.smallest_prime_factor().unwrap_or(1).into(),
            Self::LargestPrimeFactor => integer.largest_prime_factor().unwrap_or(1).into(),
        }
    }

    /// Runs `code` with the type that stands for it.
    pub(crate) fn with<W: WithFunction>(self, code: W) -> W::Output {
        match self {
            Self::Moebius => code.call::<arithmetic::Moebius>(),
            Self::Liouville => code.call::<arithmetic::Liouville>(),
            Self::Omega => code.call::<arithmetic::Omega>(),
            Self::BigOmega => code.call::<arithmetic::BigOmega>(),
            Self::SquareFree => code.call::<arithmetic::SquareFree>(),
            Self::Totient => code.call::<arithmetic::Totient>(),
            Self::DivisorCount => code.call::<arithmetic::DivisorCount>(),
            Self::DivisorSum => code.call::<arithmetic::DivisorSum>(),
            Self::SmallestPrimeFactor => code.call::<arithmetic::SmallestPrimeFactor>(),
            Self::LargestPrimeFactor => code.call::<arithmetic::LargestPrimeFactor>(),
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
