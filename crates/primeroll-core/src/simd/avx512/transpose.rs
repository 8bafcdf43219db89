//! Turning a tile of eight rows as a matrix of bits: first its words, then their bytes, then the bits of those.

use core::arch::x86_64::*;

use bytemuck::{cast, cast_slice};

use crate::simd::hints::prefetch_bytes;
use crate::simd::transpose::{TILE_BYTES, TILE_ROW_BYTES};

const ROW_VECTORS: usize = TILE_ROW_BYTES / 64;

/// Brings byte `i` of every word together in word `i`, the last word's first, as an affine transformation wants them.
const COLUMNS: [u8; 64] = {
    let (mut order, mut place) = ([0; 64], 0);
    while place < 64 {
        order[place] = (8 * (7 - place % 8) + place / 8) as u8;
        place += 1;
    }
    order
};

#[target_feature(enable = "avx512f,avx512vbmi,gfni")]
pub(in crate::simd) fn transpose(tiles: &mut [[u8; TILE_BYTES]]) {
    let identity = _mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64);
    for tile in tiles {
        let rows: [[[u8; 64]; ROW_VECTORS]; 8] = cast(*tile);
        for (index, part) in tile.as_chunks_mut::<{ 8 * 64 }>().0.iter_mut().enumerate() {
            prefetch_bytes(part.as_ptr().wrapping_add(TILE_BYTES), part.len());
            let mut vectors = [identity; 8];
            for (vector, row) in vectors.iter_mut().zip(&rows) {
                *vector = cast(row[index]);
            }
            vectors = shuffle(shuffle(shuffle(vectors)));
            for vector in &mut vectors {
                *vector = _mm512_gf2p8affine_epi64_epi8::<0>(identity, _mm512_permutexvar_epi8(cast(COLUMNS), *vector));
            }
            part.copy_from_slice(cast_slice(&vectors));
        }
    }
}

/// Interleaves the words of the first four vectors with those of the last four.
#[inline]
#[target_feature(enable = "avx512f")]
fn shuffle(from: [__m512i; 8]) -> [__m512i; 8] {
    let (low, high) = (_mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15));
    let mut to = from;
    for index in 0..4 {
        to[2 * index] = _mm512_permutex2var_epi64(from[index], low, from[index + 4]);
        to[2 * index + 1] = _mm512_permutex2var_epi64(from[index], high, from[index + 4]);
    }
    to
}
