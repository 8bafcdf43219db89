//! A number with its prime factors, and the arithmetic functions that follow from them.

use alloc::vec::Vec;
use core::fmt;

use smallvec::SmallVec;

use super::factors::{Factors, PrimePowers};

/// No `u64` has more distinct prime factors.
pub(super) const MAX_PRIMES: usize = 15;

/// A positive integer with its prime factors.
///
/// Every method but [`divisors`](Self::divisors) takes one step for each distinct prime, of which there are at most
/// 15, and allocates nothing. The default value is 1, which has no factors.
///
/// ```
/// let f = primeroll_core::factor(360).unwrap();
/// assert_eq!(f.to_string(), "2^3 * 3^2 * 5");
/// assert_eq!((f.totient(), f.moebius()), (96, 0));
/// assert_eq!((f.divisor_count(), f.divisor_sum()), (24, 1170));
/// assert_eq!((f.smallest_prime_factor(), f.largest_prime_factor()), (Some(2), Some(5)));
/// ```
#[derive(Clone)]
pub struct Factorization {
    value: u64,
    /// Primes and their exponents, ascending. All fit inline.
    powers: SmallVec<[(u32, u32); MAX_PRIMES]>,
    /// A last prime with exponent 1, or 1. Only this one can pass `u32`.
    cofactor: u64,
}

impl Factorization {
    /// Takes the first `len` of `powers`.
    #[inline]
    pub(super) fn new(value: u64, powers: [(u32, u32); MAX_PRIMES], len: usize, cofactor: u64) -> Self {
        Self { value, powers: SmallVec::from_buf_and_len(powers, len), cofactor }
    }

    /// The number that was factored.
    #[inline]
    pub fn value(&self) -> u64 {
        self.value
    }

    /// Each prime factor with its exponent, ascending.
    ///
    /// ```
    /// let f = primeroll_core::factor(50).unwrap();
    /// assert!(f.factors().eq([(2, 1), (5, 2)]));
    /// ```
    #[inline]
    pub fn factors(&self) -> impl DoubleEndedIterator<Item = (u64, u32)> + Clone + fmt::Debug + '_ {
        self.into_iter()
    }

    /// The smallest prime factor, or `None` for 1.
    #[inline]
    pub fn smallest_prime_factor(&self) -> Option<u64> {
        self.factors().next().map(|(prime, _)| prime)
    }

    /// The largest prime factor, or `None` for 1.
    #[inline]
    pub fn largest_prime_factor(&self) -> Option<u64> {
        // Whether there is a cofactor cannot be predicted, so this does not ask.
        let largest = self.powers.last().map_or(1, |&(prime, _)| u64::from(prime)).max(self.cofactor);
        (largest > 1).then_some(largest)
    }

    /// Whether no prime divides the number twice.
    ///
    /// ```
    /// assert!(primeroll_core::factor(30).unwrap().is_square_free());
    /// ```
    #[inline]
    pub fn is_square_free(&self) -> bool {
        self.factors().all(|(_, exponent)| exponent == 1)
    }

    /// Euler's totient: how many of `1..=value` share no factor with the number.
    #[inline]
    pub fn totient(&self) -> u64 {
        self.into_iter().totient()
    }

    /// The Moebius function: 0 unless the number is square-free, else -1 to the number of its primes.
    #[inline]
    pub fn moebius(&self) -> i8 {
        self.into_iter().moebius()
    }

    /// How many divisors the number has, with 1 and itself.
    #[inline]
    pub fn divisor_count(&self) -> u64 {
        self.into_iter().divisor_count()
    }

    /// The sum of the divisors, with 1 and the number itself. It can pass `u64`.
    #[inline]
    pub fn divisor_sum(&self) -> u128 {
        let sum_of_powers = |(prime, exponent)| (0..exponent).fold(1, |sum, _| sum * u128::from(prime) + 1);
        self.factors().map(sum_of_powers).product()
    }

    /// All divisors, ascending. A `u64` has at most 184,320.
    ///
    /// ```
    /// assert_eq!(primeroll_core::factor(12).unwrap().divisors(), [1, 2, 3, 4, 6, 12]);
    /// ```
    pub fn divisors(&self) -> Vec<u64> {
        self.into_iter().divisors()
    }
}

#[doc(hidden)]
impl PrimePowers for Factorization {
    type Integer = u64;

    #[inline]
    fn prime_count(&self) -> usize {
        self.powers.len() + usize::from(self.cofactor > 1)
    }

    #[inline]
    fn prime_power(&self, index: usize) -> (u64, u32) {
        self.powers.get(index).map_or((self.cofactor, 1), |&(prime, exponent)| (prime.into(), exponent))
    }
}

impl IntoIterator for Factorization {
    type Item = (u64, u32);
    type IntoIter = Factors<Self>;

    #[inline]
    fn into_iter(self) -> Factors<Self> {
        Factors::new(self)
    }
}

impl IntoIterator for &Factorization {
    type Item = (u64, u32);
    type IntoIter = Factors<Self>;

    #[inline]
    fn into_iter(self) -> Factors<Self> {
        Factors::new(self)
    }
}

impl Default for Factorization {
    #[inline]
    fn default() -> Self {
        Self { value: 1, powers: SmallVec::new(), cofactor: 1 }
    }
}

impl PartialEq for Factorization {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.factors().eq(other.factors())
    }
}

impl Eq for Factorization {}

impl core::hash::Hash for Factorization {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.into_iter().write_product(f)
    }
}

impl fmt::Debug for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Factorization({} = {self})", self.value)
    }
}
