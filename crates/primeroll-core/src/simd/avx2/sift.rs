//! Dropping the hits that small primes divide, eight at once.

use core::arch::x86_64::*;

use super::lanes::{LANES, compress, set_lanes};
use crate::simd::walks::DivisibilityTest;

/// Moves the hits that pass no test to the front of `hits`, which is whole groups, and returns their number.
#[target_feature(enable = "avx2,popcnt")]
pub(in crate::simd) fn sift(hits: &mut [u32], tests: &[DivisibilityTest]) -> usize {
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
