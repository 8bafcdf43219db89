//! D's sieve, which can weigh its survivors after each prime.
//!
//! Crossing off keeps a counter for each block of 64 bytes. High in the sieve a prime has a leaf in few segments, and
//! the counters are all that it needs. Low down it has thousands in each, and running totals are built for them.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::{BlockGroup, Dividend, GROUP_BLOCKS, Layout, Simd, opaque};

use super::cell::Scalar;
use super::multiples::{BLOCK_BYTES, Multiples, Pattern};
use super::words::{BLOCK_WORDS, MAX_WORDS, WordTotals, boxed_array, locate};
use crate::total::Number;
use crate::tuning::{BATCH, FEW_LEAVES, MAX_SEGMENT_BYTES, WORDS_PER_LEAF};

/// The integers in a block. Segments start and end at multiples of this.
pub(crate) const BLOCK_SPAN: u64 = 30 * BLOCK_BYTES as u64;

const MAX_BLOCKS: usize = MAX_SEGMENT_BYTES / BLOCK_BYTES;

/// Empty blocks after the segment take the hits that miss it. Each lane has one, so that they do not wait in turn.
/// They also fill up the segment's last group.
const MARGIN_BLOCKS: usize = GROUP_BLOCKS;

/// From index `BLOCK_WORDS - n`, a mask for the first `n` words of a block.
static LEADING_WORDS: [u32; 2 * BLOCK_WORDS] = {
    let mut masks = [0; 2 * BLOCK_WORDS];
    let mut word = 0;
    while word < BLOCK_WORDS {
        masks[word] = u32::MAX;
        word += 1;
    }
    masks
};

/// Which running totals match the bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Totals {
    None,
    Blocks,
    Words,
}

/// Aligned, so that a block is one cache line.
#[derive(Clone)]
#[repr(align(64))]
struct Bits([u8; MAX_SEGMENT_BYTES + MARGIN_BLOCKS * BLOCK_BYTES]);

impl Bits {
    /// The groups that hold the first `blocks`.
    #[inline(always)]
    fn groups(&mut self, blocks: usize) -> &mut [BlockGroup] {
        &mut self.0.as_chunks_mut().0[..blocks.div_ceil(GROUP_BLOCKS)]
    }

    #[inline(always)]
    fn apply(&mut self, blocks: usize, pattern: &Pattern, low: u64) {
        for (group, &mask) in self.groups(blocks).iter_mut().zip(pattern.groups(low)) {
            for (byte, mask) in group.iter_mut().zip(mask) {
                *byte &= mask;
            }
        }
    }
}

/// One segment, with a set bit for each integer that no prime so far divides.
pub(crate) struct CountingSieve<S: Scalar> {
    simd: Simd,
    low: u64,
    /// At most [`MAX_BLOCKS`].
    blocks: usize,
    bits: Box<Bits>,
    counters: Box<[S::Cell; MAX_BLOCKS + MARGIN_BLOCKS]>,
    /// A sum keeps the short cell of each word too, since finding one takes eight lookups. A count has none.
    word_cells: Vec<[u32; BLOCK_WORDS]>,
    survivors: S::Cell,
    /// How many leaves have been weighed since the bits last changed.
    leaves: usize,
    totals: Totals,
    block_totals: Box<[S::Cell; MAX_BLOCKS]>,
    word_totals: WordTotals<S>,
    offsets: [u32; BATCH],
}

impl<S: Scalar> CountingSieve<S> {
    pub(crate) fn new(simd: Simd) -> Self {
        Self {
            simd,
            low: 0,
            blocks: 0,
            bits: Box::new(Bits([0; _])),
            counters: boxed_array(S::Cell::default()),
            word_cells: vec![[0; BLOCK_WORDS]; if S::IS_SUM { MAX_BLOCKS + MARGIN_BLOCKS } else { 0 }],
            survivors: S::Cell::default(),
            leaves: 0,
            totals: Totals::None,
            block_totals: boxed_array(S::Cell::default()),
            word_totals: WordTotals::new(),
            offsets: [0; BATCH],
        }
    }

