//! A run of consecutive integers with a bit for each possible prime.

use core::ops::{Range, RangeBounds};

use bitvec::prelude::{BitSlice, Lsb0};
use smallvec::SmallVec;

use super::buffer::{Buffer, NEW_PAGE_WORK, PAGE_BYTES, PAGE_WORK};
use crate::numbers::span::{Span, take};
use crate::numbers::wheel::{Layout, MASK_OF_RESIDUE};
use crate::simd::{Simd, TILE_BYTES};

/// The work that finishing the weave of a page counts as.
const FINISH_WORK: u64 = 512;

/// The pages that take a row in one step, once they have been touched.
const WOVEN_PAGES: usize = 8;

/// Consecutive integers, and the primes that a [`SegmentSieve`](crate::SegmentSieve) has found among them.
///
/// It takes one byte for thirty integers. It knows 2, 3 and 5 by itself.
///
/// ```
/// let mut segment = primeroll_core::Segment::new(0..10).unwrap();
/// segment.insert(7);
/// assert!(segment.contains(7) && segment.contains(2) && !segment.contains(9));
/// assert_eq!(segment.count(), 4);
/// ```
#[derive(Clone, Debug)]
pub struct Segment {
    span: Span,
    layout: Layout,
    /// The finds that the layout has no bit for. They are below all others.
    off_wheel: SmallVec<[u64; 4]>,
    /// Grows as it is filled, so that clearing it is part of the sieve's work. Missing bytes count as 0.
    bytes: Buffer<u8>,
}

impl Segment {
    /// The most integers that a segment holds.
    pub const MAX_LEN: u64 = 4_000_000_000;

    /// A segment to be sieved, or `None` if `range` is empty or longer than [`MAX_LEN`](Self::MAX_LEN).
    pub fn new(range: impl RangeBounds<u64>) -> Option<Self> {
        let mut segment = Self::default();
        segment.reset(Span::of(range).filter(|span| span.len() <= Self::MAX_LEN)?);
        Some(segment)
    }

    /// The segment's first integer.
    #[inline]
    pub fn first(&self) -> u64 {
        self.span.first
    }

    /// The segment's last integer.
    #[inline]
    pub fn last(&self) -> u64 {
        self.span.last
    }

    /// Records `prime`. Returns false, and records nothing, for a number outside the segment or a composite
    /// multiple of 2, 3 or 5.
    ///
    /// Takes constant time for each prime when they come in ascending order.
    pub fn insert(&mut self, prime: u64) -> bool {
        if let Some((byte, mask)) = self.locate(prime) {
            self.bytes_through(byte + 1)[byte] |= mask;
        }
        self.contains(prime)
    }

    /// Whether `n` is recorded as prime, in constant time.
    #[inline]
    pub fn contains(&self, n: u64) -> bool {
        match self.locate(n) {
            Some((byte, mask)) => self.bytes.get(byte).is_some_and(|bits| bits & mask != 0),
            None => n <= 5 && self.off_wheel.contains(&n),
        }
    }

    /// How many primes are recorded. Reads every byte.
    pub fn count(&self) -> u64 {
        self.off_wheel.len() as u64 + Simd::best().count_ones(&self.bytes)
    }

    /// The bits, which may stop after the last prime. Bit `8 * i + j` stands for `30 * (first / 30 + i) + r`,
    /// where `r` is the `j`th of 1, 7, 11, 13, 17, 19, 23, 29.
    ///
    /// ```
    /// let mut segment = primeroll_core::Segment::new(30..60).unwrap();
    /// segment.insert(37);
    /// assert_eq!(segment.bits().first_one(), Some(1));
    /// ```
    pub fn bits(&self) -> &BitSlice<u8, Lsb0> {
        BitSlice::from_slice(&self.bytes)
    }

    /// The byte and bit of `n` in the layout of plain primes.
    #[inline]
    fn locate(&self, n: u64) -> Option<(usize, u8)> {
        let mask = MASK_OF_RESIDUE[(n % 30) as usize];
        (mask != 0 && self.span.contains(n)).then(|| ((n / 30 - self.span.first / 30) as usize, mask))
    }
}

/// What the tuned sieves and their consumers use. These work on whole bytes, in any layout.
#[doc(hidden)]
impl Segment {
    /// Moves to `span`, with nothing found yet, in constant time.
    pub fn reset(&mut self, span: Span) {
        self.span = span;
        self.set_layout(Layout::THIRTY, &[2, 3, 5]);
    }

    /// Empties the segment and gives its bits another meaning.
    pub fn set_layout(&mut self, layout: Layout, off_wheel: &[u64]) {
        self.layout = layout;
        self.off_wheel = off_wheel.iter().copied().filter(|&n| self.span.contains(n)).collect();
        self.bytes.clear();
    }

    pub fn span(&self) -> Span {
        self.span
    }

