//! How far the two stages of each round of curves go.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::float::pow;
use primeroll_core::internal::{floor_sqrt, gcd};

use crate::arithmetic::{TRIAL_DEPTH, trial_primes};

/// The first stage's bound in the first round. It grows with the square of the round's number.
const OPENING_BOUND: f64 = 50.0;

/// How many times further the second stage goes than the first. The time changes little from 30 to 80.
const SECOND_STAGE_REACH: u64 = 50;

/// Past the last giant step of any second stage.
const PRIME_BITS_LIMIT: u64 = 1 << 20;

/// What one round of curves does.
#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// The first stage's multiplier, in words from the lowest: the highest power of each prime up to a bound.
    pub(super) multiplier: Vec<u64>,
    /// The length of a giant step. It is twice an odd number.
    pub(super) giant_step: u64,
    /// The numbers below half of that which share no factor with it, ascending. Every prime that does not divide the
    /// giant step is a multiple of it, plus or minus one of these.
    pub(super) babies: Vec<u64>,
    /// How many giant steps the second stage takes: at least two.
    pub(super) giants: usize,
}

impl Schedule {
    /// For that `round` on `n`, counted from 0. Each round that fails makes a larger factor likelier, up to the root.
    pub(super) fn for_round(round: u32, n: u128) -> Self {
        let number = f64::from(round) + 1.0;
        let rising = OPENING_BOUND * number * number;
        // The best bound is about 400 for a factor of 40 bits, and doubles with every 5 more.
        let for_root = 400.0 * pow(2.0, (f64::from(n.ilog2()) / 2.0 - 40.0) / 5.0);
        let bound = (rising.min(for_root) as u32).clamp(30, TRIAL_DEPTH);
        Self::new(bound, SECOND_STAGE_REACH * u64::from(bound))
    }

    /// For orders whose prime powers are at most `first_bound`, but for one prime up to `second_bound`.
    pub(super) fn new(first_bound: u32, second_bound: u64) -> Self {
        // This length makes the baby steps and the giant steps cost about the same.
        let balanced = 2 * floor_sqrt(second_bound);
        let wheel = if balanced < 170 { 30 } else { 210 };
        let giant_step = wheel * ((balanced / wheel) | 1);
        let giants = second_bound.div_ceil(giant_step).max(2) as usize;
        let babies = (1..giant_step / 2).step_by(2).filter(|&odd| gcd(odd, giant_step) == 1).collect();
        Self { multiplier: multiplier(first_bound), giant_step, babies, giants }
    }

    /// Writes the indices of the baby steps that lead from the giant step of that `index` to a prime, either way.
    pub(super) fn partners<'a>(&self, index: usize, room: &'a mut [usize]) -> &'a [usize] {
        let (primes, giant) = (PrimeBits::get(), (index as u64 + 1) * self.giant_step);
        let mut len = 0;
        for (index, baby) in self.babies.iter().enumerate() {
            room[len] = index;
            len += usize::from(primes.has(giant - baby) | primes.has(giant + baby));
        }
        &room[..len]
    }
}

/// The primes that a second stage can reach, as a bit for each odd number.
struct PrimeBits(Vec<u64>);

impl PrimeBits {
    /// The one table, which is built at first use.
    fn get() -> &'static Self {
        static BITS: OnceBox<PrimeBits> = OnceBox::new();
        BITS.get_or_init(|| {
            let mut words = vec![0; PRIME_BITS_LIMIT as usize / 128];
            let primes = primeroll_eratosthenes::primes(3..PRIME_BITS_LIMIT);
            primes.for_each(|prime| words[prime as usize / 128] |= 1 << (prime / 2 % 64));
            Box::new(Self(words))
        })
    }

    fn has(&self, odd: u64) -> bool {
        self.0[odd as usize / 128] >> (odd / 2 % 64) & 1 == 1
    }
}

fn multiplier(bound: u32) -> Vec<u64> {
    let mut words = vec![1];
    // The order is a multiple of 12, so 2 and 3 get higher powers.
    let mut factor: u64 = 12 << bound.ilog2();
    for prime in trial_primes(bound) {
        let power = u64::from(prime.pow(bound.ilog(prime)));
        factor = factor.checked_mul(power).unwrap_or_else(|| {
            multiply(&mut words, factor);
            power
        });
    }
    multiply(&mut words, factor);
    words
}

/// Multiplies a number of many `words`, and leaves no zero at its top.
fn multiply(words: &mut Vec<u64>, factor: u64) {
    let mut carry = 0;
    for word in words.iter_mut() {
        let product = u128::from(*word) * u128::from(factor) + u128::from(carry);
        *word = product as u64;
        carry = (product >> 64) as u64;
    }
    if carry != 0 {
        words.push(carry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_prime_of_the_second_stage_has_its_pair() {
        for bound in [30, 50, 200, 450, 3000, TRIAL_DEPTH] {
            let second_bound = SECOND_STAGE_REACH * u64::from(bound);
            let schedule = Schedule::new(bound, second_bound);
            let (mut reached, mut room) = (schedule.babies.clone(), vec![0; schedule.babies.len()]);
            for index in 0..schedule.giants {
                let giant = (index as u64 + 1) * schedule.giant_step;
                let babies = schedule.partners(index, &mut room).iter().map(|&partner| schedule.babies[partner]);
                reached.extend(babies.flat_map(|baby| [giant - baby, giant + baby]));
            }
            reached.sort_unstable();
            let mut primes = primeroll_eratosthenes::primes(u64::from(bound)..=second_bound);
            assert!(primes.all(|prime| reached.binary_search(&prime).is_ok()), "{bound}");
        }
    }

    #[test]
    fn every_number_up_to_the_bound_divides_the_multiplier() {
        for bound in [30, 500, 4000] {
            let words = multiplier(bound);
            let remainder = |divisor| words.iter().rfold(0, |rest, &word| (rest << 64 | u128::from(word)) % divisor);
            assert!((1..=bound.into()).all(|divisor| remainder(divisor) == 0));
            assert_ne!(remainder(4001), 0);
        }
    }
}
