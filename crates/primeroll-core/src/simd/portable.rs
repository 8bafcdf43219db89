//! The kernels in plain Rust, for any CPU.

use super::walks::{HIT_SLACK, Walks};
use super::wheel_walks::{HALF_GAPS, SPOKE_BITS, SPOKE_MASK, SPOKES, WheelWalks};
use crate::numbers::wheel::Layout;

/// Fewer than eight bytes, filled up with zeros.
#[inline(always)]
pub(super) fn pad(tail: &[u8]) -> [u8; 8] {
    let mut word = [0; 8];
    word[..tail.len()].copy_from_slice(tail);
    word
}

/// Calls `visit` with each eight bytes as a word.
#[inline(always)]
pub(super) fn for_each_word(bytes: &[u8], mut visit: impl FnMut(u64)) {
    let (words, tail) = bytes.as_chunks::<8>();
    for &word in words {
        visit(u64::from_le_bytes(word));
    }
    if !tail.is_empty() {
        visit(u64::from_le_bytes(pad(tail)));
    }
}

#[inline(always)]
pub(super) fn decode_sparse(bytes: &[u8], layout: &Layout, base: u64, out: &mut [u64]) -> usize {
    let (mut turn, mut len) = (0, 0);
    for_each_word(
        bytes,
        #[inline(always)]
        |mut word| {
            while word != 0 {
                let bit = word.trailing_zeros() as usize;
                out[len] = base + (turn + bit as u64 / 8) * layout.modulus + layout.residues[bit % 8];
                len += 1;
                word &= word - 1;
            }
            turn += 8;
        },
    );
    len
}

/// Returns how many walks have ended, and how many hits were written.
#[inline]
pub(super) fn gather(walks: Walks<'_>, hits: &mut [u32]) -> (usize, usize) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    // Four walks side by side end together far more predictably than one does alone.
    for (group, (positions, strides)) in positions.chunks_mut(4).zip(strides.chunks_mut(4)).enumerate() {
        loop {
            if len > limit {
                return (4 * group, len);
            }
            let mut alive = false;
            for (position, stride) in positions.iter_mut().zip(&mut *strides) {
                let inside = *position < end;
                hits[len] = *position;
                len += usize::from(inside);
                *position = core::hint::select_unpredictable(inside, position.wrapping_add(*stride), end);
                *stride = stride.wrapping_add(acceleration);
                alive |= *position < end;
            }
            if !alive {
                break;
            }
        }
    }
    (positions.len(), len)
}

/// Writes each hit less `end`. Returns how many groups have ended, and how many hits were written.
pub(super) fn gather_on_wheel(groups: &mut [WheelWalks], end: u32, hits: &mut [u32]) -> (usize, usize) {
    let (limit, mut len) = (hits.len() - HIT_SLACK, 0);
    for (index, group) in groups.iter_mut().enumerate() {
        for (position, state) in group.positions.iter_mut().zip(&mut group.states) {
            while *position < end {
                if len > limit {
                    return (index, len);
                }
                hits[len] = position.wrapping_sub(end);
                len += 1;
                let spoke = *state & SPOKE_MASK;
                *position += (*state >> SPOKE_BITS) * u32::from(HALF_GAPS[spoke as usize]);
                *state = *state - spoke + (spoke + 1) % SPOKES as u32;
            }
        }
        group.positions = group.positions.map(|position| position - end);
    }
    (groups.len(), len)
}
