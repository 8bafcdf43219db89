//! Higher powers of primes that miss most segments. They are few and their steps pass `u32`, so they wait in a heap.

use alloc::collections::BinaryHeap;
use alloc::collections::binary_heap::PeekMut;
use core::cmp::Reverse;

use super::lane::Lane;

/// The order of the fields brings the powers of a prime to each cell in ascending order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RarePower {
    /// The next multiple, from the start of the stretch.
    pub(super) offset: u64,
    pub(super) step: u64,
    pub(super) prime: u32,
    pub(super) exponent: u32,
}

#[derive(Default)]
pub(super) struct RarePowers(BinaryHeap<Reverse<RarePower>>);

impl RarePowers {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn add(&mut self, power: RarePower) {
        self.0.push(Reverse(power));
    }

    /// Crosses `cells`, which begin `start` integers into a stretch of `len`.
    pub(super) fn cross<L: Lane>(&mut self, start: u64, len: u64, cells: &mut [L::Cell]) {
        while let Some(mut top) = self.0.peek_mut().filter(|top| top.0.offset - start < cells.len() as u64) {
            let Reverse(walk) = &mut *top;
            let cell = &mut cells[(walk.offset - start) as usize];
            *cell = L::raise(*cell, L::power(walk.prime, walk.exponent));
            walk.offset = walk.offset.saturating_add(walk.step);
            if walk.offset >= len {
                PeekMut::pop(top);
            }
        }
    }
}
