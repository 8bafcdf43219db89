//! The steps that the two stages take on every curve.

use alloc::vec;
use alloc::vec::Vec;

use crate::numbers::arithmetic::{floor_sqrt, gcd};
use crate::numbers::trial::trial_primes;

/// What one round of curves does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// The first stage's multiplier, in words from the lowest: the highest power of each prime up to a bound.
    pub(super) multiplier: Vec<u64>,
    /// The length of a giant step. It is twice an odd number.
    pub(super) giant_step: u64,
    /// The numbers below half of that which share no factor with it, ascending. Every prime that does not divide the
    /// giant step is a multiple of it, plus or minus one of these.
    pub(super) babies: Vec<u64>,
    /// How many giant steps the second stage takes: at least two.
    pub(super) giants: usize,
    /// Each giant step and baby step that lead to a prime, either way, by their places in the list of the babies and
    /// then the giants. Their number is even.
    pub(super) pairs: Vec<[u16; 2]>,
}

impl Schedule {
    /// For orders whose prime powers are at most `first_bound`, but for one prime up to `second_bound`.
    ///
    /// `is_prime` is asked about odd numbers, up to a little past that.
    pub fn new(first_bound: u32, second_bound: u64, is_prime: impl Fn(u64) -> bool) -> Self {
        // This length makes the baby steps and the giant steps cost about the same.
        let balanced = 2 * floor_sqrt(second_bound);
        let wheel = if balanced < 170 { 30 } else { 210 };
        let giant_step = wheel * ((balanced / wheel) | 1);
        let giants = second_bound.div_ceil(giant_step).max(2) as usize;
        let babies: Vec<u64> = (1..giant_step / 2).step_by(2).filter(|&odd| gcd(odd, giant_step) == 1).collect();
        // Which pairs lead to a prime cannot be predicted, so they are listed without a branch.
        let (mut pairs, mut len) = (vec![[0; 2]; giants * babies.len() + 1], 0);
        for (giant_place, giant) in (babies.len()..).zip((1..=giants as u64).map(|count| count * giant_step)) {
            for (baby_place, baby) in babies.iter().enumerate() {
                pairs[len] = [giant_place as u16, baby_place as u16];
                len += usize::from(is_prime(giant - baby) | is_prime(giant + baby));
            }
        }
        pairs[len] = pairs[0];
        pairs.truncate(len.next_multiple_of(2));
        Self { multiplier: multiplier(first_bound), giant_step, babies, giants, pairs }
    }

    /// How many points the second stage keeps.
    pub fn points(&self) -> usize {
        self.babies.len() + self.giants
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
    use crate::is_prime;
    use crate::numbers::trial::TRIAL_DEPTH;

    #[test]
    fn every_prime_of_the_second_stage_has_its_pair() {
        for bound in [30, 50, 200, 450, 3000, TRIAL_DEPTH] {
            let second_bound = 50 * u64::from(bound);
            let schedule = Schedule::new(bound, second_bound, is_prime);
            let mut reached = schedule.babies.clone();
            for &[giant, baby] in &schedule.pairs {
                let giant = (usize::from(giant) - schedule.babies.len() + 1) as u64 * schedule.giant_step;
                let baby = schedule.babies[usize::from(baby)];
                reached.extend([giant - baby, giant + baby]);
            }
            reached.sort_unstable();
            let mut primes = (u64::from(bound)..=second_bound).filter(|&n| is_prime(n));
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
