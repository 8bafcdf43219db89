//! One strip of a segment of D's sieve by classes. It can count the survivors of all its lanes at once.
//!
//! A *block* is a vector with one word for each lane. Crossing off keeps a counter for each lane and group of blocks.

use core::array::from_fn;
use core::hint::black_box;

use super::lanes::{LANES, Place};

/// The turns of the wheel in a block, which are the bits of a word.
pub(super) const BLOCK_TURNS: u32 = u16::BITS;

/// The blocks under one counter.
pub(super) const GROUP_BLOCKS: usize = 8;

/// The most blocks in a strip. A count of their bits must fit `i16`.
pub(super) const MAX_BLOCKS: usize = 1 << 10;
const MAX_GROUPS: usize = MAX_BLOCKS / GROUP_BLOCKS;

/// A word or a count for each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Vector(pub(super) [u16; LANES]);

impl Vector {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(from_fn(|lane| self.0[lane].wrapping_add(other.0[lane])))
    }

    /// The counts times `factor`, as signed numbers.
    #[inline(always)]
    pub(super) fn times(self, factor: i16) -> Self {
        Self(from_fn(|lane| (self.0[lane] as i16 * factor) as u16))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(from_fn(|lane| self.0[lane] & other.0[lane]))
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        Self(from_fn(|lane| self.0[lane].count_ones() as u16))
    }

    /// Adds the set bits of each word of `block`. Hiding its address keeps a loop from being vectorised across blocks.
    #[inline(always)]
    fn add_ones(&mut self, block: &Self) {
        *self = self.plus(black_box(block).count_ones());
    }
}

/// A set bit for each integer that no prime so far divides.
#[derive(Clone)]
pub(super) struct Strip {
    residues: Vector,
    groups: usize,
    words: [Vector; MAX_BLOCKS],
    counters: [Vector; MAX_GROUPS],
    /// The survivors before each group, and those of all.
    group_totals: [Vector; MAX_GROUPS],
    pub(super) survivors: Vector,
    /// The survivors before each block, as of the last [`total_blocks`](Self::total_blocks).
    block_totals: [Vector; MAX_BLOCKS],
}

impl Strip {
    /// For lanes with these `residues`.
    pub(super) fn new(residues: [u16; LANES]) -> Self {
        let zero = Vector::default();
        Self {
            residues: Vector(residues),
            groups: 0,
            words: [zero; _],
            counters: [zero; _],
            group_totals: [zero; _],
            survivors: zero,
            block_totals: [zero; _],
        }
    }

    /// Sets all bits of so many `groups`. The counters are wrong until [`recount`](Self::recount).
    #[inline(always)]
    pub(super) fn fill(&mut self, groups: usize) {
        self.groups = groups;
        let full = self.residues.0.map(|residue| if residue == 0 { 0 } else { u16::MAX });
        self.words[..groups * GROUP_BLOCKS].fill(Vector(full));
    }

    /// Keeps only the bits of a repeating `pattern`, from its block `start`. The counters are wrong until a recount.
    #[inline(always)]
    pub(super) fn apply(&mut self, pattern: &[Vector], start: usize) {
        let (mut words, mut masks) = (&mut self.words[..self.groups * GROUP_BLOCKS], &pattern[start..]);
        while !words.is_empty() {
            let (period, later) = words.split_at_mut(masks.len().min(words.len()));
            for (block, &mask) in period.iter_mut().zip(masks) {
                *block = block.and(mask);
            }
            (words, masks) = (later, pattern);
        }
    }

    #[inline(always)]
    pub(super) fn recount(&mut self) {
        for (counter, blocks) in self.counters[..self.groups].iter_mut().zip(self.words.as_chunks::<GROUP_BLOCKS>().0) {
            *counter = Vector::default();
            for block in blocks {
                counter.add_ones(block);
            }
        }
        self.total_groups();
    }

    /// Crosses off `prime` hit by hit, and moves the `first_turns` of its lanes on to the next segment.
    #[inline(always)]
    pub(super) fn cross(&mut self, prime: u32, first_turns: &mut [u32; LANES]) {
        let len = (self.groups * GROUP_BLOCKS) as u32 * BLOCK_TURNS;
        let (mut passed, firsts) = (0, *first_turns);
        while passed + prime <= len {
            for (lane, first) in firsts.into_iter().enumerate() {
                self.hit(passed + first, lane, 1);
            }
            passed += prime;
        }
        let rest = len - passed;
        for (lane, first) in firsts.into_iter().enumerate() {
            self.hit(passed + first, lane, u16::from(first < rest));
        }
        *first_turns = firsts.map(|first| if first < rest { first + prime - rest } else { first - rest });
        self.total_groups();
    }

    /// Clears one bit if `is_hit` is 1, and does nothing if it is 0.
    #[inline(always)]
    fn hit(&mut self, turn: u32, lane: usize, is_hit: u16) {
        let (block, bit) = ((turn / BLOCK_TURNS) as usize % MAX_BLOCKS, turn % BLOCK_TURNS);
        let word = &mut self.words[block].0[lane];
        let was_set = u32::from(*word) >> bit & u32::from(is_hit);
        *word ^= (was_set << bit) as u16;
        self.counters[block / GROUP_BLOCKS].0[lane] -= was_set as u16;
    }

    #[inline(always)]
    fn total_groups(&mut self) {
        let mut sum = Vector::default();
        for (before, &counter) in self.group_totals.iter_mut().zip(&self.counters[..self.groups]) {
            *before = sum;
            sum = sum.plus(counter);
        }
        self.survivors = sum;
    }

    #[inline(always)]
    pub(super) fn total_blocks(&mut self) {
        let mut sum = Vector::default();
        for (before, block) in self.block_totals.iter_mut().zip(&self.words[..self.groups * GROUP_BLOCKS]) {
            *before = sum;
            sum.add_ones(block);
        }
    }

    /// The survivors of each lane up to `place`. It is quicker if the strip `has_block_totals` that match its bits.
    #[inline(always)]
    pub(super) fn through(&self, place: Place, has_block_totals: bool) -> Vector {
        let block = (place.turn / BLOCK_TURNS) as usize % MAX_BLOCKS;
        let before = if has_block_totals {
            self.block_totals[block]
        } else {
            let mut sum = self.group_totals[block / GROUP_BLOCKS];
            for earlier in &self.words[block - block % GROUP_BLOCKS..block] {
                sum.add_ones(earlier);
            }
            sum
        };
        let bit = 1_u16 << (place.turn % BLOCK_TURNS);
        let is_later = |lane: usize| self.residues.0[lane] as i16 > place.residue as i16;
        let mask = Vector(from_fn(|lane| (bit - 1) | if is_later(lane) { 0 } else { bit }));
        before.plus(self.words[block].and(mask).count_ones())
    }
}
