//! The weights that are numbers, 1 in a count and n in a sum, and how the sieves pack them.

use core::iter::Sum;
use core::ops::{Add, AddAssign, Mul, SubAssign};

use primeroll_core::internal::{BlockGroup, GROUP_BLOCKS, Layout, Simd};

use crate::total::{Number, number};

/// The integers that a word of a sieve covers.
pub(crate) const WORD_SPAN: u32 = 240;

/// A completely multiplicative weight that is a number.
pub(crate) trait Scalar {
    const IS_SUM: bool;

    /// The weight of some integers of a segment, in a form that does not depend on where the segment starts.
    type Cell: Copy
        + Default
        + From<u8>
        + Add<Output = Self::Cell>
        + Mul<Output = Self::Cell>
        + AddAssign
        + SubAssign
        + Sum;

    /// The weight of the primes in a window of A and C.
    type Entry: Copy + Default + Into<u64>;

    fn of(n: u64) -> u64;

    /// The cell of the integer that lies `offset` into its segment.
    fn cell(offset: u32) -> Self::Cell;

    /// The cell of the integers whose `bits` are set in that `word` of a segment.
    #[inline(always)]
    fn word_cell(bits: u64, word: usize) -> Self::Cell {
        Self::widen(Self::short_cell(bits, 0), word)
    }

    /// A word's cell in 32 bits, with offsets from the start of a block of eight words. Those of one block can be added.
    fn short_cell(bits: u64, word_in_block: usize) -> u32;

    /// The short cell of the integer that lies `offset` into its block.
    fn short_cell_at(offset: u32) -> u32;

    /// The cell for a short one, whose block starts at that `word`.
    fn widen(short: u32, word: usize) -> Self::Cell;

    /// The weight of a cell in the segment that starts at `low`.
    fn unpack(cell: Self::Cell, low: u64) -> u64;

    /// `before`, and `count` more primes that lie `offsets` above `base` in all.
    fn entry(before: Self::Entry, count: u8, offsets: u8, base: u64) -> Self::Entry;

    /// The sum of each multiplier's weight times the `value` at its place.
    fn dot(multipliers: &[u32], places: &[u32], value: impl Fn(u32) -> u64) -> Number;

    /// Replaces each of `cells` by the sum of those before it, and returns the sum of all.
    #[inline(always)]
    fn running_totals(_simd: Simd, cells: &mut [Self::Cell]) -> Self::Cell {
        let mut sum = Self::Cell::default();
        for cell in cells {
            sum += core::mem::replace(cell, sum);
        }
        sum
    }

    /// If one pass can do it: ANDs `groups` with `masks`, writes the cell of each block, and returns their sum.
    #[inline(always)]
    fn mask_and_weigh<'a>(
        _simd: Simd,
        _groups: &'a mut [BlockGroup],
        _masks: impl Iterator<Item = &'a BlockGroup>,
        _cells: &'a mut [[Self::Cell; GROUP_BLOCKS]],
    ) -> Option<Self::Cell> {
        None
    }

    /// The weight of all `multipliers`.
    #[inline(always)]
    fn of_all(multipliers: &[u32]) -> Number {
        number(multipliers.iter().map(|&multiplier| Self::of(multiplier.into())).sum())
    }
}

/// The weight 1.
pub(crate) struct One;

impl Scalar for One {
    const IS_SUM: bool = false;
    type Cell = u32;
    type Entry = u16;

    #[inline(always)]
    fn of(_n: u64) -> u64 {
        1
    }

    #[inline(always)]
    fn cell(_offset: u32) -> u32 {
        1
    }

    #[inline(always)]
    fn short_cell(bits: u64, _word_in_block: usize) -> u32 {
        bits.count_ones()
    }

    #[inline(always)]
    fn short_cell_at(_offset: u32) -> u32 {
        1
    }

    #[inline(always)]
    fn widen(short: u32, _word: usize) -> u32 {
        short
    }

