//! Turning bits into integers with no branch that depends on them, and with no more than 128-bit vectors.
//!
//! A table has each byte's offsets, packed to the front of eight 16-bit lanes. All eight are stored, and the next byte
//! overwrites the spare ones. A second loop widens them.

use bytemuck::cast_slice_mut;

use super::portable::pad;
use crate::numbers::wheel::Layout;

/// The bytes that are decoded at once. Their offsets fit 16 bits.
const PIECE_BYTES: usize = 1024;

/// The offsets that are widened at once.
const GROUP: usize = 16;

#[repr(align(64))]
struct Residues([[u16; 8]; 256]);

/// For each byte, the residues of its set bits, each less its place in the list.
static RESIDUES: Residues = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut place) = (byte, 0);
        while rest != 0 {
            table[byte][place] = Layout::THIRTY.residues[rest.trailing_zeros() as usize] as u16 - place as u16;
            place += 1;
            rest &= rest - 1;
        }
        byte += 1;
    }
    Residues(table)
};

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
    let mut len = 0;
    for piece in bytes.chunks(PIECE_BYTES) {
        let found = list_offsets(piece, cast_slice_mut(&mut out[len..]));
        widen(base, &mut out[len..len + found.next_multiple_of(GROUP)]);
        len += found;
        base = base.plus(30 * PIECE_BYTES as u16);
    }
    len
}

/// Writes the offsets of the set bits of `piece`, and returns their number.
///
/// A load can be held back until earlier stores have their addresses. So the counts that those come from are computed,
/// not looked up, and each word is read before the one ahead of it is listed.
#[inline(always)]
fn list_offsets(piece: &[u8], offsets: &mut [u16]) -> usize {
    // Equal lanes would be kept as one scalar, and spread anew for each byte. So each has its own number added.
    let mut bases = [0, 1, 2, 3, 4, 5, 6, 7];
    let (words, tail) = piece.as_chunks::<8>();
    let last = u64::from_le_bytes(pad(tail));
    let word_at = |index: usize| words.get(index).map_or(last, |word| u64::from_le_bytes(*word));

    let mut len = 0;
    let mut word = word_at(0);
    let mut counts = byte_counts(word);
    for index in 0..piece.len().div_ceil(8) {
        let next = word_at(index + 1);
        let next_counts = byte_counts(next);
        assert!(len + 64 <= offsets.len());
        for shift in [0, 8, 16, 24, 32, 40, 48, 56] {
            let byte = (word >> shift) as u8;
            let residues = &RESIDUES.0[usize::from(byte)];
            let lanes: [u16; 8] = core::array::from_fn(|lane| bases[lane] + residues[lane]);
            // SAFETY: since the assertion, at most seven bytes have each added at most eight to `len`.
            unsafe { offsets.get_unchecked_mut(len..len + 8) }.copy_from_slice(&lanes);
            len += usize::from((counts >> shift) as u8);
            bases = core::array::from_fn(|lane| bases[lane] + 30);
        }
        word = next;
        counts = next_counts;
    }
    len
}

/// Each byte of the result counts the set bits in that byte of `word`.
#[inline(always)]
fn byte_counts(word: u64) -> u64 {
    let pairs = word - (word >> 1 & 0x5555_5555_5555_5555);
    let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
    (nibbles + (nibbles >> 4)) & 0x0f0f_0f0f_0f0f_0f0f
}

/// Turns the offsets at the front of `out` into its items. It goes backwards, so that none is overwritten unread.
#[inline(always)]
fn widen<T: Decoded>(base: T, out: &mut [T]) {
    for group in (0..out.len() / GROUP).rev() {
        let offsets: [u16; GROUP] = cast_slice_mut(out).as_chunks().0[group];
        for (item, offset) in out.as_chunks_mut::<GROUP>().0[group].iter_mut().zip(offsets) {
            *item = base.plus(offset);
        }
    }
}
