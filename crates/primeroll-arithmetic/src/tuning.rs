//! The sizes that trade speed against memory. None changes a result.

use primeroll_core::internal::{Caches, Simd};

/// The least memory limit that the sieves can keep to, in bytes.
pub const MIN_MEMORY: u64 = 6 << 20;

/// What a sieve keeps to when it is given no limit. More would only save set-ups above 1e17.
pub(crate) const DEFAULT_MEMORY: u64 = 240 << 20;

/// How many values are handed over at once. The widest still fit the L1 cache beside their cells.
pub(crate) const BLOCK_BYTES: usize = 8 << 10;

/// How the values of a range are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// In the way with the least estimated cost.
    #[default]
    Auto,
    /// By the sieve, however narrow the range.
    Sieve,
    /// By factoring each integer.
    Factor,
    /// Smooth numbers are built from their primes, if the bound allows it. Otherwise this is `Auto`.
    Enumerate,
}

/// The sizes of the sieve's parts. Tests shrink them, so that short ranges reach every tier.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The vector instructions to use.
    pub simd: Simd,
    /// The cells that patterns and small primes work on at once. A power of two from 32, that fits the L1 cache.
    pub block_bytes: usize,
    /// The cells that the other primes work on at once. A power of two from `block_bytes`, that fits the L2 cache.
    pub segment_bytes: usize,
    /// A prime is small if it hits each block at least this often. From 1.
    pub small_hits: usize,
    /// The longest period of a pattern, in bytes. Longer ones hold more primes, and crowd the L2 cache.
    pub period_bytes: usize,
    /// A shorter stretch does not repay the building of patterns.
    pub pattern_min_len: u64,
    /// The longest stretch, from 1. It bounds the number of prime powers that wait for a hit.
    pub stretch_max_len: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        let caches = Caches::detect();
        Self {
            simd: Simd::best(),
            block_bytes: 1 << caches.l1_bytes.clamp(16 << 10, 64 << 10).ilog2(),
            segment_bytes: 1 << (caches.l2_bytes / 2).clamp(128 << 10, 512 << 10).ilog2(),
            small_hits: 4,
            period_bytes: 48 << 10,
            pattern_min_len: 1 << 17,
            stretch_max_len: 1 << 36,
        }
    }
}

impl Tuning {
    /// The largest prime that is cheaper in a pattern than hit by hit. It grows with the cells in a vector.
    pub(crate) fn pattern_prime_max(&self, cell_bytes: usize) -> u64 {
        (11 + 2 * self.simd.vector_bytes() / cell_bytes) as u64
    }

    /// The largest higher power of a prime that goes in a pattern.
    pub(crate) fn pattern_power_max(&self, cell_bytes: usize) -> u64 {
        self.pattern_prime_max(cell_bytes).max(27)
    }

    /// How many cells a segment has, in a stretch of `len` integers. It is a power of two.
    pub(crate) fn segment_len(&self, cell_bytes: usize, len: u64) -> usize {
        len.min((self.segment_bytes / cell_bytes) as u64).next_power_of_two() as usize
    }
}
