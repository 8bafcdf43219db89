//! Counting the bits of eight blocks at once, by a table of nibbles, and running totals of eight counts.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::lanes::LANES;
use crate::simd::counts::{GROUP_BLOCKS, MaskedGroup};

/// How many bits of each byte are set.
#[inline]
#[target_feature(enable = "avx2")]
fn ones_by_byte(bytes: __m256i) -> __m256i {
    const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
    let of_low_nibbles =
        |bytes| _mm256_shuffle_epi8(cast([NIBBLE_ONES; 2]), _mm256_and_si256(bytes, cast([15_u8; 32])));
    _mm256_add_epi8(of_low_nibbles(bytes), of_low_nibbles(_mm256_srli_epi16::<4>(bytes)))
}

#[target_feature(enable = "avx2")]
pub(in crate::simd) fn mask_and_count<'a>(groups: impl Iterator<Item = MaskedGroup<'a>>) -> u32 {
    let zero = _mm256_setzero_si256();
    let mut sum = zero;
    for (group, mask, counts) in groups {
        let (blocks, masks) = (group.as_chunks_mut::<64>().0, mask.as_chunks::<64>().0);
        let mut ones = [zero; GROUP_BLOCKS];
        for ((ones, block), &mask) in ones.iter_mut().zip(blocks).zip(masks) {
            let ([low, high], [low_mask, high_mask]) = (cast::<_, [__m256i; 2]>(*block), cast(mask));
            let left = [_mm256_and_si256(low, low_mask), _mm256_and_si256(high, high_mask)];
            *block = cast(left);
            *ones = _mm256_sad_epu8(_mm256_add_epi8(ones_by_byte(left[0]), ones_by_byte(left[1])), zero);
        }
        // Each half of the result has a part of the count of four blocks.
        let add_pairs = |a, b, c, d| {
            let packed = _mm256_packus_epi32(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d));
            _mm256_madd_epi16(packed, _mm256_set1_epi16(1))
        };
        let [a, b, c, d, e, f, g, h] = ones;
        let (first, last) = (add_pairs(a, b, c, d), add_pairs(e, f, g, h));
        let by_block =
            _mm256_add_epi32(_mm256_blend_epi32::<0xF0>(first, last), _mm256_permute2x128_si256::<0x21>(first, last));
        *counts = cast(by_block);
        sum = _mm256_add_epi32(sum, by_block);
    }
    cast::<_, [u32; LANES]>(sum).iter().sum()
}

/// Takes the whole vectors of `counts`, and returns their sum and the rest.
#[target_feature(enable = "avx2")]
pub(in crate::simd) fn running_totals(counts: &mut [u32]) -> (u32, &mut [u32]) {
    let (vectors, rest) = counts.as_chunks_mut::<LANES>();
    let mut before = _mm256_setzero_si256();
    for vector in vectors {
        let counts = cast(*vector);
        let mut sums = _mm256_add_epi32(counts, _mm256_slli_si256::<4>(counts));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256::<8>(sums));
        // Shifts stay within a half, so the low half's sum goes to the high one by itself.
        let halves = _mm256_shuffle_epi32::<0xFF>(sums);
        sums = _mm256_add_epi32(sums, _mm256_permute2x128_si256::<0x08>(halves, halves));
        *vector = cast(_mm256_add_epi32(before, _mm256_sub_epi32(sums, counts)));
        before = _mm256_add_epi32(before, _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(7)));
    }
    (_mm256_cvtsi256_si32(before) as u32, rest)
}
