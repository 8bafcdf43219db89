//! The kernels in plain Rust, for any CPU.

use super::walks::{HIT_SLACK, Walks};
use crate::numbers::wheel::{Layout, OFFSET_OF_BIT};

/// An integer type that bits are decoded to: `u32` or `u64`.
pub trait Decoded: bytemuck::Pod + Into<u64> {
    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
}

impl Decoded for u32 {
    #[inline]
    fn truncate(value: u64) -> Self {
        value as u32
    }
}

impl Decoded for u64 {
    #[inline]
    fn truncate(value: u64) -> Self {
        value
    }
}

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
pub(super) fn decode<T: Decoded>(bytes: &[u8], base: T, out: &mut [T]) -> usize {
    // A fixed number at a time, too many if need be, leaves the loop one outcome that is nearly always taken.
    const GROUP: usize = 6;
    /// `trailing_zeros` gives 64 for a word that has run out.
    const OFFSETS: [u64; 65] = {
        let mut offsets = [0; 65];
        let mut bit = 0;
        while bit < 64 {
            offsets[bit] = OFFSET_OF_BIT[bit] as u64;
            bit += 1;
        }
        offsets
    };
    let (mut base, mut len) = (base.into(), 0);
    for_each_word(
        bytes,
        #[inline(always)]
        |mut word| {
            let mut at = len;
            len += word.count_ones() as usize;
            while at < len {
                for slot in &mut out[at..at + GROUP] {
                    *slot = T::truncate(base.wrapping_add(OFFSETS[word.trailing_zeros() as usize]));
                    word &= word.wrapping_sub(1);
                }
                at += GROUP;
            }
            base = base.wrapping_add(240);
        },
    );
    len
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

pub(super) fn weave(row: &[u8], flip: u8, mask: u8, bytes: &mut [u8]) {
    /// For each byte, the word that has 1 in the bytes where it has a set bit.
    const SPREAD: [u64; 256] = {
        let mut spread = [0; 256];
        let mut bits = 1;
        while bits < 256 {
            spread[bits] = spread[bits / 2] << 8 | bits as u64 & 1;
            bits += 1;
        }
        spread
    };
    let spread = |bits: u8| SPREAD[usize::from(bits ^ flip)] * u64::from(mask);
    let (words, tail) = bytes.as_chunks_mut::<8>();
    for (word, &bits) in words.iter_mut().zip(row) {
        *word = (u64::from_le_bytes(*word) | spread(bits)).to_le_bytes();
    }
    for (index, byte) in tail.iter_mut().enumerate() {
        *byte |= spread(row[words.len()]).to_le_bytes()[index];
    }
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
