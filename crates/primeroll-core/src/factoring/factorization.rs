//! A number with its prime factors, and the arithmetic functions that follow from them.
//!
//! A sieve fills in one of these for each integer, so it takes one cache line, and adding a prime takes no search.
//! It is a list of 64 places, most of them empty, with a bit for each that is not.

use alloc::vec::Vec;
use core::fmt;
use core::hint::select_unpredictable;

use super::factors::{Factors, PrimePowers, ascending};
use crate::numbers::wheel::SMALL_PRIMES;
use crate::simd::opaque;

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
pub(super) const SHARED_SLOT: usize = 7;

/// Where the prime at `place` counts its repeats.
#[inline]
pub(super) const fn repeat_slot(place: u32) -> usize {
    if (place as usize) < SHARED_SLOT { place as usize } else { SHARED_SLOT }
}

/// How to read each place, since looking that up takes less than working it out.
struct Readings {
    /// The prime of a fixed place, and else 0.
    fixed_primes: [u32; 64],
    /// All ones for a place that is not fixed, and where in the last primes it is.
    large_masks: [u32; 64],
    large_indices: [u8; 64],
    repeat_slots: [u8; 64],
}

const READINGS: &Readings = &{
    let mut all = Readings { fixed_primes: [0; _], large_masks: [0; _], large_indices: [0; _], repeat_slots: [0; _] };
    let mut place = 0;
    while place < 64 {
        if place < FIXED_PLACES {
            all.fixed_primes[place] = SMALL_PRIMES[place];
        } else {
            all.large_masks[place] = u32::MAX;
            all.large_indices[place] = TOP_LARGE_PLACE.saturating_sub(place as u32) as u8;
        }
        all.repeat_slots[place] = repeat_slot(place as u32) as u8;
        place += 1;
    }
    all
};

/// The shared slot counts nothing. It holds this, which no count reaches, if any of its primes repeats.
pub(super) const SHARED_REPEAT: u8 = 1 << 7;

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
        ascending(self.places()).next().map(|place| self.prime(place))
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
        // The lower powers of a prime add up to less than its highest, which divides the number.
        let sum_of_powers = |(prime, exponent)| {
            let lower_powers = (1..exponent).fold(1_u64, |sum, _| sum * prime + 1);
            u128::from(lower_powers) * u128::from(prime) + 1
        };
        let narrow = self.fold_places(self.places, 1, |product, power| product * sum_of_powers(power));
        narrow * (u128::from(self.cofactor) + u128::from(self.cofactor > 1))
    }

    /// All divisors, ascending. A `u64` has at most 184,320.
    ///
    /// ```
    /// assert_eq!(primeroll_core::factor(12).unwrap().divisors(), [1, 2, 3, 4, 6, 12]);
    /// ```
    pub fn divisors(&self) -> Vec<u64> {
        self.into_iter().divisors()
    }

    /// What the slot of that `place` holds.
    #[inline]
    fn repeats_at(&self, place: u32) -> u8 {
        self.repeats[usize::from(READINGS.repeat_slots[place as usize]) % self.repeats.len()]
    }

    /// The prime at a place that holds one, and is not the cofactor's.
    #[inline]
    fn narrow_prime(&self, place: u32) -> u64 {
        let place = place as usize;
        let large = self.last_primes[usize::from(READINGS.large_indices[place]) % LARGE_LEN];
        (large & READINGS.large_masks[place] | READINGS.fixed_primes[place]).into()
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
        select_unpredictable(place == COFACTOR_PLACE, self.cofactor, self.narrow_prime(place))
    }

    #[inline]
    fn exponent(&self, place: u32) -> u32 {
        match self.repeats_at(place) {
            SHARED_REPEAT => exponent_by_division(self.value, self.prime(place)),
            repeats => u32::from(repeats) + 1,
        }
    }

    /// Keeps the cofactor, and the rare division, out of the usual loop.
    #[inline]
    fn fold_places<B>(&self, places: u64, init: B, mut f: impl FnMut(B, (u64, u32)) -> B) -> B {
        let narrow = ascending(places & !(1 << COFACTOR_PLACE));
        let folded = if self.repeats[SHARED_SLOT] == 0 {
            narrow.fold(init, |folded, place| {
                f(folded, (self.narrow_prime(place), u32::from(self.repeats_at(place)) + 1))
            })
        } else {
            narrow.fold(init, |folded, place| f(folded, (self.narrow_prime(place), self.exponent(place))))
        };
        if places >> COFACTOR_PLACE == 1 { f(folded, (self.cofactor, 1)) } else { folded }
    }
}

/// How often `prime` divides `value`, which it does at least once.
#[inline]
fn exponent_by_division(value: u64, prime: u64) -> u32 {
    let (mut rest, mut exponent) = (value / prime, 1);
    while rest.is_multiple_of(prime) {
        rest /= prime;
        exponent += 1;
    }
    exponent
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

impl Clone for Factorization {
    /// The end of a loop over the factors is mispredicted, and the sooner that shows the less it costs. So what decides
    /// it is copied in registers, and need not be read back from a vector's store.
    #[inline]
    fn clone(&self) -> Self {
        let Self { value, cofactor, places, repeats, last_primes } = *self;
        Self { value, cofactor: opaque(cofactor), places: opaque(places), repeats, last_primes }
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
