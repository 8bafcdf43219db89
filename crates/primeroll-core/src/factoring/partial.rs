//! A number on its way to being factored, as the sieves hold it.

use super::factorization::{
    FIXED_PLACES, Factorization, LARGE_PLACES, SHARED_REPEAT, SHARED_SLOT, TOP_LARGE_PLACE, repeat_slot,
};
use crate::numbers::arithmetic::{Divisor, inverse_mod_word};
use crate::numbers::wheel::SMALL_PRIMES;

/// A number with some of its prime factors divided out, in ascending order.
///
/// It is laid out as the result, with a cofactor that may still be composite, and fills one cache line.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct PartialFactorization(Factorization);

/// Which of the first few primes divide a number.
#[derive(Clone, Copy)]
struct FirstPrimes {
    /// Multiplying by this divides by each of the odd ones.
    inverse: u64,
    /// The largest of them, or 1.
    largest: u32,
    places: u8,
}

/// The primes 2, 3, 5 and 7 divide so many numbers that reading them from a pattern beats walking their multiples.
const PATTERN_PRIMES: usize = 4;
const PERIOD: usize = 2 * 3 * 5 * 7;
static PATTERN: [FirstPrimes; PERIOD] = {
    let (mut pattern, mut residue) = ([FirstPrimes::of(0, 0); PERIOD], 0);
    while residue < PERIOD {
        pattern[residue] = FirstPrimes::of(residue as u64, PATTERN_PRIMES);
        residue += 1;
    }
    pattern
};

impl FirstPrimes {
    /// Tries the first `count` primes on `n`.
    const fn of(n: u64, count: usize) -> Self {
        let (mut found, mut place) = (Self { inverse: 1, largest: 1, places: 0 }, 0);
        while place < count {
            let prime = SMALL_PRIMES[place];
            if n.is_multiple_of(prime as u64) {
                found.largest = prime;
                found.places |= 1 << place;
                if prime > 2 {
                    found.inverse = found.inverse.wrapping_mul(inverse_mod_word(prime as u64));
                }
            }
            place += 1;
        }
        found
    }
}

impl PartialFactorization {
    /// The largest prime that [`restart_block`](Self::restart_block) divides by.
    pub const PRESIEVED_MAX: u64 = SMALL_PRIMES[PATTERN_PRIMES - 1] as u64;

    /// Begins `value`, which is not 0, and divides out its power of two.
    #[inline]
    pub fn new(value: u64) -> Self {
        let mut partial = Self(Factorization::default());
        partial.restart(value, FirstPrimes::of(value, 1));
        partial
    }

    /// Begins the integers from `first`, which is not 0, in place of the numbers of `block`. Each loses its power of
    /// two, and is divided once by each odd factor up to [`PRESIEVED_MAX`](Self::PRESIEVED_MAX).
    pub fn restart_block(block: &mut [Self], first: u64) {
        let (mut rest, mut value) = (block, first);
        while !rest.is_empty() {
            let pattern = &PATTERN[(value % PERIOD as u64) as usize..];
            let (turn, later) = rest.split_at_mut(pattern.len().min(rest.len()));
            for (partial, &primes) in turn.iter_mut().zip(pattern) {
                partial.restart(value, primes);
                value = value.wrapping_add(1);
            }
            rest = later;
        }
    }

    #[inline]
    fn restart(&mut self, value: u64, primes: FirstPrimes) {
        let (Self(number), twos) = (self, value.trailing_zeros());
        number.value = value;
        number.cofactor = (value >> twos).wrapping_mul(primes.inverse);
        number.places = primes.places.into();
        number.repeats = u64::from(twos.saturating_sub(1)).to_le_bytes();
        number.last_primes[0] = primes.largest;
    }

    /// What has not been divided out yet.
    #[inline]
    pub(super) fn cofactor(&self) -> u64 {
        self.0.cofactor
    }

    /// Divides out every power of an odd `u32` prime, which is known to be a factor.
    #[inline]
    pub fn divide_out(&mut self, prime: Divisor) {
        self.divide_out_at(prime, Self::fixed_place(prime));
    }

    /// Divides out every power of an odd prime that is known to be a factor, and has `index` primes below it.
    #[inline]
    pub(super) fn divide_out_nth(&mut self, prime: Divisor, index: u32) {
        self.divide_out_at(prime, (index < FIXED_PLACES as u32).then_some(index));
    }

    #[inline]
    fn divide_out_at(&mut self, prime: Divisor, place: Option<u32>) {
        match place {
            Some(place) => self.divide_by_small(prime, place),
            None => self.divide_by_large(prime),
        }
        self.divide_further(prime, place);
    }

    /// A prime's own place in every factorization, if it is small enough to have one.
    #[inline]
    pub fn fixed_place(prime: Divisor) -> Option<u32> {
        let primes = &SMALL_PRIMES[..FIXED_PLACES];
        let is_small = prime.value() <= primes[FIXED_PLACES - 1].into();
        is_small.then(|| primes.partition_point(|&other| u64::from(other) < prime.value()) as u32)
    }

    /// Divides once by an odd prime that is known to be a factor, and has that [`fixed_place`](Self::fixed_place).
    #[inline]
    pub fn divide_by_small(&mut self, prime: Divisor, place: u32) {
        let Self(number) = self;
        number.places |= 1 << place;
        number.last_primes[0] = prime.value() as u32;
        number.cofactor = prime.divide_multiple(number.cofactor);
    }

    /// Divides once by a `u32` prime that is known to be a factor, and has no fixed place.
    #[inline]
    pub fn divide_by_large(&mut self, prime: Divisor) {
        let Self(number) = self;
        // The others move down a place, so that no address depends on how many there are.
        let [others @ .., _] = number.last_primes;
        number.last_primes[1..].copy_from_slice(&others);
        number.last_primes[0] = prime.value() as u32;
        number.places |= (number.places & LARGE_PLACES) >> 1 | 1 << TOP_LARGE_PLACE;
        number.cofactor = prime.divide_multiple(number.cofactor);
    }

    /// Divides out any higher powers of a prime that has been divided by once, and has that fixed `place` or none.
    #[inline]
    pub fn divide_further(&mut self, prime: Divisor, place: Option<u32>) {
        let Self(number) = self;
        while let Some(quotient) = prime.divide(number.cofactor) {
            number.cofactor = quotient;
            match repeat_slot(place.unwrap_or(TOP_LARGE_PLACE)) {
                SHARED_SLOT => number.repeats[SHARED_SLOT] = SHARED_REPEAT,
                slot => number.repeats[slot] += 1,
            }
        }
    }

    /// Lends the result, once the cofactor is 1 or a prime.
    #[inline]
    pub fn as_finished(&self) -> &Factorization {
        &self.0
    }

    /// The result, once the cofactor is 1 or a prime.
    #[inline]
    pub fn finish(&self) -> Factorization {
        self.0.clone()
    }
}
