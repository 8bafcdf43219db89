//! Counting the bits of eight blocks at once, and running totals of sixteen counts.

use core::arch::x86_64::*;

use bytemuck::cast;

use crate::simd::counts::{GROUP_BLOCKS, MaskedGroup};

/// Packing leaves two words' counts of every block in each quarter of a vector. This brings a block's together.
const BY_BLOCK: [u8; 64] = {
    let (mut order, mut place) = ([0; 64], 0);
    while place < 64 {
        let (block, word) = (place / 8, place % 8);
        order[place] = (16 * (word / 2) + 2 * block + word % 2) as u8;
        place += 1;
    }
    order
};

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vpopcntdq")]
pub(in crate::simd) fn mask_and_count<'a>(groups: impl Iterator<Item = MaskedGroup<'a>>) -> u32 {
    let zero = _mm512_setzero_si512();
    let mut sum = zero;
    for (group, mask, counts) in groups {
        let (blocks, masks) = (group.as_chunks_mut::<64>().0, mask.as_chunks::<64>().0);
        let mut ones = [zero; GROUP_BLOCKS];
        for ((ones, block), &mask) in ones.iter_mut().zip(blocks).zip(masks) {
            let left = _mm512_and_si512(cast(*block), cast(mask));
            *block = cast(left);
            *ones = _mm512_popcnt_epi64(left);
        }
        let pack = |a, b, c, d| _mm512_packus_epi32(_mm512_packus_epi32(a, b), _mm512_packus_epi32(c, d));
        let [a, b, c, d, e, f, g, h] = ones;
        let bytes = _mm512_packus_epi16(pack(a, b, c, d), pack(e, f, g, h));
        let by_block = _mm512_sad_epu8(_mm512_permutexvar_epi8(cast(BY_BLOCK), bytes), zero);
        *counts = cast(_mm512_cvtepi64_epi32(by_block));
        sum = _mm512_add_epi64(sum, by_block);
    }
    _mm512_reduce_add_epi64(sum) as u32
}

/// Takes the whole vectors of `counts`, and returns their sum and the rest.
#[target_feature(enable = "avx512f")]
pub(in crate::simd) fn running_totals(counts: &mut [u32]) -> (u32, &mut [u32]) {
    let (zero, (vectors, rest)) = (_mm512_setzero_si512(), counts.as_chunks_mut::<16>());
    let mut before = zero;
    for vector in vectors {
        let counts = cast(*vector);
        let mut sums = _mm512_add_epi32(counts, _mm512_alignr_epi32::<15>(counts, zero));
        sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<14>(sums, zero));
        sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<12>(sums, zero));
        sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<8>(sums, zero));
        *vector = cast(_mm512_add_epi32(before, _mm512_sub_epi32(sums, counts)));
        before = _mm512_add_epi32(before, _mm512_permutexvar_epi32(_mm512_set1_epi32(15), sums));
    }
    (_mm512_cvtsi512_si32(before) as u32, rest)
}
