//! The kernels for NEON, which has four lanes, no masks, and compresses through a table of byte shuffles.

use core::arch::aarch64::*;

use bytemuck::cast;

use super::portable;
use super::walks::{DivisibilityTest, HIT_SLACK, Walks};

const LANES: usize = 4;

/// For each mask of four lanes, the bytes of its set lanes, packed to the front.
static COMPRESSIONS: [[u8; 4 * LANES]; 16] = {
    let mut table = [[0; 4 * LANES]; 16];
    let mut mask = 0;
    while mask < 16 {
        let (mut byte, mut len) = (0, 0);
        while byte < 4 * LANES {
            if mask >> (byte / 4) & 1 == 1 {
                table[mask][len] = byte as u8;
                len += 1;
            }
            byte += 1;
        }
        mask += 1;
    }
    table
};

/// Writes the `lanes` that a comparison has `selected` to the front of `out`, and returns their number.
#[inline]
#[target_feature(enable = "neon")]
fn compress(selected: uint32x4_t, lanes: uint32x4_t, out: &mut [u32]) -> usize {
    // One sum gives the mask in its low four bits, and the number above them.
    let sum = vaddvq_u32(vandq_u32(selected, cast([17_u32, 18, 20, 24]))) as usize;
    let packed: [u32; LANES] = cast(vqtbl1q_u8(cast(lanes), cast(COMPRESSIONS[sum % 16])));
    out[..LANES].copy_from_slice(&packed);
    sum / 16
}

/// Returns how many walks have ended, and how many hits were written.
#[target_feature(enable = "neon")]
pub(super) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (accelerations, ends) = (vdupq_n_u32(acceleration), vdupq_n_u32(end));
    let (position_groups, last_positions) = positions.as_chunks_mut::<LANES>();
    let (stride_groups, last_strides) = strides.as_chunks_mut::<LANES>();

    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (group, (positions, strides)) in position_groups.iter_mut().zip(stride_groups).enumerate() {
        let (mut position, mut stride) = (cast(*positions), cast(*strides));
        let mut inside = vcltq_u32(position, ends);
        loop {
            if len > limit {
                *positions = cast(vbslq_u32(inside, position, ends));
                *strides = cast(stride);
                return (LANES * group, len);
            }
            len += compress(inside, position, &mut hits[len..]);
            position = vaddq_u32(position, stride);
            stride = vaddq_u32(stride, accelerations);
            inside = vandq_u32(inside, vcltq_u32(position, ends));
            if vmaxvq_u32(inside) == 0 {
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

/// Moves the hits that pass no test to the front of `hits`, which is whole groups, and returns their number.
#[target_feature(enable = "neon")]
pub(super) fn sift(hits: &mut [u32], tests: &[DivisibilityTest]) -> usize {
    const VECTORS: usize = 8;
    let mut len = 0;
    for start in (0..hits.len()).step_by(VECTORS * LANES) {
        let group: [uint32x4_t; VECTORS] =
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&hits[start..start + VECTORS * LANES]));
        let mut kept = [vdupq_n_u32(u32::MAX); VECTORS];
        for test in tests {
            let (bias, limit) = (vdupq_n_u32(test.bias), vdupq_n_u32(test.limit));
            for (kept, positions) in kept.iter_mut().zip(group) {
                *kept = vandq_u32(*kept, vcgtq_u32(vmlaq_n_u32(bias, positions, test.factor), limit));
            }
        }
        for (kept, positions) in kept.into_iter().zip(group) {
            len += compress(kept, positions, &mut hits[len..]);
        }
    }
    len
}
