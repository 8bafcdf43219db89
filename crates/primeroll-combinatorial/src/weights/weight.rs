//! What the terms need of a weight.

use core::ops::Range;

use primeroll_core::internal::Dividend;

use crate::subtotal::Subtotal;
use crate::total::Total;

/// A completely multiplicative weight f, with the tables of one computation.
pub(crate) trait Weight {
    type Total: Total;
    type Easy: EasyLeaves<Total = Self::Total>;
    type Pairs: PrimePairs<Total = Self::Total>;
    type Hard: HardLeaves<Total = Self::Total>;

    fn zero(&self) -> Self::Total;

    fn of(&self, n: u64) -> Self::Total;

    /// The weight of all `integers` together.
    fn of_all(&self, integers: &[u32]) -> Self::Total;

    /// The weight of the primes before `index`, which are at most y.
    fn of_primes_before(&self, index: usize) -> Self::Total;

    /// F(n), for an `n` up to y.
    fn of_primes_to(&self, n: u64) -> Self::Total;

    /// phi(t, k).
    fn phi(&self, t: u128) -> Self::Total;

    /// What the answer has for the primes up to x whose weight is zero.
    fn left_out(&self) -> Self::Total {
        self.zero()
    }

    fn easy_leaves(&self) -> Self::Easy;

    fn prime_pairs(&self) -> Self::Pairs;

    /// For so many `levels` of D, and the quotients from `low`. `None` if it is stopped.
    fn hard_leaves(&self, levels: usize, low: u64) -> Option<Self::Hard>;
}

/// Some leaves of one prime p. Each adds `factor` f(pm) times the weight of what lies up to its quotient.
#[derive(Clone, Copy)]
pub(crate) struct Leaves<'a> {
    pub(crate) prime: u64,
    /// x/p.
    pub(crate) dividend: Dividend,
    pub(crate) multipliers: &'a [u32],
    /// The index of the first multiplier, if they are consecutive primes.
    pub(crate) first_index: Option<usize>,
    /// -1, 1 or 2.
    pub(crate) factor: i16,
}

/// The sum of the leaves of A and C, over the primes of consecutive windows.
pub(crate) trait EasyLeaves {
    type Total;

    /// The most bytes of a sieve that a window can cover.
    fn bytes(&self) -> usize;

    /// Moves to the primes in `bytes`, which start at `low`.
    fn open(&mut self, low: u64, bytes: &[u8]);

    /// The integers of the open window.
    fn span(&self) -> Range<u64>;

    /// Adds `leaves` whose quotients are in the open window.
    fn add(&mut self, leaves: Leaves<'_>);

    /// Ends the open window.
    fn close(&mut self);

    /// The sum, the weight of the primes of all windows, and what the sum gains for each unit of F before those.
    fn finish(self) -> [Self::Total; 3];
}

/// B's sum of f(p) times the weight of the earlier p, less that of the primes up to its quotient in consecutive chunks.
pub(crate) trait PrimePairs {
    type Total;

    /// The most bytes of a sieve in one chunk, which are whole words.
    const CHUNK_BYTES: usize;

    /// Moves to the primes in `bytes`, which start at `low`.
    fn open(&mut self, low: u64, bytes: &[u8]);

    /// Adds the next p, whose quotient lies `offset` into the `bytes` of the open chunk. Quotients ascend.
    fn add(&mut self, bytes: &[u8], prime: u64, offset: u32);

    /// Ends the open chunk.
    fn close(&mut self);

    /// The sum, the weight of the primes of all chunks, and that of all p.
    fn finish(self) -> [Self::Total; 3];
}

/// The sum of the leaves of D, over consecutive segments of a sieve. Level 0 is that of the prime after the kth.
pub(crate) trait HardLeaves {
    type Total;

    /// Moves to the segment that has `low`, and returns where it ends, which is at most `end`.
    fn begin(&mut self, low: u64, end: u64) -> u64;

    /// Adds `leaves` whose quotients are in the segment. All lower levels have been crossed off, and theirs has not.
    fn add(&mut self, level: usize, leaves: Leaves<'_>);

    /// Crosses off the prime of `level`.
    fn cross(&mut self, level: usize);

    fn finish(self) -> Subtotal<Self::Total>;
}
