//! A and C by classes.
//!
//! They have far more leaves than there are primes below their quotients. So the sum is taken the other way round. A leaf
//! only adds to one count, for its class and for the gap between primes that holds its quotient. Each prime then takes
//! the counts of all classes at once.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::{MAX_QUOTIENT, decode_room};

use super::accumulator::Accumulator;
use super::group::Group;
use crate::sieve::{One, Window};
use crate::total::Counts;
use crate::tuning::{GROUP, Tuning, class_window_bytes};
use crate::weights::weight::{EasyLeaves, Leaves};

/// The leaves of A and C.
pub(crate) struct Easy<'a> {
    group: &'a Group,
    tuning: Tuning,
    /// How many of the window's primes lie up to each integer, and the offsets of the first `len`.
    ranks: Window<One>,
    offsets: Vec<u32>,
    len: usize,
    /// For each rank, the factors of the window's leaves by class, and last those of the leaves that weigh nothing.
    cells: Vec<i32>,
    places: [[u32; GROUP]; 2],
    /// The factors of the leaves so far by class. A whole computation has far fewer than [`MAX_QUOTIENT`].
    uses: Vec<i64>,
    /// The primes so far by class.
    primes: Vec<i64>,
    /// The pairs of a prime and a leaf whose quotient lies below it.
    missed: Accumulator<'a, i64>,
}

impl<'a> Easy<'a> {
    pub(super) fn new(group: &'a Group, tuning: Tuning) -> Self {
        Self {
            group,
            tuning,
            ranks: Window::new(),
            offsets: vec![0; decode_room(class_window_bytes(group.len()))],
            len: 0,
            cells: Vec::new(),
            places: [[0; GROUP]; 2],
            uses: vec![0; group.len() + 1],
            primes: vec![0; group.len() + 1],
            missed: Accumulator::new(group, &group.residues),
        }
    }
}

impl EasyLeaves for Easy<'_> {
    type Total = Counts;

    fn bytes(&self) -> usize {
        class_window_bytes(self.group.len()).min(self.tuning.window_bytes)
    }

    fn open(&mut self, low: u64, bytes: &[u8]) {
        self.tuning.simd.run(
            #[inline(always)]
            || self.ranks.fill(low, bytes),
        );
        self.len = self.tuning.simd.decode(bytes, 0, &mut self.offsets);
        let cells = (self.len + 1) * self.uses.len();
        if self.cells.len() < cells {
            // All are zero, so none need be copied.
            self.cells = Vec::new();
            self.cells = vec![0; cells];
        }
    }

    #[inline(always)]
    fn span(&self) -> Range<u64> {
        self.ranks.low..self.ranks.high
    }

    #[inline(always)]
    fn add(&mut self, leaves: Leaves<'_>) {
        let (low, ranks, cells, width) = (self.ranks.low, self.ranks.entries(), &mut self.cells[..], self.uses.len());
        let classes = self.group.multiples_of(leaves.prime as u32);
        let mut count = |multipliers: &[u32], places: &[u32; GROUP]| {
            for (&multiplier, &place) in multipliers.iter().zip(places) {
                let rank = usize::from(ranks[usize::from(place as u16)]);
                cells[rank * width + classes.of(multiplier.into())] += i32::from(leaves.factor);
            }
        };
        // Each group's divisions run beside the counting of the group before it, so two buffers take turns.
        let (groups, rest) = leaves.multipliers.as_chunks::<GROUP>();
        for (index, group) in groups.iter().enumerate() {
            leaves.dividend.offsets(group, low, &mut self.places[index % 2], Window::<One>::place);
            if index > 0 {
                count(&groups[index - 1], &self.places[(index - 1) % 2]);
            }
        }
        leaves.dividend.offsets(rest, low, &mut self.places[groups.len() % 2], Window::<One>::place);
        if let Some(last) = groups.last() {
            count(last, &self.places[(groups.len() - 1) % 2]);
        }
        count(rest, &self.places[groups.len() % 2]);
    }

    fn close(&mut self) {
        let (group, low, uses) = (self.group, self.ranks.low, &mut self.uses[..]);
        self.tuning.simd.run(
            #[inline(always)]
            || {
                for (rank, cells) in self.cells.chunks_exact_mut(uses.len()).take(self.len + 1).enumerate() {
                    for (uses, cell) in uses.iter_mut().zip(cells) {
                        *uses += i64::from(core::mem::take(cell));
                    }
                    if rank < self.len {
                        let class = group.class(low + u64::from(self.offsets[rank]));
                        self.primes[class] += 1;
                        for (missed, uses) in self.missed.row(class, MAX_QUOTIENT).iter_mut().zip(&*uses) {
                            *missed += uses;
                        }
                    }
                }
            },
        );
    }

    fn finish(self) -> [Counts; 3] {
        let (primes, uses) = (self.group.counts(self.primes), self.group.counts(self.uses));
        [primes.clone() * uses.clone() - self.missed.finish(), primes, uses]
    }
}
