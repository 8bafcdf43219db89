//! Listing the hits of sixteen progressions at once.

use core::arch::x86_64::*;

use bytemuck::cast;

use crate::simd::avx2;
use crate::simd::hints::prefetch;
use crate::simd::walks::{HIT_SLACK, LANES, Walks};
use crate::simd::wheel_walks::{HALF_GAPS, PREFETCHED_GROUPS, SPOKE_BITS, SPOKE_MASK, SPOKES, WheelWalks};

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "avx512f,bmi2,popcnt")]
pub(in crate::simd) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (acceleration, end) = (_mm512_set1_epi32(acceleration as i32), _mm512_set1_epi32(end as i32));
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (group, (positions, strides)) in positions.chunks_mut(LANES).zip(strides.chunks_mut(LANES)).enumerate() {
        let lanes = _bzhi_u32(u32::MAX, positions.len().min(strides.len()) as u32) as __mmask16;
        // SAFETY: the mask selects only lanes that both slices have.
        let (mut position, mut stride) = unsafe {
            (
                _mm512_mask_loadu_epi32(end, lanes, positions.as_ptr().cast()),
                _mm512_maskz_loadu_epi32(lanes, strides.as_ptr().cast()),
            )
        };
        position = _mm512_min_epu32(position, end);
        loop {
            if len > limit {
                // SAFETY: as above.
                unsafe {
                    _mm512_mask_storeu_epi32(positions.as_mut_ptr().cast(), lanes, position);
                    _mm512_mask_storeu_epi32(strides.as_mut_ptr().cast(), lanes, stride);
                }
                return (LANES * group, len);
            }
            // A walk that has ended rests on `end`. Comparing anew here keeps the mask out of general registers.
            let inside = _mm512_cmplt_epi32_mask(position, end);
            let listed: [u32; LANES] = cast(_mm512_mask_compress_epi32(position, inside, position));
            hits[len..len + LANES].copy_from_slice(&listed);
            len += inside.count_ones() as usize;
            position = _mm512_min_epu32(_mm512_add_epi32(position, stride), end);
            stride = _mm512_mask_add_epi32(stride, inside, stride, acceleration);
            if _mm512_cmpneq_epi32_mask(position, end) == 0 {
                break;
            }
        }
    }
    (positions.len(), len)
}

/// For each spoke, half the gap after it, and the next spoke.
const WHEEL: [[u8; 64]; 2] = {
    let (mut tables, mut spoke) = ([[0; 64]; 2], 0);
    while spoke < SPOKES {
        tables[0][spoke] = HALF_GAPS[spoke];
        tables[1][spoke] = ((spoke + 1) % SPOKES) as u8;
        spoke += 1;
    }
    tables
};

/// Writes each hit less `end`, two groups at a time. Returns how many groups have ended, and how many hits were written.
///
/// When a pair ends cannot be predicted, so each takes as many steps as the first might need before it is asked.
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi,popcnt")]
pub(in crate::simd) fn gather_on_wheel(groups: &mut [WheelWalks], end: u32, hits: &mut [u32]) -> (usize, usize) {
    /// The lowest byte of each lane.
    const LOW_BYTES: __mmask64 = 0x1111_1111_1111_1111;

    let [ends, spoke_mask] = [end, SPOKE_MASK].map(|value| _mm512_set1_epi32(value as i32));
    let [half_gaps, next_spokes]: [__m512i; 2] = cast(WHEEL);
    let steps = groups.first().map_or(0, |group| group.most_hits(end));
    let (pairs, last) = groups.as_chunks_mut::<2>();
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (index, pair) in pairs.iter_mut().enumerate() {
        pair.iter().for_each(|group| prefetch(core::ptr::from_ref(group).wrapping_add(PREFETCHED_GROUPS)));
        let (positions, state) = exchange_halves(cast(pair[0]), cast(pair[1]));
        // Counted from the end, a position is inside while its sign bit is set. A permutation reads only the spoke.
        let (mut position, mut spoke) = (_mm512_sub_epi32(positions, ends), state);
        let prime = _mm512_srli_epi32::<SPOKE_BITS>(state);
        let regroup = |position, spoke| {
            let state = _mm512_or_si512(_mm512_andnot_si512(spoke_mask, state), _mm512_and_si512(spoke_mask, spoke));
            let (first, second) = exchange_halves(position, state);
            [cast(first), cast(second)]
        };
        loop {
            if len > limit {
                *pair = regroup(_mm512_add_epi32(position, ends), spoke);
                return (2 * index, len);
            }
            for _ in 0..steps {
                let inside = _mm512_movepi32_mask(position);
                let listed: [u32; LANES] = cast(_mm512_mask_compress_epi32(position, inside, position));
                hits[len..len + LANES].copy_from_slice(&listed);
                len += inside.count_ones() as usize;
                let stride = _mm512_mullo_epi32(prime, _mm512_maskz_permutexvar_epi8(LOW_BYTES, spoke, half_gaps));
                position = _mm512_mask_add_epi32(position, inside, position, stride);
                spoke = _mm512_mask_mov_epi32(spoke, inside, _mm512_permutexvar_epi8(spoke, next_spokes));
            }
            if _mm512_movepi32_mask(position) == 0 {
                break;
            }
        }
        *pair = regroup(position, spoke);
    }
    let paired = 2 * pairs.len();
    if len > limit {
        return (paired, len);
    }
    let (ended, listed) = avx2::gather_on_wheel(last, end, &mut hits[len..]);
    (paired + ended, len + listed)
}

/// The low halves of both, and their high halves.
#[inline]
#[target_feature(enable = "avx512f")]
fn exchange_halves(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
    (_mm512_shuffle_i64x2::<0b01_00_01_00>(a, b), _mm512_shuffle_i64x2::<0b11_10_11_10>(a, b))
}
