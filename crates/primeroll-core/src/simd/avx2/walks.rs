//! The kernels for AVX2, which has no masks, and compresses through a table of permutations.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::portable;
use super::walks::{DivisibilityTest, HIT_SLACK, Walks};
use super::wheel_walks::{CARRY, HALF_GAPS, SPOKE_BITS, WheelWalks};

const LANES: usize = 8;

/// For each mask of eight lanes, the numbers of its set lanes, packed to the front.
static COMPRESSIONS: [[u8; LANES]; 256] = {
    let mut table = [[0; LANES]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut len) = (mask as u8, 0);
        while rest != 0 {
            table[mask][len] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            len += 1;
        }
        mask += 1;
    }
    table
};

/// The lanes that `mask` selects, packed to the front.
#[inline]
#[target_feature(enable = "avx2")]
fn compress(mask: u8, lanes: __m256i) -> [u32; LANES] {
    let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(COMPRESSIONS[usize::from(mask)])));
    cast(_mm256_permutevar8x32_epi32(lanes, order))
}

/// Sets the lanes where `a >= b`. There is no unsigned comparison, but that holds just when `a` is their maximum.
#[inline]
#[target_feature(enable = "avx2")]
fn at_least(a: __m256i, b: __m256i) -> __m256i {
    _mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a)
}

/// The mask of the lanes whose sign bit is set, as by a comparison.
#[inline]
#[target_feature(enable = "avx2")]
fn set_lanes(compared: __m256i) -> u8 {
    _mm256_movemask_ps(_mm256_castsi256_ps(compared)) as u8
}

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (accelerations, ends) = (_mm256_set1_epi32(acceleration as i32), _mm256_set1_epi32(end as i32));
    let (position_groups, last_positions) = positions.as_chunks_mut::<LANES>();
    let (stride_groups, last_strides) = strides.as_chunks_mut::<LANES>();
    let outside = |position| at_least(position, ends);

    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (group, (positions, strides)) in position_groups.iter_mut().zip(stride_groups).enumerate() {
        let (mut position, mut stride) = (cast(*positions), cast(*strides));
        let mut ended = outside(position);
        loop {
            if len > limit {
                *positions = cast(_mm256_blendv_epi8(position, ends, ended));
                *strides = cast(stride);
                return (LANES * group, len);
            }
            let inside = !set_lanes(ended);
            hits[len..len + LANES].copy_from_slice(&compress(inside, position));
            len += inside.count_ones() as usize;
            position = _mm256_add_epi32(position, stride);
            stride = _mm256_add_epi32(stride, accelerations);
            ended = _mm256_or_si256(ended, outside(position));
            if set_lanes(ended) == u8::MAX {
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

/// Writes each hit less `end`. Returns how many groups have ended, and how many hits were written.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn gather_on_wheel(groups: &mut [WheelWalks], end: u32, hits: &mut [u32]) -> (usize, usize) {
    let (ends, carries) = (_mm256_set1_epi32(end as i32), _mm256_set1_epi32(CARRY as i32));
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (index, group) in groups.iter_mut().enumerate() {
        // Counted from the end, a position is inside while its sign bit is set.
        let (mut position, mut state) = (_mm256_sub_epi32(cast(group.positions), ends), cast(group.states));
        let prime = _mm256_srli_epi32::<{ SPOKE_BITS as i32 }>(state);
        let mut mask = set_lanes(position);
        loop {
            if len > limit {
                *group = WheelWalks { positions: cast(_mm256_add_epi32(position, ends)), states: cast(state) };
                return (index, len);
            }
            hits[len..len + LANES].copy_from_slice(&compress(mask, position));
            len += mask.count_ones() as usize;
            // The permutation reads only the spoke's three bits.
            let stride = _mm256_mullo_epi32(prime, _mm256_permutevar8x32_epi32(cast(HALF_GAPS), state));
            let inside = _mm256_srai_epi32::<31>(position);
            position = _mm256_add_epi32(position, _mm256_and_si256(stride, inside));
            state = _mm256_andnot_si256(carries, _mm256_sub_epi32(state, inside));
            mask = set_lanes(position);
            if mask == 0 {
                break;
            }
        }
        *group = WheelWalks { positions: cast(position), states: cast(state) };
    }
    (groups.len(), len)
}

/// Moves the hits that pass no test to the front of `hits`, which is whole groups, and returns their number.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn sift(hits: &mut [u32], tests: &[DivisibilityTest]) -> usize {
    const VECTORS: usize = 4;
    let (splat, mut len) = (|value: u32| _mm256_set1_epi32(value as i32), 0);
    for start in (0..hits.len()).step_by(VECTORS * LANES) {
        let group: [__m256i; VECTORS] =
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&hits[start..start + VECTORS * LANES]));
        let mut kept = [splat(u32::MAX); VECTORS];
        for test in tests {
            // Flipping the top bit of both sides makes the signed comparison an unsigned one.
            let (factor, bias, limit) = (splat(test.factor), splat(test.bias ^ 1 << 31), splat(test.limit ^ 1 << 31));
            for (kept, positions) in kept.iter_mut().zip(group) {
                let scaled = _mm256_add_epi32(_mm256_mullo_epi32(positions, factor), bias);
                *kept = _mm256_and_si256(*kept, _mm256_cmpgt_epi32(scaled, limit));
            }
        }
        for (kept, positions) in kept.into_iter().zip(group) {
            let mask = set_lanes(kept);
            hits[len..len + LANES].copy_from_slice(&compress(mask, positions));
            len += mask.count_ones() as usize;
        }
    }
    len
}
