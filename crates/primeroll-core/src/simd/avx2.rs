//! The kernels for AVX2, which has no masks, and compresses through a table of permutations.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{HIT_SLACK, Walks, portable};

const LANES: usize = 8;

/// For each mask of eight lanes, the numbers of its set lanes, packed to the front.
static COMPRESSIONS: [[u8; LANES]; 256] = {
    let mut table = [[0; LANES]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut len) = (mask as u8, 0);
        while rest != 0 {
            table[mask][len] = rest.trailing_zeros() as u8;
            (rest, len) = (rest & (rest - 1), len + 1);
        }
        mask += 1;
    }
    table
};

/// Weaves whole vectors, and returns how many bytes that covered.
#[target_feature(enable = "avx2")]
pub(super) fn weave(row: &[u8], flip: u8, mask: u8, bytes: &mut [u8]) -> usize {
    let source_byte = cast::<[u8; 32], _>(std::array::from_fn(|lane| lane as u8 / 8));
    let source_bit = cast::<[u8; 32], _>(std::array::from_fn(|lane| 1 << (lane % 8)));
    let vectors = bytes.as_chunks_mut::<32>().0;
    for (vector, &bits) in vectors.iter_mut().zip(row.as_chunks::<4>().0) {
        let bits = _mm256_set1_epi32(i32::from_le_bytes(bits) ^ i32::from_le_bytes([flip; 4]));
        let set = _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_shuffle_epi8(bits, source_byte), source_bit), source_bit);
        *vector = cast(_mm256_or_si256(cast(*vector), _mm256_and_si256(set, _mm256_set1_epi8(mask as i8))));
    }
    32 * vectors.len()
}

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (accelerations, ends) = (_mm256_set1_epi32(acceleration as i32), _mm256_set1_epi32(end as i32));
    let (position_groups, last_positions) = positions.as_chunks_mut::<LANES>();
    let (stride_groups, last_strides) = strides.as_chunks_mut::<LANES>();
    // There is no unsigned comparison, but a position is at or past the end just when it is their maximum.
    let outside = |position| _mm256_cmpeq_epi32(_mm256_max_epu32(position, ends), position);
    let inside_bits = |outside| !_mm256_movemask_ps(_mm256_castsi256_ps(outside)) as u8;

    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (group, (positions, strides)) in position_groups.iter_mut().zip(stride_groups).enumerate() {
        let (mut position, mut stride) = (cast(*positions), cast(*strides));
        let mut ended = outside(position);
        loop {
            if len > limit {
                (*positions, *strides) = (cast(_mm256_blendv_epi8(position, ends, ended)), cast(stride));
                return (LANES * group, len);
            }
            let inside = inside_bits(ended);
            let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(COMPRESSIONS[usize::from(inside)])));
            let listed: [u32; LANES] = cast(_mm256_permutevar8x32_epi32(position, order));
            hits[len..len + LANES].copy_from_slice(&listed);
            len += inside.count_ones() as usize;
            position = _mm256_add_epi32(position, stride);
            stride = _mm256_add_epi32(stride, accelerations);
            ended = _mm256_or_si256(ended, outside(position));
            if inside_bits(ended) == 0 {
                break;
            }
        }
    }
    let grouped = LANES * position_groups.len();
    if len > limit {
        return (grouped, len);
    }
    let last = Walks { positions: last_positions, strides: last_strides, acceleration, end };
    let (ended, listed) = portable::gather(last, &mut hits[len..]);
    (grouped + ended, len + listed)
}
