//! Running totals for each word of a segment, after which any query takes one lookup and one count of bits.

use alloc::boxed::Box;
use alloc::vec;

use primeroll_core::internal::{Layout, Simd};

use super::cell::{Scalar, WORD_SPAN};
use super::multiples::BLOCK_BYTES;
use crate::tuning::MAX_SEGMENT_BYTES;

pub(super) const MAX_WORDS: usize = MAX_SEGMENT_BYTES / 8;
pub(super) const BLOCK_WORDS: usize = BLOCK_BYTES / 8;

/// For each offset in a word, the bits of the integers up to it.
static MASKS: [u64; WORD_SPAN as usize] = {
    let mut masks = [0; WORD_SPAN as usize];
    let (mut offset, mut bit) = (1, 0);
    while offset < masks.len() {
        masks[offset] = masks[offset - 1];
        if offset == 30 * (bit / 8) + Layout::THIRTY.residues[bit % 8] as usize {
            masks[offset] |= 1 << bit;
            bit += 1;
        }
        offset += 1;
    }
    masks
};

/// The word of `offset`, and its bits up to there.
#[inline(always)]
pub(super) fn locate(offset: u32) -> (usize, u64) {
    ((offset / WORD_SPAN) as usize % MAX_WORDS, MASKS[(offset % WORD_SPAN) as usize])
}

/// An array on the heap. Its length is in its type, so an index that is reduced modulo that needs no check.
pub(super) fn boxed_array<T: Clone, const LEN: usize>(value: T) -> Box<[T; LEN]> {
    vec![value; LEN].try_into().unwrap_or_else(|_| unreachable!("the vector has that length"))
}

/// The cell of all words before each word.
pub(crate) struct WordTotals<S: Scalar>(Box<[S::Cell; MAX_WORDS]>);

impl<S: Scalar> WordTotals<S> {
    pub(crate) fn new() -> Self {
        Self(boxed_array(S::Cell::default()))
    }

    /// Takes up `words`, and returns the cell of them all.
    #[inline(always)]
    pub(crate) fn fill(&mut self, simd: Simd, words: &[[u8; 8]]) -> S::Cell {
        for (index, (cell, &word)) in self.0.iter_mut().zip(words).enumerate() {
            *cell = S::word_cell(u64::from_le_bytes(word), index);
        }
        S::running_totals(simd, &mut self.0[..words.len()])
    }

    /// Takes up the words of one `block`, which have the `short_cells`, and come after the cell `before`.
    #[inline(always)]
    pub(super) fn fill_block(&mut self, block: usize, before: S::Cell, short_cells: [u32; BLOCK_WORDS]) {
        let mut short = 0;
        for (total, short_cell) in self.0.as_chunks_mut::<BLOCK_WORDS>().0[block].iter_mut().zip(short_cells) {
            *total = before + S::widen(short, block * BLOCK_WORDS);
            short += short_cell;
        }
    }

    /// The cell of the set bits up to `offset`, in the same `words`.
    #[inline(always)]
    pub(crate) fn through(&self, words: &[[u8; 8]], offset: u32) -> S::Cell {
        let (word, mask) = locate(offset);
        self.0[word] + S::word_cell(u64::from_le_bytes(words[word]) & mask, word)
    }
}
