//! The exact primality test for one `u64`, and the searches built on it.
//!
//! From 2^32 it is the Baillie-PSW test: a strong test to base 2, and a Lucas test. Every base-2 pseudoprime below 2^64
//! has been listed (Feitsma and Galway), and the Lucas test rejects them all, so the answer is exact. Below
//! 2^32 it is one strong test, to a base from a [table](bases).
//!
//! See Baillie and Wagstaff, *Lucas pseudoprimes* (1980).

mod bases;
pub(crate) mod lucas;
pub(crate) mod strong;

use self::lucas::{held_trace, is_lucas_probable_prime, lucas_index, terms_end_as_for_a_prime};
use self::strong::{DIGIT_BITS, digits_after_first, ends_as_for_a_prime, is_strong, powers_of_a_half, strong_exponent};
use crate::modular::montgomery::{LucasLadder, Montgomery, top_down};
use crate::modular::word::Word;
use crate::numbers::trial::{TRIAL_PRIMES, has_factor_among};

/// The strong tests to these bases decide every number below 2^32: see Jaeschke, *On strong pseudoprimes to several
/// bases* (1993).
pub const SMALL_BASES: [u64; 3] = [2, 7, 61];

/// The odd primes are tried as divisors in groups, since a branch on each would cost more than the trial. These are
/// where the groups end. Only numbers from 2^32, whose test is dearer, get the last.
const FIRST_TRIALS: usize = 8;
const NARROW_TRIALS: usize = 32;
const WIDE_TRIALS: usize = 64;

/// Below this a table answers, so no number is tried as its own divisor.
const TINY_LIMIT: u32 = 256;

/// A bit for each odd number below [`TINY_LIMIT`] that is prime.
const TINY_PRIMES: u128 = {
    let (mut bits, mut index) = (0, 0);
    while (TRIAL_PRIMES[index] as u32) < TINY_LIMIT {
        bits |= 1 << (TRIAL_PRIMES[index] / 2);
        index += 1;
    }
    bits
};

/// Whether `n` is prime. The answer is exact for every `u64`.
///
/// Takes a few nanoseconds for most composites, and under a microsecond for the largest primes.
///
/// ```
/// # use primeroll_core::is_prime;
/// assert!(is_prime(1_000_000_007));
/// assert!(!is_prime(1));
/// ```
pub fn is_prime(n: u64) -> bool {
    if n.is_multiple_of(2) {
        return n == 2;
    }
    match u32::try_from(n) {
        Ok(..TINY_LIMIT) => TINY_PRIMES.has_bit(n as u32 / 2),
        Ok(n) if has_factor_among(n, 0..FIRST_TRIALS) => false,
        Ok(n) if n < u32::from(TRIAL_PRIMES[FIRST_TRIALS]).pow(2) => true,
        Ok(n) if has_factor_among(n, FIRST_TRIALS..NARROW_TRIALS) => false,
        Ok(n) => n < u32::from(TRIAL_PRIMES[NARROW_TRIALS]).pow(2) || passes_hashed_base(n),
        Err(_) => {
            !has_factor_among(n, 0..FIRST_TRIALS)
                && !has_factor_among(n, FIRST_TRIALS..NARROW_TRIALS)
                && !has_factor_among(n, NARROW_TRIALS..WIDE_TRIALS)
                && passes_baillie_psw(n)
        }
    }
}

/// Whether `n` is prime, given that it is above 1 and has no factor up to 137.
#[inline]
pub(crate) fn is_rough_number_prime(n: u64) -> bool {
    u32::try_from(n).map_or_else(|_| passes_baillie_psw(n), passes_hashed_base)
}

#[inline(never)]
fn passes_hashed_base(n: u32) -> bool {
    is_strong(&Montgomery::new(n), bases::base_for(n))
}

/// Each step of either test waits for the one before it, so the two run side by side in about the time of one.
#[inline(never)]
fn passes_baillie_psw(n: u64) -> bool {
    let ring = &Montgomery::new(n);
    let Some(trace) = held_trace(ring) else { return false };
    let (index, mut ladder) = (lucas_index(ring), LucasLadder::new(ring, trace));
    let digits = digits_after_first(strong_exponent(ring) | index);
    let first_digit = index >> (digits * DIGIT_BITS);
    top_down(first_digit, (first_digit | 1).bit_len()).for_each(|bit| ladder.step(ring, bit));
    let [power] = powers_of_a_half(
        [ring],
        digits,
        #[inline(always)]
        |place| ladder.step(ring, index.has_bit(place)),
    );
    ends_as_for_a_prime(ring, power) && terms_end_as_for_a_prime(ring, trace, ladder.terms())
}

/// Writes whether each of `numbers` is prime. The tests of several overlap.
pub fn are_prime(numbers: &[u64], answers: &mut [bool]) {
    const LANES: usize = 4;
    const BATCH: usize = 256;
    for (numbers, answers) in numbers.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
        // Which have no small factor cannot be predicted, so they are listed without a branch.
        let (mut survivors, mut len) = ([0; BATCH], 0);
        for (index, (&n, answer)) in numbers.iter().zip(&mut *answers).enumerate() {
            let is_small = n <= u32::MAX.into();
            let has_factor = n.is_multiple_of(2) | has_factor_among(n, 0..NARROW_TRIALS);
            *answer = is_small && is_prime(n);
            survivors[len] = index;
            len += usize::from(!is_small & !has_factor);
        }
        for group in survivors[..len].chunks(LANES) {
            // Spare lanes repeat the first.
            let lanes: [u64; LANES] = core::array::from_fn(|lane| numbers[*group.get(lane).unwrap_or(&group[0])]);
            let rings = lanes.map(Montgomery::new);
            let digits = digits_after_first(rings.iter().fold(0, |all, ring| all | strong_exponent(ring)));
            let powers = powers_of_a_half(rings.each_ref(), digits, |_| ());
            for (lane, &index) in group.iter().enumerate() {
                let ring = &rings[lane];
                answers[index] = ends_as_for_a_prime(ring, powers[lane]) && is_lucas_probable_prime(ring);
            }
        }
    }
}

/// The smallest prime strictly above `n`, or `None` if it is beyond `u64`.
///
/// Tests one candidate after another, in a few microseconds. For many primes, use a sieve.
///
/// ```
/// # use primeroll_core::next_prime;
/// assert_eq!(next_prime(7), Some(11));
/// assert_eq!(next_prime(u64::MAX - 58), None);
/// ```
pub fn next_prime(n: u64) -> Option<u64> {
    (n.checked_add(1)?..=u64::MAX).find(|&candidate| is_prime(candidate))
}

/// The largest prime strictly below `n`, or `None` if `n` is at most 2. Costs as much as [`next_prime`].
///
/// ```
/// # use primeroll_core::prev_prime;
/// assert_eq!(prev_prime(7), Some(5));
/// assert_eq!(prev_prime(2), None);
/// ```
pub fn prev_prime(n: u64) -> Option<u64> {
    (2..n).rfind(|&candidate| is_prime(candidate))
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn testing_together_agrees_with_testing_alone() {
        // 3825123056546413051 is a strong pseudoprime to base 2.
        let starts = [0, u64::from(u32::MAX) - 500, 3_825_123_056_546_413_000, u64::MAX - 1000];
        let numbers: Vec<u64> = (0..=1000).flat_map(|offset| starts.map(|start| start + offset)).collect();
        let mut answers = vec![true; numbers.len()];
        are_prime(&numbers, &mut answers);
        assert!(numbers.iter().map(|&n| is_prime(n)).eq(answers));
    }
}
