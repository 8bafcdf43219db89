//! Splitting a number that has no small factor into probable primes.
//!
//! It goes one attempt at a time, because a proof of primality stops as soon as it has enough factors.

mod ecm;
mod residues;
mod schedule;

use primeroll_core::internal::{FIRST_LAP, Simd, rho};
use smallvec::SmallVec;

use crate::arithmetic::{Montgomery, gcd, perfect_root};
use crate::lanes::LANES;
use crate::probable::is_strong_to_base_two;

/// A part of the number, and what has been tried on it.
#[derive(Clone, Copy, Debug)]
struct Part {
    value: u128,
    rounds: u32,
    walks: u32,
    /// Whether the next attempt is a walk, and not a round of curves.
    should_walk: bool,
}

/// The parts of a number that are not known to be prime. Every prime factor still to be found divides one of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Splitter {
    composites: SmallVec<[Part; 4]>,
    probable_primes: SmallVec<[u128; 4]>,
}

impl Splitter {
    /// Starts with an odd `value` as the only part.
    pub(crate) fn new(value: u128) -> Self {
        let mut splitter = Self::default();
        splitter.add_part(Part::untried(value));
        splitter
    }

    /// Takes back a part that only seemed prime.
    pub(crate) fn add_composite(&mut self, value: u128) {
        self.add_composite_part(Part::untried(value));
    }

    /// The smallest part that passes the strong test to base 2, if any does. Below 2^64 such a part is prime.
    pub(crate) fn smallest_probable_prime(&self) -> Option<u128> {
        self.probable_primes.last().copied()
    }

    /// Removes that part.
    pub(crate) fn take_probable_prime(&mut self) -> Option<u128> {
        self.probable_primes.pop()
    }

    /// How many rounds of curves the next attempt's part has had, or `None` if no composite is left.
    pub(crate) fn effort(&self) -> Option<u32> {
        self.composites.last().map(|part| part.rounds)
    }

    /// Makes one attempt to split a composite part, if there is one. Attempts grow, and every part splits in the end.
    pub(crate) fn attempt(&mut self) {
        let Some(mut part) = self.composites.pop() else { return };
        if let Ok(word) = u64::try_from(part.value) {
            let primes = primeroll_core::factor(word).unwrap_or_default();
            primes.factors().for_each(|(prime, _)| self.add_probable_prime(prime.into()));
            return;
        }
        let Some(finds) = part.seek() else {
            part.should_walk = false;
            return self.composites.push(part);
        };
        let mut divisors: SmallVec<[u128; LANES]> = SmallVec::new();
        let mut cofactor = part.value;
        for find in finds {
            let divisor = gcd(find, cofactor);
            if 1 < divisor && divisor < cofactor {
                divisors.push(divisor);
                cofactor /= divisor;
            }
        }
        if divisors.is_empty() {
            // Every factor was found at once, so they are all small for curves.
            part.should_walk = true;
            return self.composites.push(part);
        }
        // What failed on the whole would fail on the cofactor. The divisors go last, to be tried first.
        self.add_part(Part { value: cofactor, should_walk: false, ..part });
        for divisor in divisors {
            self.add_part(Part::untried(divisor));
        }
    }

    fn add_part(&mut self, part: Part) {
        let is_probable = match u64::try_from(part.value) {
            Ok(1) => return,
            Ok(word) => primeroll_core::is_prime(word),
            Err(_) => is_strong_to_base_two(part.value),
        };
        if is_probable { self.add_probable_prime(part.value) } else { self.add_composite_part(part) }
    }

    fn add_composite_part(&mut self, part: Part) {
        match perfect_root(part.value) {
            Some(value) => self.add_part(Part { value, ..part }),
            None => self.composites.push(part),
        }
    }

    fn add_probable_prime(&mut self, value: u128) {
        let place = self.probable_primes.partition_point(|&other| other > value);
        self.probable_primes.insert(place, value);
    }
}

impl Part {
    fn untried(value: u128) -> Self {
        Self { value, rounds: 0, walks: 0, should_walk: true }
    }

    /// Makes one attempt. If that meets a factor, it returns numbers that share the factors met with the part.
    fn seek(&mut self) -> Option<[u128; LANES]> {
        let (simd, ring) = (Simd::best(), Montgomery::new(self.value));
        if self.should_walk {
            // The first walk catches the factors just past trial division, which a curve would find all at once and
            // so could not tell apart.
            let lap_max = FIRST_LAP << self.walks.min(40);
            self.walks += 1;
            let mut finds = [1; LANES];
            finds[0] = simd.run(
                #[inline(always)]
                || rho(&ring, [self.walks.into()], lap_max),
            );
            (finds[0] != 1).then_some(finds)
        } else {
            let round = self.rounds;
            self.rounds += 1;
            ecm::try_round(simd, ring, round, &schedule::for_round(round, self.value))
        }
    }
}