    /// Moves to the integers from `low` and below `high`, and crosses off the wheel's primes and those of `patterns`.
    #[inline(always)]
    pub(crate) fn begin(&mut self, low: u64, high: u64, patterns: &[Pattern]) {
        let blocks = ((high - low) / BLOCK_SPAN) as usize;
        assert!(blocks <= MAX_BLOCKS);
        self.low = low;
        self.blocks = blocks;
        let (bytes, margin) = self.bits.0.split_at_mut(blocks * BLOCK_BYTES);
        bytes.fill(u8::MAX);
        margin[..MARGIN_BLOCKS * BLOCK_BYTES].fill(0);
        for pattern in patterns {
            self.bits.apply(blocks, pattern, low);
        }
        self.recount();
    }

    /// Crosses off a prime by its pattern.
    #[inline(always)]
    pub(crate) fn cross_pattern(&mut self, pattern: &Pattern) {
        let (groups, counters) = (self.bits.groups(self.blocks), self.counters.as_chunks_mut().0);
        if let Some(survivors) = S::mask_and_weigh(self.simd, groups, pattern.groups(self.low), counters) {
            self.survivors = survivors;
            self.forget_totals();
        } else {
            self.bits.apply(self.blocks, pattern, self.low);
            self.recount();
        }
    }

    #[inline(always)]
    fn recount(&mut self) {
        let blocks = &self.bits.0.as_chunks::<BLOCK_BYTES>().0[..self.blocks];
        let mut survivors = S::Cell::default();
        for (index, (counter, block)) in self.counters.iter_mut().zip(blocks).enumerate() {
            let cells = short_cells::<S>(block);
            if S::IS_SUM {
                self.word_cells[index] = cells;
            }
            *counter = S::widen(cells.iter().sum(), index * BLOCK_WORDS);
            survivors += *counter;
        }
        self.survivors = survivors;
        self.forget_totals();
    }

    /// Crosses off a prime hit by hit, and moves its multiples on to the next segment.
    ///
    /// The number of whole turns hardly changes from prime to prime, and the last turn has no branch.
    #[inline(always)]
    pub(crate) fn cross(&mut self, multiples: &mut Multiples) {
        let (len, prime) = (self.blocks * BLOCK_BYTES, multiples.prime() as usize);
        let rest = len as u32 % multiples.prime();
        let first_bytes = multiples.advance(rest);
        let last_turn = len - rest as usize;
        let mut removed = S::Cell::default();
        let mut turn = 0;
        while turn < last_turn {
            for (bit, first) in first_bytes.into_iter().enumerate() {
                // SAFETY: `first` is below `prime`, and `turn + prime` is at most `last_turn`, so this is below `len`.
                removed += unsafe { self.hit(turn + first as usize, bit) };
            }
            turn += prime;
        }
        for (bit, first) in first_bytes.into_iter().enumerate() {
            // SAFETY: the byte is at most the start of the margin's last block.
            removed += unsafe { self.hit((last_turn + first as usize).min(len + bit * BLOCK_BYTES), bit) };
        }
        self.survivors -= removed;
        self.forget_totals();
    }

    /// Clears one bit, and returns the cell that this removes.
    ///
    /// # Safety
    /// `byte` must be in the segment or its margin.
    #[inline(always)]
    unsafe fn hit(&mut self, byte: usize, bit: usize) -> S::Cell {
        debug_assert!(byte < (self.blocks + MARGIN_BLOCKS) * BLOCK_BYTES);
        // SAFETY: `begin` asserts that there are at most `MAX_BLOCKS`, and both arrays have room for a margin more.
        let (bits, counter) =
            unsafe { (self.bits.0.get_unchecked_mut(byte), self.counters.get_unchecked_mut(byte / BLOCK_BYTES)) };
        let (was_set, residue) = (*bits >> bit & 1, Layout::THIRTY.residues[bit] as u32);
        let removed = S::Cell::from(was_set) * S::cell(30 * byte as u32 + residue);
        *bits &= !(1 << bit);
        *counter -= removed;
        if S::IS_SUM {
            // SAFETY: in a sum this has as many blocks as the counters.
            let word_cell = unsafe { self.word_cells.as_flattened_mut().get_unchecked_mut(byte / 8) };
            *word_cell -= u32::from(was_set) * S::short_cell_at(30 * (byte % BLOCK_BYTES) as u32 + residue);
        }
        removed
    }

    #[inline(always)]
    fn forget_totals(&mut self) {
        self.leaves = 0;
        self.totals = Totals::None;
    }

