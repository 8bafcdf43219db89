//! Choosing among the eight 32-bit lanes of a vector.

use core::arch::x86_64::*;

use bytemuck::cast;

pub(super) const LANES: usize = 8;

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
pub(super) fn compress(mask: u8, lanes: __m256i) -> [u32; LANES] {
    let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(COMPRESSIONS[usize::from(mask)])));
    cast(_mm256_permutevar8x32_epi32(lanes, order))
}

/// The mask of the lanes whose sign bit is set, as by a comparison.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn set_lanes(compared: __m256i) -> u8 {
    _mm256_movemask_ps(_mm256_castsi256_ps(compared)) as u8
}
