//! Turning bits into integers with no branch that depends on them, and with no more than 128-bit vectors.
//!
//! A table has each byte's offsets, packed to the front of eight 16-bit lanes. All eight are stored, and the next byte
//! overwrites the spare ones. A second loop widens them.

use super::portable::pad;
use crate::numbers::wheel::Layout;

/// The words that are decoded at once. Their offsets fit 16 bits.
const PIECE_WORDS: usize = 32;

/// For each byte, the residues of its set bits.
static RESIDUES: Aligned = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut len) = (byte, 0);
        while rest != 0 {
            table[byte][len] = Layout::THIRTY.residues[rest.trailing_zeros() as usize] as u16;
            rest &= rest - 1;
            len += 1;
        }
        byte += 1;
    }
    Aligned(table)
};

#[repr(align(64))]
struct Aligned([[u16; 8]; 256]);

/// An integer type that bits are decoded to: `u32` or `u64`.
pub trait Decoded: bytemuck::Pod + Into<u64> {
    /// The sum, modulo the type's size.
    fn plus(self, offset: u16) -> Self;
}

impl Decoded for u32 {
    #[inline(always)]
    fn plus(self, offset: u16) -> Self {
        self.wrapping_add(offset.into())
    }
}

impl Decoded for u64 {
    #[inline(always)]
    fn plus(self, offset: u16) -> Self {
        self.wrapping_add(offset.into())
    }
}

#[inline(always)]
pub(super) fn decode<T: Decoded>(bytes: &[u8], mut base: T, out: &mut [T]) -> usize {
    let mut offsets = [0; 64 * PIECE_WORDS + 8];
    let mut len = 0;
    for piece in bytes.chunks(8 * PIECE_WORDS) {
        let found = list_offsets(piece, &mut offsets);
        for (slot, &offset) in out[len..len + found].iter_mut().zip(&offsets) {
            *slot = base.plus(offset);
        }
        len += found;
        base = base.plus(240 * PIECE_WORDS as u16);
    }
    len
}

/// Writes the offsets of the set bits of `piece`, and returns their number.
#[inline(always)]
fn list_offsets(piece: &[u8], offsets: &mut [u16; 64 * PIECE_WORDS + 8]) -> usize {
    let mut words = [0; PIECE_WORDS];
    let (whole, tail) = piece.as_chunks::<8>();
    for (word, bytes) in words.iter_mut().zip(whole) {
        *word = u64::from_le_bytes(*bytes);
    }
    if !tail.is_empty() {
        words[whole.len()] = u64::from_le_bytes(pad(tail));
    }
    let mut totals = [0; PIECE_WORDS];
    for (total, &word) in totals.iter_mut().zip(&words) {
        *total = running_totals(word);
    }

    // Were the lanes known to be equal, they would be kept as one scalar, and spread anew for each byte.
    let mut bases = core::hint::black_box([0_u16; 8]);
    let mut len = 0;
    for (&word, &totals) in words.iter().zip(&totals).take(piece.len().div_ceil(8)) {
        let room = &mut offsets[len..len + 72];
        for byte in 0..8 {
            let residues = &RESIDUES.0[usize::from((word >> (8 * byte)) as u8)];
            let start = (totals << 8 >> (8 * byte)) as usize % 64;
            let lanes: [u16; 8] = core::array::from_fn(|lane| bases[lane] + residues[lane]);
            room[start..start + 8].copy_from_slice(&lanes);
            bases = core::array::from_fn(|lane| bases[lane] + 30);
        }
        len += (totals >> 56) as usize;
    }
    len
}

/// Each byte of the result counts the set bits of `word` up to the end of that byte.
#[inline(always)]
fn running_totals(word: u64) -> u64 {
    let pairs = word - (word >> 1 & 0x5555_5555_5555_5555);
    let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
    let mut totals = (nibbles + (nibbles >> 4)) & 0x0f0f_0f0f_0f0f_0f0f;
    totals += totals << 8;
    totals += totals << 16;
    totals + (totals << 32)
}