    /// The weight of all survivors.
    #[inline(always)]
    pub(crate) fn weight(&self) -> u64 {
        S::unpack(self.survivors, self.low)
    }

    /// The sum of each multiplier's weight times that of the survivors up to its quotient, which is in the segment.
    #[inline(always)]
    pub(crate) fn weigh_leaves(&mut self, dividend: Dividend, multipliers: &[u32]) -> Number {
        self.expect_leaves(multipliers.len());
        let (low, mut sum) = (self.low, Number::default());
        for multipliers in multipliers.chunks(BATCH) {
            dividend.offsets(multipliers, low, &mut self.offsets, |offset| offset);
            let offsets = &self.offsets[..multipliers.len()];
            sum += match self.totals {
                Totals::None => S::dot(
                    multipliers,
                    offsets,
                    #[inline(always)]
                    |offset| {
                        let (block, within) = self.within_block(offset);
                        S::unpack(self.counters[..block].iter().copied().sum::<S::Cell>() + within, low)
                    },
                ),
                Totals::Blocks => S::dot(
                    multipliers,
                    offsets,
                    #[inline(always)]
                    |offset| {
                        // Or the compiler would take a block's words by eight gathers.
                        let (block, within) = self.within_block(opaque(u64::from(offset)) as u32);
                        S::unpack(self.block_totals[block] + within, low)
                    },
                ),
                Totals::Words => S::dot(
                    multipliers,
                    offsets,
                    #[inline(always)]
                    |offset| S::unpack(self.word_totals.through(self.words(), opaque(u64::from(offset)) as u32), low),
                ),
            };
        }
        sum
    }

    /// Builds the running totals that so many more leaves pay for.
    #[inline(always)]
    fn expect_leaves(&mut self, leaves: usize) {
        self.leaves += leaves;
        let words = self.blocks * BLOCK_WORDS;
        if self.leaves * WORDS_PER_LEAF > words && self.totals < Totals::Words {
            if S::IS_SUM {
                let mut before = S::Cell::default();
                for block in 0..self.blocks {
                    self.word_totals.fill_block(block, before, self.word_cells[block]);
                    before += self.counters[block];
                }
            } else {
                self.word_totals.fill(self.simd, &self.bits.0.as_chunks().0[..words]);
            }
            self.totals = Totals::Words;
        } else if self.leaves > FEW_LEAVES && self.totals < Totals::Blocks {
            let totals = &mut self.block_totals[..self.blocks];
            totals.copy_from_slice(&self.counters[..self.blocks]);
            S::running_totals(self.simd, totals);
            self.totals = Totals::Blocks;
        }
    }

    #[inline(always)]
    fn words(&self) -> &[[u8; 8]] {
        &self.bits.0.as_chunks().0[..MAX_WORDS]
    }

    /// The block of `offset`, and the cell of its survivors up to there.
    #[inline(always)]
    fn within_block(&self, offset: u32) -> (usize, S::Cell) {
        let (word, mask) = locate(offset);
        let block = word / BLOCK_WORDS;
        let masks = &LEADING_WORDS[BLOCK_WORDS - word % BLOCK_WORDS..][..BLOCK_WORDS];
        let whole_words = self.short_cells(block).iter().zip(masks).map(|(cell, mask)| cell & mask).sum::<u32>();
        let last_word = S::short_cell(u64::from_le_bytes(self.words()[word]) & mask, word % BLOCK_WORDS);
        (block, S::widen(whole_words + last_word, block * BLOCK_WORDS))
    }

    #[inline(always)]
    fn short_cells(&self, block: usize) -> [u32; BLOCK_WORDS] {
        if S::IS_SUM { self.word_cells[block] } else { short_cells::<S>(&self.bits.0.as_chunks().0[block]) }
    }
}

/// The short cell of each word of a block.
#[inline(always)]
fn short_cells<S: Scalar>(block: &[u8; BLOCK_BYTES]) -> [u32; BLOCK_WORDS] {
    let mut cells = [0; BLOCK_WORDS];
    for (word, (cell, &bits)) in cells.iter_mut().zip(block.as_chunks().0).enumerate() {
        *cell = S::short_cell(u64::from_le_bytes(bits), word);
    }
    cells
}