    pub fn off_wheel(&self) -> &[u64] {
        &self.off_wheel
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The segment's bytes in `range`, as far as they exist.
    pub fn bytes_in(&self, range: Range<usize>) -> &[u8] {
        self.bytes.get(range.start..range.end.min(self.bytes.len())).unwrap_or_default()
    }

    /// How many bytes it has when full.
    pub fn turns(&self) -> usize {
        self.byte_of(self.span.last) + 1
    }

    /// The byte whose turn holds `n`.
    pub fn byte_of(&self, n: u64) -> usize {
        (n / self.layout.modulus - self.span.first / self.layout.modulus) as usize
    }

    /// The integer at which the turn of `byte` starts.
    pub fn start_of(&self, byte: usize) -> u64 {
        (self.span.first / self.layout.modulus + byte as u64) * self.layout.modulus
    }

    /// Makes room for all its bytes, and touches the first, unless it has some.
    pub(super) fn allocate(&mut self) {
        if self.bytes.is_empty() {
            self.bytes_through(1);
            self.bytes.clear();
        }
    }

    /// Makes room for a span of `len` integers, while it has no bytes.
    pub fn make_room(&mut self, len: u64) {
        debug_assert!(self.bytes.is_empty());
        self.bytes.make_room(((len / self.layout.modulus) as usize + 2).next_multiple_of(TILE_BYTES));
    }

    /// The first `len` bytes, with zeros for those that did not exist yet.
    pub fn bytes_through(&mut self, len: usize) -> &mut [u8] {
        if self.bytes.len() < len {
            if self.bytes.is_empty() {
                let turns = self.turns();
                self.bytes.make_room(turns.next_multiple_of(TILE_BYTES));
            }
            self.bytes.resize(len, 0);
        }
        &mut self.bytes[..len]
    }

    /// Lets `change` have all its bytes, and zeros after them up to a whole number of 32-bit words.
    #[inline]
    pub fn with_whole_words<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        let turns = self.turns();
        let result = change(self.bytes_through(turns.next_multiple_of(4)));
        self.bytes.truncate(turns);
        result
    }

    /// Weaves in a few pages' worth of the bits `left` of `row`, each XORed with `flip`, as one bit of the same bytes.
    /// Returns the work, or `None` when none is left. What `row` has past those bits must equal `flip`.
    pub fn weave_page(&mut self, simd: Simd, row: &[u8], flip: u8, bit: usize, left: &mut Range<usize>) -> Option<u64> {
        let old_pages = (self.bytes.len().saturating_sub(left.start) / PAGE_BYTES).min(WOVEN_PAGES);
        let pages = take(left, old_pages.max(1) * PAGE_BYTES)?;
        let bytes = &mut self.bytes_through(pages.end.next_multiple_of(TILE_BYTES))[pages.start..];
        simd.weave(&row[pages.start / 8..], flip, bit, bytes.as_chunks_mut().0);
        Some(if old_pages == 0 { NEW_PAGE_WORK } else { PAGE_WORK * pages.len().div_ceil(PAGE_BYTES) as u64 })
    }

    /// Completes a page of the bytes `left`, which at first are all, once every row is woven in. Returns the work, or
    /// `None` when the bytes stand for their integers.
    pub fn finish_page(&mut self, simd: Simd, left: &mut Range<usize>) -> Option<u64> {
        let Some(page) = take(left, PAGE_BYTES) else {
            self.trim();
            return None;
        };
        simd.finish_weave(self.bytes[page].as_chunks_mut().0);
        Some(FINISH_WORK)
    }

    /// A bound on the work of weaving in all eight rows, and finishing.
    pub fn weave_bound(&self) -> u64 {
        (self.turns().div_ceil(PAGE_BYTES) as u64 + 1) * (NEW_PAGE_WORK + 8 * PAGE_WORK + FINISH_WORK)
    }

    /// Drops the bytes past the last turn, and clears the bits of the first and last that lie outside the span.
    fn trim(&mut self) {
        let turns = self.turns();
        self.bytes.truncate(turns);
        for byte in [0, turns - 1] {
            let (start, span) = (self.start_of(byte), self.span);
            let inside = |&bit: &usize| start.checked_add(self.layout.residues[bit]).is_some_and(|n| span.contains(n));
            let mask = (0..8).filter(inside).fold(0, |mask, bit| mask | 1 << bit);
            if let Some(bits) = self.bytes.get_mut(byte) {
                *bits &= mask;
            }
        }
    }

    /// Writes the integers whose bits are set in `bytes` to `out`, ascending, and returns how many they are.
    ///
    /// `out` needs room for them and `DECODE_SLACK` more.
    pub fn decode(&self, simd: Simd, bytes: Range<usize>, out: &mut [u64]) -> usize {
        let base = self.start_of(bytes.start);
        let bytes = self.bytes_in(bytes);
        if self.layout == Layout::THIRTY {
            simd.decode(bytes, base, out)
        } else {
            simd.decode_sparse(bytes, &self.layout, base, out)
        }
    }
}

impl Default for Segment {
    /// The segment of the single integer 0.
    fn default() -> Self {
        Self {
            span: Span { first: 0, last: 0 },
            layout: Layout::THIRTY,
            off_wheel: SmallVec::new(),
            bytes: Buffer::default(),
        }
    }
}
