//! The iterator over a number's prime powers, and the functions of them that every width of number shares.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::num::NonZero;
use core::ops::{Div, Mul, Sub};

/// A number in factored form, as a list of its primes and their exponents. The list may have empty places.
pub trait PrimePowers {
    /// The type of the number, and so of its primes and divisors.
    type Integer: Copy
        + Ord
        + fmt::Display
        + From<u8>
        + Div<Output = Self::Integer>
        + Mul<Output = Self::Integer>
        + Sub<Output = Self::Integer>;

    /// A bit for each place of the list that holds a prime. The primes ascend with their places.
    fn places(&self) -> u64;

    /// The prime at a place that holds one.
    fn prime(&self, place: u32) -> Self::Integer;

    /// The exponent of the prime at a place that holds one.
    fn exponent(&self, place: u32) -> u32;

    /// Folds the prime and the exponent at each of `places`, which all hold one, ascending.
    #[inline]
    fn fold_places<B>(&self, places: u64, init: B, f: impl FnMut(B, (Self::Integer, u32)) -> B) -> B {
        ascending(places).map(|place| (self.prime(place), self.exponent(place))).fold(init, f)
    }
}

impl<F: PrimePowers> PrimePowers for &F {
    type Integer = F::Integer;

    #[inline]
    fn places(&self) -> u64 {
        F::places(self)
    }

    #[inline]
    fn prime(&self, place: u32) -> F::Integer {
        F::prime(self, place)
    }

    #[inline]
    fn exponent(&self, place: u32) -> u32 {
        F::exponent(self, place)
    }

    #[inline]
    fn fold_places<B>(&self, places: u64, init: B, f: impl FnMut(B, (F::Integer, u32)) -> B) -> B {
        F::fold_places(self, places, init, f)
    }
}

/// Removes the lowest of `places`, which has a bit for each.
#[inline]
fn take_lowest(places: &mut u64) -> Option<u32> {
    let place = NonZero::new(*places)?.trailing_zeros();
    *places &= *places - 1;
    Some(place)
}

/// Each of `places`, which has a bit for each.
#[inline]
pub(super) fn ascending(mut places: u64) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || take_lowest(&mut places))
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
    /// The places that are still to come.
    places: u64,
}

#[doc(hidden)]
impl<F: PrimePowers> Factors<F> {
    #[inline]
    pub fn new(number: F) -> Self {
        Self { places: number.places(), number }
    }

    /// Euler's totient of `value`, which is the product of the prime powers.
    #[inline]
    pub fn totient(self, value: F::Integer) -> F::Integer {
        let one = F::Integer::from(1);
        let (mut radical, mut radical_totient) = (one, one);
        for place in ascending(self.places) {
            let prime = self.number.prime(place);
            radical = radical * prime;
            radical_totient = radical_totient * (prime - one);
        }
        value / radical * radical_totient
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
        take_lowest(&mut self.places).map(|place| (self.number.prime(place), self.number.exponent(place)))
    }

    #[inline]
    fn fold<B, G: FnMut(B, Self::Item) -> B>(self, init: B, f: G) -> B {
        self.number.fold_places(self.places, init, f)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.places.count_ones() as usize;
        (len, Some(len))
    }
}

impl<F: PrimePowers> DoubleEndedIterator for Factors<F> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let place = self.places.checked_ilog2()?;
        self.places ^= 1 << place;
        Some((self.number.prime(place), self.number.exponent(place)))
    }
}

impl<F: PrimePowers> ExactSizeIterator for Factors<F> {}

impl<F: PrimePowers> FusedIterator for Factors<F> {}
