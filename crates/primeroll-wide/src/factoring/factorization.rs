//! A number with its prime factors, and the arithmetic functions that follow from them.

use alloc::vec::Vec;
use core::fmt;

use primeroll_core::Factors;
use primeroll_core::internal::PrimePowers;
use smallvec::SmallVec;

use crate::sum::Sum;

/// A positive integer with its prime factors. The default value is 1, which has none.
///
/// Every method but [`divisors`](Self::divisors) takes at most one step for each prime factor, and allocates nothing.
///
/// ```
/// let f = primeroll_wide::factor(3 << 100).unwrap();
/// assert_eq!(f.value(), 3 << 100);
/// assert!(f.factors().eq([(2, 100), (3, 1)]));
/// assert_eq!(f.to_string(), "2^100 * 3");
/// assert_eq!((f.totient(), f.moebius(), f.is_square_free()), (1 << 100, 0, false));
/// assert_eq!((f.divisor_count(), f.divisor_sum().to_u128()), (202, Some((1 << 103) - 4)));
/// assert_eq!((f.smallest_prime_factor(), f.largest_prime_factor()), (Some(2), Some(3)));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Factorization {
    value: u128,
    /// Primes and their exponents, ascending. Most numbers' fit inline.
    powers: SmallVec<[(u128, u32); 7]>,
}

impl Factorization {
    /// The number that was factored.
    #[inline]
    pub fn value(&self) -> u128 {
        self.value
    }

    /// Each prime factor with its exponent, ascending.
    #[inline]
    pub fn factors(&self) -> impl DoubleEndedIterator<Item = (u128, u32)> + Clone + fmt::Debug + '_ {
        self.into_iter()
    }

    /// The smallest prime factor, or `None` for 1.
    #[inline]
    pub fn smallest_prime_factor(&self) -> Option<u128> {
        self.powers.first().map(|&(prime, _)| prime)
    }

    /// The largest prime factor, or `None` for 1.
    #[inline]
    pub fn largest_prime_factor(&self) -> Option<u128> {
        self.powers.last().map(|&(prime, _)| prime)
    }

    /// Whether no prime divides the number twice.
    #[inline]
    pub fn is_square_free(&self) -> bool {
        self.factors().all(|(_, exponent)| exponent == 1)
    }

    /// Euler's totient: how many of `1..=value` share no factor with the number.
    #[inline]
    pub fn totient(&self) -> u128 {
        self.into_iter().totient(self.value)
    }

    /// The Moebius function: 0 unless the number is square-free, else -1 to the number of its primes.
    #[inline]
    pub fn moebius(&self) -> i8 {
        self.factors().map(|(_, exponent)| -i8::from(exponent == 1)).product()
    }

    /// How many divisors the number has, with 1 and itself.
    #[inline]
    pub fn divisor_count(&self) -> u64 {
        self.into_iter().divisor_count()
    }

    /// The sum of the divisors, with 1 and the number itself. It can pass `u128`.
    ///
    /// ```
    /// let sum = primeroll_wide::factor(3 << 126).unwrap().divisor_sum();
    /// assert_eq!(sum.halves(), (1, u128::MAX - 3)); // 2^129 - 4
    /// ```
    pub fn divisor_sum(&self) -> Sum {
        // Horner's rule multiplies the sum so far by 1 + p + ... + p^e. No step passes the result.
        let include = |sum: Sum, (prime, exponent)| (0..exponent).fold(sum, |total, _| total.mul_add(prime, sum));
        self.factors().fold(Sum::from(1), include)
    }

    /// All divisors, ascending, at 16 bytes each. A `u128` can have hundreds of millions, so for an unknown number
    /// look at [`divisor_count`](Self::divisor_count) first.
    ///
    /// ```
    /// let n = (1 << 64) + 1;
    /// assert_eq!(primeroll_wide::factor(n).unwrap().divisors(), [1, 274_177, 67_280_421_310_721, n]);
    /// ```
    pub fn divisors(&self) -> Vec<u128> {
        self.into_iter().divisors()
    }

    /// Multiplies by a power of a prime that it does not have yet.
    pub(super) fn include(&mut self, prime: u128, exponent: u32) {
        self.value *= prime.pow(exponent);
        let place = self.powers.partition_point(|&(other, _)| other < prime);
        self.powers.insert(place, (prime, exponent));
    }
}

#[doc(hidden)]
impl PrimePowers for Factorization {
    type Integer = u128;

    #[inline]
    fn places(&self) -> u64 {
        // A `u128` has at most 26 distinct primes.
        (1 << self.powers.len()) - 1
    }

    #[inline]
    fn prime(&self, place: u32) -> u128 {
        self.powers[place as usize].0
    }

    #[inline]
    fn exponent(&self, place: u32) -> u32 {
        self.powers[place as usize].1
    }
}

impl IntoIterator for Factorization {
    type Item = (u128, u32);
    type IntoIter = Factors<Self>;

    #[inline]
    fn into_iter(self) -> Factors<Self> {
        Factors::new(self)
    }
}

impl IntoIterator for &Factorization {
    type Item = (u128, u32);
    type IntoIter = Factors<Self>;

    #[inline]
    fn into_iter(self) -> Factors<Self> {
        Factors::new(self)
    }
}

impl Default for Factorization {
    fn default() -> Self {
        Self { value: 1, powers: SmallVec::new() }
    }
}

impl From<primeroll_core::Factorization> for Factorization {
    #[inline]
    fn from(narrow: primeroll_core::Factorization) -> Self {
        let powers = narrow.factors().map(|(prime, exponent)| (prime.into(), exponent)).collect();
        Self { value: narrow.value().into(), powers }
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