    #[inline(always)]
    fn unpack(cell: u32, _low: u64) -> u64 {
        cell.into()
    }

    #[inline(always)]
    fn entry(before: u16, count: u8, _offsets: u8, _base: u64) -> u16 {
        before + u16::from(count)
    }

    #[inline(always)]
    fn dot(_multipliers: &[u32], places: &[u32], value: impl Fn(u32) -> u64) -> Number {
        let mut sum = 0;
        for &place in places {
            sum += value(place);
        }
        number(sum)
    }

    #[inline(always)]
    fn running_totals(simd: Simd, cells: &mut [u32]) -> u32 {
        simd.running_totals(cells)
    }

    #[inline(always)]
    fn mask_and_weigh<'a>(
        simd: Simd,
        groups: &'a mut [BlockGroup],
        masks: impl Iterator<Item = &'a BlockGroup>,
        cells: &'a mut [[u32; GROUP_BLOCKS]],
    ) -> Option<u32> {
        Some(simd.mask_and_count(groups, masks, cells))
    }
}

/// The weight n. Its cell has the count of the integers in the high bits, and the sum of their offsets in the low.
///
/// A segment has at most 2^18 integers, less than 2^20 into it, and starts below 2^43. So its weight fits in 62 bits.
pub(crate) struct Identity;

const COUNT_SHIFT: u32 = 40;
const SHORT_COUNT_SHIFT: u32 = 20;

/// For each byte of a word and each of its values, the short cell.
static BYTE_CELLS: [[u32; 256]; 8] = {
    let mut cells = [[0; 256]; 8];
    let mut index: usize = 0;
    while index < 8 * 256 {
        let (byte, bits) = (index / 256, index % 256);
        if bits > 0 {
            let offset = 30 * byte as u32 + Layout::THIRTY.residues[bits.trailing_zeros() as usize] as u32;
            cells[byte][bits] = cells[byte][bits & (bits - 1)] + (1 << SHORT_COUNT_SHIFT) + offset;
        }
        index += 1;
    }
    cells
};

impl Scalar for Identity {
    const IS_SUM: bool = true;
    type Cell = u64;
    type Entry = u64;

    #[inline(always)]
    fn of(n: u64) -> u64 {
        n
    }

    #[inline(always)]
    fn cell(offset: u32) -> u64 {
        (1 << COUNT_SHIFT) + u64::from(offset)
    }

    #[inline(always)]
    fn short_cell(bits: u64, word_in_block: usize) -> u32 {
        let mut short = 0;
        for (cells, byte) in BYTE_CELLS.iter().zip(bits.to_le_bytes()) {
            short += cells[usize::from(byte)];
        }
        short + (short >> SHORT_COUNT_SHIFT) * word_in_block as u32 * WORD_SPAN
    }

    #[inline(always)]
    fn short_cell_at(offset: u32) -> u32 {
        (1 << SHORT_COUNT_SHIFT) + offset
    }

    #[inline(always)]
    fn widen(short: u32, word: usize) -> u64 {
        let (count, offsets) = (short >> SHORT_COUNT_SHIFT, short % (1 << SHORT_COUNT_SHIFT));
        u64::from(count) * Self::cell(word as u32 * WORD_SPAN) + u64::from(offsets)
    }

    #[inline(always)]
    fn unpack(cell: u64, low: u64) -> u64 {
        (cell >> COUNT_SHIFT) * low + (cell & ((1 << COUNT_SHIFT) - 1))
    }

    #[inline(always)]
    fn entry(before: u64, count: u8, offsets: u8, base: u64) -> u64 {
        before + u64::from(count) * base + u64::from(offsets)
    }

    #[inline(always)]
    fn dot(multipliers: &[u32], places: &[u32], value: impl Fn(u32) -> u64) -> Number {
        let mut sum = number(0);
        for (&multiplier, &place) in multipliers.iter().zip(places) {
            sum += number(multiplier.into()) * number(value(place));
        }
        sum
    }
}
