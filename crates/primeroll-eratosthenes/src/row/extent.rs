//! Which integers a row stands for, and the memory and work that follow from that.

use primeroll_core::internal::{CacheLine, SMALL_PRIME_MAX, floor_sqrt};
use primeroll_core::prime_count_bounds;

use super::presieve::{CHUNK_BYTES, Presieve};
use super::{large, proof, small};
use crate::numbers::reciprocal_sum_bound;
use crate::tuning::{CacheLevel, Tuning};

/// The starts `first + modulus * bit` for `bit` below `bits`, to be sieved by the primes up to `depth`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Row {
    pub(crate) modulus: u64,
    pub(crate) first: u64,
    pub(crate) bits: usize,
    pub(crate) depth: u64,
    /// Whether no other primes cross these starts afterwards.
    pub(crate) is_alone: bool,
}

impl Row {
    pub(super) fn value(&self, bit: usize) -> u64 {
        self.first + self.modulus * bit as u64
    }

    pub(super) fn bytes(&self) -> usize {
        self.bits.div_ceil(8)
    }

    pub(super) fn block_bytes(&self, tuning: &Tuning) -> usize {
        self.bytes().min(tuning.block_bytes)
    }

    pub(super) fn largest_medium(&self, tuning: &Tuning) -> u64 {
        tuning.medium_max(self.block_bytes(tuning)).min(self.depth)
    }

    /// The spare bytes on each side, where the small and medium tiers may overshoot.
    pub(super) fn margin(&self, tuning: &Tuning) -> usize {
        self.block_bytes(tuning).next_multiple_of(CHUNK_BYTES)
    }

    pub(super) fn buffer_lines(&self, tuning: &Tuning) -> usize {
        (self.bytes().next_multiple_of(CHUNK_BYTES) + 2 * self.margin(tuning)) / size_of::<CacheLine>()
    }

    /// How many of the first bits may be sieving primes themselves.
    pub(super) fn low_bits(&self) -> usize {
        let highest = self.depth.min(floor_sqrt(self.value(self.bits - 1))).max(SMALL_PRIME_MAX);
        highest.checked_sub(self.first).map_or(0, |above| (above / self.modulus + 1).min(self.bits as u64) as usize)
    }

    /// Whether composites can survive the sieving.
    pub(super) fn is_shallow(&self, offsets: &[u64]) -> bool {
        self.is_alone && self.depth < floor_sqrt(self.value(self.bits - 1) + offsets[offsets.len() - 1])
    }

    /// A bound on the work for this row, and for any with fewer bits or that starts less than a turn earlier.
    pub(crate) fn work_bound(&self, tuning: &Tuning, offsets: &[u64]) -> u64 {
        let (bits, block_bytes) = (self.bits as u64, self.block_bytes(tuning));
        let primes_through = |limit: u64| *prime_count_bounds(limit.min(self.depth)).end();
        let hits = |above: u64, through: u64| {
            (bits as f64 * reciprocal_sum_bound(above.max(SMALL_PRIME_MAX), through.min(self.depth))) as u64
        };
        let blocks = self.bytes().div_ceil(block_bytes) as u64;
        // A row that is shorter by a bit can have lower tiers, so the costliest tier is taken to start lower.
        let (medium_max, large_min) =
            (tuning.medium_max(block_bytes), tuning.medium_max(block_bytes - 1).min(tuning.table_max));

        // Each prime adds its first hit, and up to one hit or turn beyond its share in each block or window.
        let presieve = self.bytes().div_ceil(CHUNK_BYTES) as u64 * Presieve::CHUNK_WORK;
        let in_blocks = hits(0, medium_max) * 9 / 8
            + (8 + 2 * small::TURN_HITS as u64) * primes_through(tuning.small_max(block_bytes))
            + 2 * blocks * primes_through(medium_max);
        let passes =
            |level: &CacheLevel| self.bytes().div_ceil(level.window_bytes) as u64 * primes_through(level.prime_max);
        let large_primes = large::PRIME_WORK * tuning.levels().iter().map(passes).sum::<u64>();
        // Beyond its share a prime has one hit at most, and no more than 7 sieving primes divide one number.
        let lone_hits = primes_through(u64::MAX).min(primes_through(bits) + 7 * bits);
        let large_hits = large::HIT_WORK * (hits(large_min, bits) + lone_hits);
        let tested =
            if self.is_shallow(offsets) { bits } else { 0 } + self.low_bits() as u64 + 2 * proof::STEP_BITS as u64;
        offsets.len() as u64 * (presieve + in_blocks + large_primes + large_hits + tested * proof::BIT_WORK)
    }
}
