//! A number with its prime factors, and the arithmetic functions that follow from them.
//!
//! A sieve fills in one of these for each integer, so it takes one cache line, and adding a prime takes no search.
//! It is a list of 64 places, most of them empty, with a bit for each that is not.

use alloc::vec::Vec;
use core::fmt;
use core::hint::select_unpredictable;

use super::factors::{Factors, PrimePowers};
use crate::numbers::arithmetic::Divisor;
use crate::numbers::wheel::SMALL_PRIMES;

/// The primes up to 257 each have a place of their own, from 0 up.
pub(super) const FIXED_PLACES: usize = 55;

/// The next places are for any larger primes that fit `u32`. No `u64` fills them, as 263^8 is above 2^64.
const LARGE_LEN: usize = 8;
pub(super) const LARGE_PLACES: u64 = ((1 << LARGE_LEN) - 1) << FIXED_PLACES;
pub(super) const TOP_LARGE_PLACE: u32 = COFACTOR_PLACE - 1;

/// The last place is the cofactor's.
const COFACTOR_PLACE: u32 = 63;

/// The primes up to 17 each count their repeats in a slot of their own. All others share this one, which leaves their
/// exponents to be found by division. Under 2% of all numbers need that.
const SHARED_SLOT: usize = 7;

/// Where the prime at `place` counts its repeats.
#[inline]
pub(super) fn repeat_slot(place: u32) -> usize {
    (place as usize).min(SHARED_SLOT)
}

/// A positive integer with its prime factors.
///
/// Every method but [`divisors`](Self::divisors) takes at most one step for each prime factor, and allocates nothing.
/// The default value is 1, which has no factors.
///
/// ```
/// let f = primeroll_core::factor(360).unwrap();
/// assert_eq!(f.to_string(), "2^3 * 3^2 * 5");
/// assert_eq!((f.totient(), f.moebius()), (96, 0));
/// assert_eq!((f.divisor_count(), f.divisor_sum()), (24, 1170));
/// assert_eq!((f.smallest_prime_factor(), f.largest_prime_factor()), (Some(2), Some(5)));
/// ```
#[derive(Clone)]
// A copy that straddles cache lines is slow to read back.
#[repr(align(16))]
pub struct Factorization {
    pub(super) value: u64,
    /// A last prime with exponent 1, or 1. Only this one can pass `u32`.
    pub(super) cofactor: u64,
    /// A bit for each place that holds a prime, except the cofactor's.
    pub(super) places: u64,
    /// By how much the exponents pass 1, for each [`repeat_slot`].
    pub(super) repeats: [u8; SHARED_SLOT + 1],
    /// The first is the largest prime but for the cofactor, or 1. If it is large, it has [`TOP_LARGE_PLACE`], and the
    /// other large primes follow it in descending order.
    pub(super) last_primes: [u32; LARGE_LEN],
}

impl Factorization {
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
        let largest = select_unpredictable(self.cofactor > 1, self.cofactor, self.last_primes[0].into());
        (largest > 1).then_some(largest)
    }

    /// Whether no prime divides the number twice.
    ///
    /// ```
    /// assert!(primeroll_core::factor(30).unwrap().is_square_free());
    /// ```
    #[inline]
    pub fn is_square_free(&self) -> bool {
        self.repeats == [0; _]
    }

    /// Euler's totient: how many of `1..=value` share no factor with the number.
    #[inline]
    pub fn totient(&self) -> u64 {
        self.into_iter().totient(self.value)
    }

    /// The Moebius function: 0 unless the number is square-free, else -1 to the number of its primes.
    #[inline]
    pub fn moebius(&self) -> i8 {
        let sign = if self.places().count_ones().is_multiple_of(2) { 1 } else { -1 };
        sign * i8::from(self.is_square_free())
    }

    /// How many divisors the number has, with 1 and itself.
    #[inline]
    pub fn divisor_count(&self) -> u64 {
        if self.repeats[SHARED_SLOT] != 0 {
            return self.into_iter().divisor_count();
        }
        // How many primes there are cannot be predicted, so this takes every slot, and no loop over the primes.
        let exponent = |slot: usize| u64::from(self.repeats[slot]) + (self.places >> slot & 1);
        let by_first_primes: u64 = (0..SHARED_SLOT).map(|slot| exponent(slot) + 1).product();
        by_first_primes << (self.places() >> SHARED_SLOT).count_ones()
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
    fn places(&self) -> u64 {
        select_unpredictable(self.cofactor > 1, self.places | 1 << COFACTOR_PLACE, self.places)
    }

    #[inline]
    fn prime(&self, place: u32) -> u64 {
        // Choosing where to read takes less than reading both.
        let large = &self.last_primes[TOP_LARGE_PLACE.wrapping_sub(place) as usize % LARGE_LEN];
        let narrow = select_unpredictable(place < FIXED_PLACES as u32, &SMALL_PRIMES[place as usize % 64], large);
        select_unpredictable(place == COFACTOR_PLACE, self.cofactor, (*narrow).into())
    }

    #[inline]
    fn exponent(&self, place: u32) -> u32 {
        let slot = repeat_slot(place);
        if self.repeats[SHARED_SLOT] == 0 || slot < SHARED_SLOT {
            return u32::from(self.repeats[slot]) + 1;
        }
        exponent_by_division(self.value, self.prime(place))
    }
}

/// How often an odd `prime` divides `value`, which it does at least once.
#[cold]
fn exponent_by_division(value: u64, prime: u64) -> u32 {
    let prime = Divisor::new(prime);
    core::iter::successors(Some(prime.divide_multiple(value)), |&rest| prime.divide(rest)).count() as u32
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
        Self { value: 1, cofactor: 1, places: 0, repeats: [0; _], last_primes: [1; _] }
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
