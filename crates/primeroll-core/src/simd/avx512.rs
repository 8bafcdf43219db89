//! The kernels that rest on AVX-512's masks and its compress instructions.
//!
//! They compress by merging, as the form that zeroes waits for the register's last value on AMD CPUs.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::decode::Decoded;
use super::portable::for_each_word;
use super::walks::{DivisibilityTest, HIT_SLACK, LANES, SIFT_LEN, Walks};
use crate::numbers::wheel::OFFSET_OF_BIT;

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
pub(super) fn decode<T: Decoded>(bytes: &[u8], base: T, out: &mut [T]) -> usize {
    let wide = size_of::<T>() == 8;
    let (mut base, mut len): (u64, _) = (base.into(), 0);
    for_each_word(bytes, |word| {
        let mut offsets = _mm512_mask_compress_epi8(cast(OFFSET_OF_BIT), word, cast(OFFSET_OF_BIT));
        let mut at = len;
        len += word.count_ones() as usize;
        // Sixteen primes at a time, which is nearly always all that a word has.
        loop {
            let low = _mm512_castsi512_si128(offsets);
            let slots: &mut [u8] = bytemuck::cast_slice_mut(&mut out[at..at + 16]);
            if wide {
                let widen = |half| _mm512_add_epi64(_mm512_cvtepu8_epi64(half), _mm512_set1_epi64(base as i64));
                slots.copy_from_slice(bytemuck::bytes_of(&[widen(low), widen(_mm_srli_si128::<8>(low))]));
            } else {
                slots.copy_from_slice(bytemuck::bytes_of(&_mm512_add_epi32(
                    _mm512_cvtepu8_epi32(low),
                    _mm512_set1_epi32(base as i32),
                )));
            }
            at += 16;
            if at >= len {
                break;
            }
            offsets = _mm512_alignr_epi32::<4>(offsets, offsets);
        }
        base = base.wrapping_add(240);
    });
    len
}

/// Sets `mask` in `bytes[i]` wherever bit `i` of `row` differs from `flip`.
#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn weave(row: &[u8], flip: u8, mask: u8, bytes: &mut [u8]) {
    let vectors = bytes.as_chunks_mut::<64>().0;
    for (vector, &bits) in vectors.iter_mut().zip(row.as_chunks::<8>().0) {
        let marks = _mm512_maskz_set1_epi8(u64::from_le_bytes(bits) ^ u64::from_le_bytes([flip; 8]), mask as i8);
        *vector = cast(_mm512_or_si512(cast(*vector), marks));
    }
}

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "avx512f,bmi2,popcnt")]
pub(super) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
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

/// Moves the hits that pass no test to the front of `hits`, which is whole vectors, and returns their number.
#[target_feature(enable = "avx512f,popcnt")]
pub(super) fn sift(hits: &mut [u32], tests: &[DivisibilityTest]) -> usize {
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
