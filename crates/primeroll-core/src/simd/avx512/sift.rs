//! Dropping the hits that small primes divide, sixteen at once.

use core::arch::x86_64::*;

use bytemuck::cast;

use crate::simd::walks::{DivisibilityTest, LANES, SIFT_LEN};

/// Moves the hits that pass no test to the front of `hits`, which is whole vectors, and returns their number.
#[target_feature(enable = "avx512f,popcnt")]
pub(in crate::simd) fn sift(hits: &mut [u32], tests: &[DivisibilityTest]) -> usize {
    let (splat, mut len) = (|value: u32| _mm512_set1_epi32(value as i32), 0);
    for start in (0..hits.len()).step_by(SIFT_LEN) {
        let vectors: [__m512i; SIFT_LEN / LANES] =
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&hits[start..start + SIFT_LEN]));
        let mut kept = [u16::MAX; SIFT_LEN / LANES];
        for test in tests {
            for (kept, positions) in kept.iter_mut().zip(vectors) {
                let scaled = _mm512_add_epi32(_mm512_mullo_epi32(positions, splat(test.factor)), splat(test.bias));
                *kept = _mm512_mask_cmpgt_epu32_mask(*kept, scaled, splat(test.limit));
            }
        }
        for (kept, positions) in kept.into_iter().zip(vectors) {
            let listed: [u32; LANES] = cast(_mm512_mask_compress_epi32(positions, kept, positions));
            hits[len..len + LANES].copy_from_slice(&listed);
            len += kept.count_ones() as usize;
        }
    }
    len
}
