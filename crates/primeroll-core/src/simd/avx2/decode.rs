//! Turning bits into integers, sixteen from each word.
//!
//! Stores that straddle cache lines are slow, so there should be few. Each half of a vector therefore takes a word, and
//! its lane `j` finds that word's `j`th set bit: first its nibble, by a binary search of running counts, and then its
//! place there, from a table. A shuffle of bytes does every look-up.
//!
//! Each pass is a loop of its own. Together their steps would wait on each other for longer than some CPUs look ahead.

use core::arch::x86_64::*;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use crate::numbers::wheel::OFFSET_OF_BIT;
use crate::simd::decode::Decoded;
use crate::simd::hints::rarely;

/// The bits that vectors find in a word. From 1e9 on, few words have more.
const FOUND: usize = 16;

/// The bytes that each pass takes before the next, and the vectors of two words that they make.
const PIECE_BYTES: usize = 256;
const PIECE_PAIRS: usize = PIECE_BYTES / 16;

/// The pairs of words that are searched side by side.
const SIDE_BY_SIDE: usize = 4;

/// A table of sixteen bytes, in both halves of a vector.
macro_rules! table {
    (|$index:ident| $entry:expr) => {
        cast::<[[u8; 16]; 2], __m256i>(
            const {
                let (mut entries, mut $index) = ([0; 16], 0_usize);
                while $index < 16 {
                    entries[$index] = $entry as u8;
                    $index += 1;
                }
                [entries; 2]
            },
        )
    };
}

/// The places of the set bits of any nibble stand side by side somewhere in this list.
const PLACES: [u8; 16] = [0, 1, 2, 3, 0, 1, 3, 0, 2, 3, 0, 3, 0, 0, 0, 0];

/// Where in [`PLACES`] those of `nibble` start.
const fn start_of_places(nibble: usize) -> usize {
    let (mut start, mut matched, mut rest) = (0, 0, nibble);
    while rest != 0 {
        if PLACES[start + matched] as u32 == rest.trailing_zeros() {
            (matched, rest) = (matched + 1, rest & (rest - 1));
        } else {
            (start, matched, rest) = (start + 1, 0, nibble);
        }
    }
    start
}

/// Two words, one in each half of the vectors, with a byte for each of their nibbles.
#[derive(Clone, Copy)]
struct Nibbles {
    /// Twice the number of set bits up to its end. Only the last can pass 127, and the search never reads that.
    counts: __m256i,
    /// Where in [`PLACES`] its places start, less the number of set bits before it.
    starts: __m256i,
}

/// The nibbles of four words.
#[inline]
#[target_feature(enable = "avx2")]
fn split(words: __m256i) -> [Nibbles; 2] {
    let words = _mm256_permute4x64_epi64::<0b11_01_10_00>(words);
    let low_nibbles = |bytes| _mm256_and_si256(bytes, _mm256_set1_epi8(15));
    let twice_count = |nibbles| _mm256_shuffle_epi8(table!(|bits| 2 * bits.count_ones()), nibbles);
    let (low, high) = (low_nibbles(words), low_nibbles(_mm256_srli_epi16::<4>(words)));
    let mut high_counts = _mm256_add_epi8(twice_count(low), twice_count(high));
    high_counts = _mm256_add_epi8(high_counts, _mm256_slli_epi64::<8>(high_counts));
    high_counts = _mm256_add_epi8(high_counts, _mm256_slli_epi64::<16>(high_counts));
    high_counts = _mm256_add_epi8(high_counts, _mm256_slli_epi64::<32>(high_counts));
    let low_counts = _mm256_sub_epi8(high_counts, twice_count(high));

    let nibbles = |bits, counts| {
        let ends = _mm256_shuffle_epi8(table!(|bits| start_of_places(bits) + bits.count_ones() as usize), bits);
        // The counts are even, so halving them in pairs moves no bit between bytes.
        Nibbles { counts, starts: _mm256_sub_epi8(ends, _mm256_srli_epi16::<1>(counts)) }
    };
    [
        nibbles(_mm256_unpacklo_epi8(low, high), _mm256_unpacklo_epi8(low_counts, high_counts)),
        nibbles(_mm256_unpackhi_epi8(low, high), _mm256_unpackhi_epi8(low_counts, high_counts)),
    ]
}

/// For each lane, the nibble that has the set bit of that rank.
#[inline]
#[target_feature(enable = "avx2")]
fn search(pairs: &[Nibbles; SIDE_BY_SIDE]) -> [__m256i; SIDE_BY_SIDE] {
    // With odd ranks and even counts no difference is 0, so its sign says which way to go.
    let ranks = table!(|lane| 2 * lane + 1);
    let mut found = [_mm256_set1_epi8(7); SIDE_BY_SIDE];
    for step in [4, 2, 1] {
        for (nibble, pair) in found.iter_mut().zip(pairs) {
            let difference = _mm256_sub_epi8(ranks, _mm256_shuffle_epi8(pair.counts, *nibble));
            *nibble = _mm256_add_epi8(*nibble, _mm256_sign_epi8(_mm256_set1_epi8(step), difference));
        }
    }
    for (nibble, pair) in found.iter_mut().zip(pairs) {
        *nibble = _mm256_sub_epi8(*nibble, _mm256_cmpgt_epi8(ranks, _mm256_shuffle_epi8(pair.counts, *nibble)));
    }
    found
}

