//! D by classes. A leaf counts the survivors of all lanes at once, and adds them to the row of its own class.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::black_box;

use primeroll_core::internal::Stop;

use super::accumulator::Accumulator;
use super::group::Group;
use super::lanes::{LANES, Lanes};
use super::sieve::ClassSieve;
use crate::subtotal::Subtotal;
use crate::total::Counts;
use crate::tuning::BATCH;
use crate::weights::weight::{HardLeaves, Leaves};

/// The leaves of D. The sieve starts with its true totals, so they have no carries.
pub(crate) struct Hard<'a> {
    group: &'a Group,
    stop: &'a Stop,
    sieve: ClassSieve<'a>,
    offsets: [u32; BATCH],
    /// The factors of the level's leaves in this segment by class, and whether it has any.
    uses: Vec<i32>,
    has_leaves: bool,
    /// What the leaves count within their segments, and what they count below those.
    within: Accumulator<'a, i32>,
    below: Accumulator<'a, i64>,
}

impl<'a> Hard<'a> {
    pub(super) fn new(group: &'a Group, lanes: &'a Lanes, sieve: ClassSieve<'a>, stop: &'a Stop) -> Self {
        let (within, below) = (Accumulator::new(group, &lanes.residues), Accumulator::new(group, &lanes.residues));
        Self {
            group,
            stop,
            sieve,
            offsets: [0; BATCH],
            uses: vec![0; group.len() + 1],
            has_leaves: false,
            within,
            below,
        }
    }

    #[inline(always)]
    fn add_batches<const HAS_BLOCK_TOTALS: bool>(&mut self, leaves: Leaves<'_>) {
        let (low, turns, wheel, strips) = (self.sieve.low, self.sieve.turns(), self.sieve.wheel, self.sieve.strips());
        let (classes, uses) = (self.group.multiples_of(leaves.prime as u32), &mut self.uses[..]);
        for multipliers in leaves.multipliers.chunks(BATCH).take_while(|_| !self.stop.is_due()) {
            leaves.dividend.offsets(multipliers, low, &mut self.offsets, |offset| offset);
            for (&multiplier, &offset) in multipliers.iter().zip(&self.offsets) {
                let (class, place) = (classes.of(multiplier.into()), wheel.place(offset));
                uses[class] += i32::from(leaves.factor);
                for (sums, strip) in self.within.row(class, turns).as_chunks_mut::<LANES>().0.iter_mut().zip(strips) {
                    let counts = strip.through(place, HAS_BLOCK_TOTALS).times(leaves.factor);
                    // Through memory, so that the counts are found in one vector of words, and not in two halves.
                    let counts = black_box(&counts).0;
                    *sums = core::array::from_fn(|lane| sums[lane] + i32::from(counts[lane] as i16));
                }
            }
        }
    }

    /// Adds what the leaves of `level` in this segment count below it.
    #[inline(always)]
    fn settle(&mut self, level: usize) {
        let counts = self.sieve.below(level);
        for (class, uses) in self.uses.iter_mut().enumerate().filter(|(_, uses)| **uses != 0) {
            let uses = i64::from(core::mem::take(uses));
            // Leaves thin out as their quotients rise, so this is at most about z times the segment's length.
            let change = uses.unsigned_abs() * self.sieve.low;
            for (sum, count) in self.below.row(class, change).iter_mut().zip(counts) {
                *sum += uses * count;
            }
        }
    }
}

impl HardLeaves for Hard<'_> {
    type Total = Counts;

    fn begin(&mut self, _low: u64, end: u64) -> u64 {
        self.sieve.begin(end)
    }

    #[inline(always)]
    fn add(&mut self, _level: usize, leaves: Leaves<'_>) {
        self.has_leaves = true;
        if self.sieve.expect_leaves(leaves.multipliers.len()) {
            self.add_batches::<true>(leaves);
        } else {
            self.add_batches::<false>(leaves);
        }
    }

    fn cross(&mut self, level: usize) {
        if core::mem::take(&mut self.has_leaves) {
            self.sieve.simd.run(
                #[inline(always)]
                || self.settle(level),
            );
        }
        self.sieve.cross(level);
    }

    fn finish(self) -> Subtotal<Counts> {
        (self.within.finish() + self.below.finish()).into()
    }
}
