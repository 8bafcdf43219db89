//! A set of odd numbers that tells in constant time how many of them lie up to any number.

use alloc::vec;
use alloc::vec::Vec;

/// The members among 64 integers, beside the count of those before, so that a query reads one cache line.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    before: u32,
    bits: u32,
}

/// It takes a byte for eight integers.
#[derive(Debug)]
pub(super) struct RankTable(Vec<Entry>);

impl RankTable {
    /// An empty set for numbers up to `max`.
    pub(super) fn new(max: u64) -> Self {
        Self(vec![Entry::default(); (max + 1) as usize / 64 + 1])
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(Entry::default());
    }

    #[inline]
    pub(super) fn insert(&mut self, odd: u32) {
        self.0[odd as usize / 64].bits |= 1 << (odd % 64 / 2);
    }

    /// Makes it ready for [`rank`](Self::rank), and returns how many members it has.
    pub(super) fn finish(&mut self) -> usize {
        let mut count = 0;
        for entry in &mut self.0 {
            entry.before = count;
            count += entry.bits.count_ones();
        }
        count as usize
    }

    /// How many members are at most `n`.
    #[inline(always)]
    pub(super) fn rank(&self, n: u64) -> usize {
        let odds = (n as usize + 1) >> 1;
        let entry = self.0[odds / 32];
        (entry.before + (entry.bits & ((1 << (odds % 32)) - 1)).count_ones()) as usize
    }
}
