//! The sizes that trade speed against memory. None changes a result.

use primeroll_core::internal::{Caches, Simd};

/// The least memory limit that the sieves can keep to, in bytes.
pub const MIN_MEMORY: u64 = 6 << 20;

/// What a sieve keeps to when it is given no limit. More would only save set-ups above 1e17.
pub(crate) const DEFAULT_MEMORY: u64 = 240 << 20;

/// How many values are handed over at once. They stay in the L1 cache for the caller.
pub(crate) const BLOCK_BYTES: usize = 16 << 10;

/// A prime that hits one segment in this many costs less in a list than in the buckets, though it takes more memory.
pub(crate) const DENSE_SEGMENTS: usize = 2;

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
    /// Smooth numbers are counted by a recurrence, if memory allows it. Otherwise this is `Auto`.
    Recur,
}

/// The sizes of the sieve's parts. Tests shrink them, so that short ranges reach every tier.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The vector instructions to use.
    pub simd: Simd,
    /// The cells that patterns and small primes work on at once. A power of two from 32, that fits the L1 cache.
    pub block_bytes: usize,
    /// The cells that medium primes work on at once. A power of two from `block_bytes`, that fits the L2 cache.
    pub window_bytes: usize,
    /// The most cells that the other primes work on at once. A power of two from `window_bytes`, that fits one core's
    /// share of the L3 cache.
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
        let window_bytes = 1 << (caches.l2_bytes / 2).clamp(128 << 10, 512 << 10).ilog2();
        Self {
            simd: Simd::best(),
            block_bytes: 1 << caches.l1_bytes.clamp(16 << 10, 64 << 10).ilog2(),
            window_bytes,
            segment_bytes: 1 << (caches.l3_bytes / 8).clamp(window_bytes, 2 << 20).ilog2(),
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
        (9 + 2 * self.simd.vector_bytes() / cell_bytes) as u64
    }

    /// The largest higher power of a prime that goes in a pattern.
    pub(crate) fn pattern_power_max(&self, cell_bytes: usize) -> u64 {
        self.pattern_prime_max(cell_bytes).max(27)
    }

    /// How many cells a segment has, for `len` integers and the primes up to `depth`. It is a power of two.
    ///
    /// It only outgrows the L2 cache to keep primes out of the buckets.
    pub(crate) fn segment_len(&self, cell_bytes: usize, len: u64, depth: u64) -> usize {
        let [least, most] = [self.window_bytes, self.segment_bytes].map(|bytes| (bytes / cell_bytes) as u64);
        len.min(1 << (depth + depth / 4).clamp(least, most).ilog2()).next_power_of_two() as usize
    }

    /// Shrinks the segment to a small share of `memory_limit`.
    pub(crate) fn within(self, memory_limit: u64) -> Self {
        let bytes = (memory_limit / 8).clamp(self.window_bytes as u64, self.segment_bytes as u64);
        Self { segment_bytes: 1 << bytes.ilog2(), ..self }
    }
}
