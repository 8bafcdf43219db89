//! Which integers a row stands for, and the memory that follows from that.

use core::ops::Range;

use primeroll_core::internal::{CacheLine, SMALL_PRIME_MAX, floor_sqrt};

use super::presieve::CHUNK_BYTES;
use super::progression::Progression;
use crate::form::Form;
use crate::tuning::Tuning;

/// The starts `first + modulus * bit` for `bit` below `bits`, to be sieved by the primes up to `depth`.
///
/// Their members fit `u64`, except that those of bit 0 may be anything.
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

    pub(super) fn starts(&self) -> Progression {
        Progression::rising(self.first.into(), self.modulus.into())
    }

    /// The largest of these members at any bit, or `u64::MAX` if that is less.
    pub(super) fn height(&self, forms: &[Form]) -> u64 {
        let largest = forms.iter().map(|form| form.along(self.starts()).largest(self.bits));
        largest.fold(0, u128::max).try_into().unwrap_or(u64::MAX)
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

    /// The bits at which every member is above the primes that sieve it. Those at either end may be sieving primes.
    pub(super) fn sieved_bits(&self, forms: &[Form]) -> Range<usize> {
        let bits_through = |start: u128| match start.checked_sub(self.first.into()) {
            Some(distance) => (distance / u128::from(self.modulus)).min(self.bits as u128 - 1) as usize + 1,
            None => 0,
        };
        let (mut start, mut end) = (0, self.bits);
        for &form in forms {
            let highest = self.depth.min(floor_sqrt(self.height(&[form]))).max(SMALL_PRIME_MAX);
            let Some(above) = form.starts_with(u128::from(highest) + 1..=u128::MAX) else { return 0..0 };
            start = start.max(above.start().checked_sub(1).map_or(0, bits_through));
            end = end.min(bits_through(*above.end()));
        }
        start.min(end)..end
    }

    /// Whether composites can survive the sieving.
    pub(super) fn is_shallow(&self, forms: &[Form]) -> bool {
        self.is_alone && self.depth < floor_sqrt(self.height(forms))
    }
}
