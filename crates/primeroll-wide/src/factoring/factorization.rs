//! A number with its prime factors.

use core::fmt;

use primeroll_core::internal::write_product;
use smallvec::SmallVec;

/// A positive integer with its prime factors. The default value is 1, which has none.
///
/// ```
/// let f = primeroll_wide::factor(3 << 100).unwrap();
/// assert_eq!(f.value(), 3 << 100);
/// assert!(f.factors().eq([(2, 100), (3, 1)]));
/// assert_eq!(f.to_string(), "2^100 * 3");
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
        self.powers.iter().copied()
    }

    /// Multiplies by a power of a prime that it does not have yet.
    pub(super) fn include(&mut self, prime: u128, exponent: u32) {
        self.value *= prime.pow(exponent);
        let place = self.powers.partition_point(|&(other, _)| other < prime);
        self.powers.insert(place, (prime, exponent));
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
        write_product(f, self.factors())
    }
}

impl fmt::Debug for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Factorization({} = {self})", self.value)
    }
}
