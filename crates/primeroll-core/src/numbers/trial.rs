//! Trial division by a table of small primes, with one multiplication for each.
//!
//! Multiplying by an odd prime's inverse maps its multiples to their quotients, and so all other words above those.

use core::ops::Range;

use super::arithmetic::inverse_mod_word;
use crate::modular::word::Word;

/// The table has the odd primes up to this. A deeper one finds less than an elliptic curve does in the same time.
pub const TRIAL_DEPTH: u32 = 1 << 14;

/// How many those are.
const TABLE_LEN: usize = 1899;

/// How many primes a search tries between two branches.
const GROUP_LEN: usize = 32;

/// The odd primes up to [`TRIAL_DEPTH`], ascending.
pub static TRIAL_PRIMES: [u16; TABLE_LEN] = {
    let (mut primes, mut is_composite) = ([0; TABLE_LEN], [false; TRIAL_DEPTH as usize]);
    let (mut found, mut candidate) = (0, 3);
    while candidate < is_composite.len() {
        if !is_composite[candidate] {
            primes[found] = candidate as u16;
            found += 1;
            let mut multiple = candidate * candidate;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += 2 * candidate;
            }
        }
        candidate += 2;
    }
    assert!(found == TABLE_LEN);
    primes
};

/// What it takes to try each of [`TRIAL_PRIMES`] on a word.
#[derive(Debug)]
pub struct TrialTable<W> {
    /// The inverse of each prime, modulo the word's range.
    pub inverses: [W; TABLE_LEN],
    /// The largest quotient of a word by each prime.
    pub limits: [W; TABLE_LEN],
}

/// A width that has a [`TrialTable`].
pub trait TrialWord: Word + 'static {
    /// The table for this width.
    fn trial_table() -> &'static TrialTable<Self>;
}

macro_rules! impl_trial_word {
    ($($word:ty),*) => {$(
        impl TrialWord for $word {
            #[inline(always)]
            fn trial_table() -> &'static TrialTable<Self> {
                static TABLE: TrialTable<$word> = {
                    let (mut table, mut index) = (TrialTable { inverses: [0; _], limits: [0; _] }, 0);
                    while index < TABLE_LEN {
                        table.inverses[index] = inverse_mod_word(TRIAL_PRIMES[index] as u64) as $word;
                        table.limits[index] = <$word>::MAX / TRIAL_PRIMES[index] as $word;
                        index += 1;
                    }
                    table
                };
                &TABLE
            }
        }
    )*};
}

impl_trial_word!(u32, u64);

/// Whether each of the trial primes at those `indices` divides `n`.
#[inline(always)]
fn trials<W: TrialWord>(n: W, indices: Range<usize>) -> impl DoubleEndedIterator<Item = bool> {
    let TrialTable { inverses, limits } = W::trial_table();
    let entries = inverses[indices.clone()].iter().zip(&limits[indices]);
    entries.map(move |(&inverse, &limit)| n.wrapping_mul(inverse) <= limit)
}

/// Whether any of the trial primes at those `indices` divides `n`. It tries them all, with no branch.
#[inline(always)]
pub(crate) fn has_factor_among<W: TrialWord>(n: W, indices: Range<usize>) -> bool {
    trials(n, indices).fold(0, |count, divides| count + u32::from(divides)) != 0
}

/// A bit for each trial prime that divides `n`, among at most 64 `indices`.
#[inline(always)]
pub(crate) fn factors_among<W: TrialWord>(n: W, indices: Range<usize>) -> u64 {
    trials(n, indices).rfold(0, |bits, divides| 2 * bits + u64::from(divides))
}

/// The index of the first trial prime that divides `n`, among `indices` and the rest of their last group.
#[inline(always)]
pub(crate) fn first_factor_among<W: TrialWord>(n: W, indices: Range<usize>) -> Option<usize> {
    for first in indices.step_by(GROUP_LEN) {
        if has_factor_among(n, first..first + GROUP_LEN) {
            return Some(first + factors_among(n, first..first + GROUP_LEN).trailing_zeros() as usize);
        }
    }
    None
}

/// How many of [`TRIAL_PRIMES`] are at most `depth`.
#[inline]
pub fn trial_prime_count(depth: u32) -> usize {
    TRIAL_PRIMES.partition_point(|&prime| u32::from(prime) <= depth)
}

/// The odd primes up to `depth`, which is at most [`TRIAL_DEPTH`], ascending.
pub fn trial_primes(depth: u32) -> impl Iterator<Item = u32> {
    TRIAL_PRIMES[..trial_prime_count(depth)].iter().map(|&prime| prime.into())
}
