//! A bound on the work that a row takes, summed over its tiers.

use primeroll_core::internal::SMALL_PRIME_MAX;
use primeroll_core::prime_count_bounds;

use super::extent::Row;
use super::presieve::{CHUNK_BYTES, Presieve};
use super::{large, proof, small};
use crate::form::Form;
use crate::numbers::reciprocal_sum_bound;
use crate::tuning::{CacheLevel, Tuning};

impl Row {
    /// A bound on the work for this row, and for any with fewer bits or that starts less than a turn earlier.
    pub(crate) fn work_bound(&self, tuning: &Tuning, forms: &[Form]) -> u64 {
        let (bits, block_bytes) = (self.bits as u64, self.block_bytes(tuning));
        let primes_through = |limit: u64| *prime_count_bounds(limit.min(self.depth)).end();
        let hits = |above: u64, through: u64| {
            (bits as f64 * reciprocal_sum_bound(above.max(SMALL_PRIME_MAX), through.min(self.depth))) as u64
        };
        let blocks = self.bytes().div_ceil(block_bytes) as u64;
        // A row that is shorter by a bit can have lower tiers, so the costliest tier is taken to start lower.
        let (medium_max, large_min) =
            (tuning.medium_max(block_bytes), tuning.medium_max(block_bytes - 1).min(tuning.levels()[0].prime_max));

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
        let tested = if self.is_shallow(forms) { bits } else { 0 }
            + (self.bits - self.sieved_bits(forms).len()) as u64
            + 2 * proof::STEP_BITS as u64;
        forms.len() as u64 * (presieve + in_blocks + large_primes + large_hits + tested * proof::BIT_WORK)
    }
}