/// For each lane, the offset of its set bit, which is in `nibble`.
#[inline]
#[target_feature(enable = "avx2")]
fn offsets(pair: &Nibbles, nibble: __m256i) -> __m256i {
    let index = _mm256_add_epi8(_mm256_shuffle_epi8(pair.starts, nibble), table!(|lane| lane));
    let place = _mm256_shuffle_epi8(table!(|index| PLACES[index]), index);
    let bit = _mm256_add_epi8(_mm256_shuffle_epi8(table!(|nibble| 4 * (nibble % 2)), nibble), place);
    let residue = _mm256_shuffle_epi8(table!(|bit| OFFSET_OF_BIT[bit]), bit);
    _mm256_add_epi8(_mm256_shuffle_epi8(table!(|nibble| 30 * (nibble / 2)), nibble), residue)
}

/// The offsets of the first set bits of each word.
#[inline(never)]
#[target_feature(enable = "avx2")]
fn list_offsets(piece: &[u8; PIECE_BYTES], found: &mut [__m256i; PIECE_PAIRS]) {
    let mut pairs = [Nibbles { counts: found[0], starts: found[0] }; PIECE_PAIRS];
    for (pairs, &words) in pairs.as_chunks_mut().0.iter_mut().zip(piece.as_chunks::<32>().0) {
        *pairs = split(cast(words));
    }
    for (found, pairs) in found.as_chunks_mut().0.iter_mut().zip(pairs.as_chunks().0) {
        *found = search(pairs);
    }
    for (found, pair) in found.iter_mut().zip(&pairs) {
        *found = offsets(pair, *found);
    }
}

/// Writes the sums of the sixteen `offsets` and the lanes of `bases`.
#[inline]
#[target_feature(enable = "avx2")]
fn widen<T: Decoded>(offsets: __m128i, bases: __m256i, out: &mut [T]) {
    let offsets = _mm256_broadcastsi128_si256(offsets);
    // A shuffle clears the bytes whose index has its top bit set.
    for (index, vector) in cast_slice_mut::<T, u8>(out).as_chunks_mut::<32>().0.iter_mut().enumerate() {
        let picks = if size_of::<T>() == 8 {
            _mm256_add_epi64(_mm256_setr_epi64x(0, 1, 2, 3), _mm256_set1_epi64x(4 * index as i64 - 256))
        } else {
            _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(8 * index as i32 - 256))
        };
        *vector = cast(add::<T>(_mm256_shuffle_epi8(offsets, picks), bases));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn add<T>(a: __m256i, b: __m256i) -> __m256i {
    if size_of::<T>() == 8 { _mm256_add_epi64(a, b) } else { _mm256_add_epi32(a, b) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat<T>(value: u64) -> __m256i {
    if size_of::<T>() == 8 { _mm256_set1_epi64x(value as i64) } else { _mm256_set1_epi32(value as i32) }
}

/// Writes the integers of the set bits of `bytes` from `base`, and returns their number.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(in crate::simd) fn decode<T: Decoded>(bytes: &[u8], mut base: T, out: &mut [T]) -> usize {
    let (mut padded, mut found) = ([0; PIECE_BYTES], [_mm256_setzero_si256(); PIECE_PAIRS]);
    let (mut bases, mut len) = (splat::<T>(base.into()), 0);
    for piece in bytes.chunks(PIECE_BYTES) {
        let whole: [u8; PIECE_BYTES] = piece.try_into().unwrap_or_else(|_| {
            padded[..piece.len()].copy_from_slice(piece);
            padded
        });
        list_offsets(&whole, &mut found);
        let words = whole.as_chunks().0[..piece.len().div_ceil(8)].iter().map(|&word| u64::from_le_bytes(word));
        for (word, &offsets) in words.zip(cast_slice::<_, __m128i>(&found)) {
            let count = word.count_ones() as usize;
            widen(offsets, bases, &mut out[len..len + FOUND]);
            if count > FOUND {
                rarely();
                write_highest(word, base, &mut out[len + FOUND..len + count]);
            }
            len += count;
            (base, bases) = (base.plus(240), add::<T>(bases, splat::<T>(240)));
        }
    }
    len
}

/// Fills `out` with the integers of the highest set bits of `word`.
#[inline(always)]
fn write_highest<T: Decoded>(mut word: u64, base: T, out: &mut [T]) {
    for item in out.iter_mut().rev() {
        let bit = word.ilog2();
        *item = base.plus(OFFSET_OF_BIT[bit as usize].into());
        word ^= 1 << bit;
    }
}
