//! The iterator over a number's prime powers, and the functions of them that every width of number shares.

use alloc::vec::Vec;
use core::fmt;
use core::iter::{FusedIterator, Product};
use core::ops::{Mul, Range, Sub};

/// A number in factored form, as a list of its primes and their exponents.
pub trait PrimePowers {
    /// The type of the number, and so of its primes and divisors.
    type Integer: Copy
        + Ord
        + fmt::Display
        + From<u8>
        + Product
        + Mul<Output = Self::Integer>
        + Sub<Output = Self::Integer>;

    /// How many distinct primes divide the number.
    fn prime_count(&self) -> usize;

    /// A prime and its exponent. The primes ascend with `index`, which is below their count.
    fn prime_power(&self, index: usize) -> (Self::Integer, u32);
}

impl<F: PrimePowers> PrimePowers for &F {
    type Integer = F::Integer;

    #[inline]
    fn prime_count(&self) -> usize {
        F::prime_count(self)
    }

    #[inline]
    fn prime_power(&self, index: usize) -> (F::Integer, u32) {
        F::prime_power(self, index)
    }
}

/// Each prime of a factorization with its exponent, ascending. `F` is the factorization, or a reference to it.
///
/// ```
/// let f = primeroll_core::factor(360).unwrap();
/// for (prime, exponent) in &f {
///     assert_eq!(360 % prime.pow(exponent), 0);
/// }
/// assert!(f.into_iter().rev().eq([(5, 1), (3, 2), (2, 3)]));
/// ```
#[derive(Clone, Debug)]
pub struct Factors<F> {
    number: F,
    indices: Range<usize>,
}

#[doc(hidden)]
impl<F: PrimePowers> Factors<F> {
    #[inline]
    pub fn new(number: F) -> Self {
        Self { indices: 0..number.prime_count(), number }
    }

    /// Euler's totient of the product of the prime powers.
    #[inline]
    pub fn totient(self) -> F::Integer {
        self.map(|(prime, exponent)| (1..exponent).fold(prime - 1.into(), |totient, _| totient * prime)).product()
    }

    /// The Moebius function of the product of the prime powers.
    #[inline]
    pub fn moebius(self) -> i8 {
        self.map(|(_, exponent)| -i8::from(exponent == 1)).product()
    }

    /// How many divisors the product of the prime powers has.
    #[inline]
    pub fn divisor_count(self) -> u64 {
        self.map(|(_, exponent)| u64::from(exponent) + 1).product()
    }

    /// The divisors of the product of the prime powers, ascending.
    pub fn divisors(self) -> Vec<F::Integer> {
        let mut divisors = Vec::with_capacity(Factors::new(&self.number).divisor_count() as usize);
        divisors.push(F::Integer::from(1));
        for (prime, exponent) in self {
            for index in 0..divisors.len() * exponent as usize {
                divisors.push(divisors[index] * prime);
            }
        }
        divisors.sort_unstable();
        divisors
    }

    /// Writes the prime powers as `2^3 * 5`, or `1` if there are none.
    pub fn write_product(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for (prime, exponent) in self {
            match exponent {
                1 => write!(f, "{separator}{prime}")?,
                _ => write!(f, "{separator}{prime}^{exponent}")?,
            }
            separator = " * ";
        }
        if separator.is_empty() { f.write_str("1") } else { Ok(()) }
    }
}

impl<F: PrimePowers> Iterator for Factors<F> {
    type Item = (F::Integer, u32);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.number.prime_power(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<F: PrimePowers> DoubleEndedIterator for Factors<F> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.number.prime_power(index))
    }
}

impl<F: PrimePowers> ExactSizeIterator for Factors<F> {}

impl<F: PrimePowers> FusedIterator for Factors<F> {}
