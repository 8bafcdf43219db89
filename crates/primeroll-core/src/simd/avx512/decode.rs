//! Turning a word's bits into integers by one compress instruction.

use core::arch::x86_64::*;

use bytemuck::cast;

use crate::numbers::wheel::OFFSET_OF_BIT;
use crate::simd::decode::Decoded;
use crate::simd::portable::for_each_word;

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
pub(in crate::simd) fn decode<T: Decoded>(bytes: &[u8], base: T, out: &mut [T]) -> usize {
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
