//! The table of pi for A and C, one window at a time.
//!
//! Nearly all their leaves lie low, where each integer is the quotient of a hundred or more. So the table spends an
//! entry on every odd number, and a leaf is one load, with no bits to count. A vector fills the entries of a byte.

use alloc::boxed::Box;

use primeroll_core::internal::{Dividend, Layout};

use super::cell::Scalar;
use super::words::boxed_array;
use crate::total::Number;
use crate::tuning::{GROUP, MAX_WINDOW_BYTES};

/// The entries of one byte. The last is also the first of the next byte.
const BYTE_ENTRIES: usize = 16;

/// For the primes of a byte below each even offset: how many they are, and the sum of their offsets.
static PREFIXES: [[[u8; BYTE_ENTRIES]; 256]; 2] = {
    let mut prefixes = [[[0; BYTE_ENTRIES]; 256]; 2];
    let mut index = BYTE_ENTRIES;
    while index < 256 * BYTE_ENTRIES {
        let (bits, entry) = (index / BYTE_ENTRIES, index % BYTE_ENTRIES);
        let (others, residue) = (bits & (bits - 1), Layout::THIRTY.residues[bits.trailing_zeros() as usize] as u8);
        let is_below = (residue < 2 * entry as u8) as u8;
        prefixes[0][bits][entry] = prefixes[0][others][entry] + is_below;
        prefixes[1][bits][entry] = prefixes[1][others][entry] + is_below * residue;
        index += 1;
    }
    prefixes
};

/// The weight of the primes from `low` up to each integer below `high`.
pub(crate) struct Window<S: Scalar> {
    pub(crate) low: u64,
    pub(crate) high: u64,
    /// Entry `i` is for the primes below `low + 2 * i`.
    entries: Box<[S::Entry; 1 << 16]>,
    places: [[u32; GROUP]; 2],
}

impl<S: Scalar> Window<S> {
    pub(crate) fn new() -> Self {
        const { assert!(MAX_WINDOW_BYTES * (BYTE_ENTRIES - 1) < 1 << 16) };
        Self { low: 0, high: 0, entries: boxed_array(S::Entry::default()), places: [[0; GROUP]; 2] }
    }

    /// Moves to the primes in `bytes`, which start at `low`, and returns their weight.
    #[inline(always)]
    pub(crate) fn fill(&mut self, low: u64, bytes: &[u8]) -> u64 {
        self.low = low;
        self.high = low + 30 * bytes.len() as u64;
        let mut before = S::Entry::default();
        for (index, &bits) in bytes.iter().enumerate() {
            let (counts, offsets) = (PREFIXES[0][usize::from(bits)], PREFIXES[1][usize::from(bits)]);
            let base = low + 30 * index as u64;
            let entries = &mut self.entries[index * (BYTE_ENTRIES - 1)..][..BYTE_ENTRIES];
            for (entry, (count, offsets)) in entries.iter_mut().zip(counts.into_iter().zip(offsets)) {
                *entry = S::entry(before, count, offsets, base);
            }
            before = S::entry(before, counts[BYTE_ENTRIES - 1], offsets[BYTE_ENTRIES - 1], base);
        }
        before.into()
    }

    /// The place of the entry for the integer that lies `offset` into the window.
    #[inline(always)]
    pub(crate) fn place(offset: u32) -> u32 {
        (offset + 1) >> 1
    }

    /// The weight of the window's primes up to the integer that has each place.
    #[inline(always)]
    pub(crate) fn entries(&self) -> &[S::Entry; 1 << 16] {
        &self.entries
    }

    /// The sum of each multiplier's weight times that of the primes up to its quotient, which is in the window.
    #[inline(always)]
    pub(crate) fn weigh_leaves(&mut self, dividend: Dividend, multipliers: &[u32]) -> Number {
        let (low, place) = (self.low, Self::place);
        let (groups, rest) = multipliers.as_chunks::<GROUP>();
        let mut sum = Number::default();
        // Each group's divisions run beside the lookups of the group before it, so two buffers take turns.
        let mut previous: &[u32] = &[];
        for (index, group) in groups.iter().enumerate() {
            dividend.offsets(group, low, &mut self.places[index % 2], place);
            if index > 0 {
                sum += self.look_up(&previous[..GROUP], index - 1);
            }
            previous = group;
        }
        dividend.offsets(rest, low, &mut self.places[groups.len() % 2], place);
        sum + self.look_up(previous, groups.len() + 1) + self.look_up(rest, groups.len())
    }

    /// The sum for `multipliers` whose places were found in that `turn`.
    #[inline(always)]
    fn look_up(&self, multipliers: &[u32], turn: usize) -> Number {
        let places = &self.places[turn % 2][..multipliers.len()];
        S::dot(multipliers, places, |place| self.entries[usize::from(place as u16)].into())
    }
}
