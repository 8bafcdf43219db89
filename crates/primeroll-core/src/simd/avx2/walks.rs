//! Listing the hits of eight progressions at once.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::lanes::{LANES, compress, set_lanes};
use crate::simd::hints::prefetch;
use crate::simd::portable;
use crate::simd::walks::{HIT_SLACK, Walks};
use crate::simd::wheel_walks::{HALF_GAPS, PREFETCHED_GROUPS, SPOKE_BITS, SPOKE_MASK, SPOKES, WheelWalks};

/// Sets the lanes where `a >= b`. There is no unsigned comparison, but that holds just when `a` is their maximum.
#[inline]
#[target_feature(enable = "avx2")]
fn at_least(a: __m256i, b: __m256i) -> __m256i {
    _mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a)
}

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "avx2,popcnt")]
pub(in crate::simd) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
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

/// [`HALF_GAPS`] as tables of sixteen for a shuffle, each XORed with the one before.
const HALF_GAP_TABLES: [[u8; 16]; SPOKES / 16] = {
    let (mut tables, mut spoke) = ([[0; 16]; _], 0);
    while spoke < SPOKES {
        tables[spoke / 16][spoke % 16] = HALF_GAPS[spoke] ^ if spoke < 16 { 0 } else { HALF_GAPS[spoke - 16] };
        spoke += 1;
    }
    tables
};

/// Half the gap after each lane's spoke.
#[inline]
#[target_feature(enable = "avx2")]
fn half_gaps(spokes: __m256i) -> __m256i {
    // A shuffle gives 0 for a negative index. So each spoke takes its own table and those before, which cancel.
    let mut index = _mm256_or_si256(spokes, _mm256_set1_epi32(!0xff));
    let mut gaps = _mm256_setzero_si256();
    for table in HALF_GAP_TABLES {
        gaps = _mm256_xor_si256(gaps, _mm256_shuffle_epi8(cast([table; 2]), index));
        index = _mm256_sub_epi8(index, _mm256_set1_epi32(16));
    }
    gaps
}

/// Writes each hit less `end`. Returns how many groups have ended, and how many hits were written.
///
/// When a group ends cannot be predicted, so each takes as many steps as the first might need before it is asked.
#[target_feature(enable = "avx2,popcnt")]
pub(in crate::simd) fn gather_on_wheel(groups: &mut [WheelWalks], end: u32, hits: &mut [u32]) -> (usize, usize) {
    let [ends, spoke_mask, turn] = [end, SPOKE_MASK, SPOKES as u32].map(|value| _mm256_set1_epi32(value as i32));
    let steps = groups.first().map_or(0, |group| group.most_hits(end));
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (index, group) in groups.iter_mut().enumerate() {
        prefetch(core::ptr::from_ref(group).wrapping_add(PREFETCHED_GROUPS));
        // Counted from the end, a position is inside while its sign bit is set.
        let (mut position, state) = (_mm256_sub_epi32(cast(group.positions), ends), cast(group.states));
        let (prime, mut spoke) =
            (_mm256_srli_epi32::<{ SPOKE_BITS as i32 }>(state), _mm256_and_si256(state, spoke_mask));
        let with_spoke = |spoke| cast(_mm256_or_si256(_mm256_andnot_si256(spoke_mask, state), spoke));
        loop {
            if len > limit {
                *group = WheelWalks { positions: cast(_mm256_add_epi32(position, ends)), states: with_spoke(spoke) };
                return (index, len);
            }
            for _ in 0..steps {
                let mask = set_lanes(position);
                hits[len..len + LANES].copy_from_slice(&compress(mask, position));
                len += mask.count_ones() as usize;
                let (stride, inside) = (_mm256_mullo_epi32(prime, half_gaps(spoke)), _mm256_srai_epi32::<31>(position));
                position = _mm256_add_epi32(position, _mm256_and_si256(stride, inside));
                spoke = _mm256_sub_epi32(spoke, inside);
                spoke = _mm256_min_epu32(spoke, _mm256_sub_epi32(spoke, turn));
            }
            if set_lanes(position) == 0 {
                break;
            }
        }
        *group = WheelWalks { positions: cast(position), states: with_spoke(spoke) };
    }
    (groups.len(), len)
}
