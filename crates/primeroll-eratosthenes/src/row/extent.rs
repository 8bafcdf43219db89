//! Which integers a row stands for, and the memory that follows from that.

use primeroll_core::internal::{CacheLine, SMALL_PRIME_MAX, floor_sqrt};

use super::presieve::CHUNK_BYTES;
use crate::tuning::Tuning;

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
}
