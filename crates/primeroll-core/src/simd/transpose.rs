//! Weaving by transposition. A tile first holds eight rows one after another, and is then turned as a matrix of bits.
//!
//! That passes over it once, where setting one bit of each byte would pass over it for each row.

use bytemuck::{cast_mut, cast_slice, cast_slice_mut};

use super::hints::prefetch_bytes;

/// The bytes of a segment that are woven together, and the bytes of each row that go into them.
pub const TILE_BYTES: usize = 4096;
pub(super) const TILE_ROW_BYTES: usize = TILE_BYTES / 8;

const ROW_WORDS: usize = TILE_ROW_BYTES / 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Words([u64; TILE_BYTES / 8]);

#[inline(always)]
pub(super) fn lay_row(row: &[u8; TILE_ROW_BYTES], flip: u8, bit: usize, tile: &mut [u8; TILE_BYTES]) {
    let place = &mut tile.as_chunks_mut::<TILE_ROW_BYTES>().0[bit];
    prefetch_bytes(place.as_ptr().wrapping_add(2 * TILE_BYTES), TILE_ROW_BYTES + 1);
    for (slot, byte) in place.iter_mut().zip(*row) {
        *slot = byte ^ flip;
    }
}

#[inline(always)]
pub(super) fn transpose(tiles: &mut [[u8; TILE_BYTES]]) {
    let [Words(first), Words(second)] = &mut [Words([0; _]); 2];
    for tile in tiles {
        prefetch_bytes(tile.as_ptr().wrapping_add(TILE_BYTES), TILE_BYTES);
        let rows: &mut [[u64; ROW_WORDS]; 8] = cast_mut(first);
        let words = tile.as_chunks::<8>().0;
        for index in 0..ROW_WORDS {
            let mut column = [0; 8];
            for row in 0..8 {
                column[row] = u64::from_ne_bytes(words[row * ROW_WORDS + index]);
            }
            swap_blocks::<4>(&mut column, 0x0f0f_0f0f_0f0f_0f0f);
            swap_blocks::<2>(&mut column, 0x3333_3333_3333_3333);
            swap_blocks::<1>(&mut column, 0x5555_5555_5555_5555);
            for row in 0..8 {
                rows[row][index] = column[row];
            }
        }
        // Byte `i` of row `j` is now byte `8 * i + j` of the result. Three perfect shuffles take it there.
        shuffle(cast_slice(first), cast_slice_mut(second));
        shuffle(cast_slice(second), cast_slice_mut(first));
        shuffle(cast_slice(first), tile);
    }
}

/// In each square of `2 * SIZE` rows and bits, exchanges the two blocks off the diagonal.
#[inline(always)]
fn swap_blocks<const SIZE: usize>(column: &mut [u64; 8], low_bits: u64) {
    for row in 0..8 {
        if row & SIZE == 0 {
            let difference = (column[row] >> SIZE ^ column[row + SIZE]) & low_bits;
            column[row + SIZE] ^= difference;
            column[row] ^= difference << SIZE;
        }
    }
}

/// Interleaves the two halves of `from`.
#[inline(always)]
fn shuffle(from: &[u8], to: &mut [u8]) {
    let (low, high) = from.split_at(from.len() / 2);
    for (pair, (&low, &high)) in to.as_chunks_mut::<2>().0.iter_mut().zip(low.iter().zip(high)) {
        pair[0] = low;
        pair[1] = high;
    }
}
