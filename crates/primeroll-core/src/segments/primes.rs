//! The iterator that turns any segment sieve's bits into numbers, from either end.

use alloc::boxed::Box;
use core::convert::Infallible;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use super::segment::Segment;
use super::sieve::SegmentSieve;
use super::skip::skip_by_counting;
use crate::numbers::bounds::{most_primes, span_count_bounds};
use crate::numbers::span::{Span, size_hint};
use crate::simd::{DECODE_SLACK, Simd, decode_room};

/// How many bytes of a segment are decoded at once, and how many where those hold more primes than a batch does.
const BATCH_BYTES: usize = 1024;
const DENSE_BATCH_BYTES: usize = 240;

/// Room for one batch, which stays in the L1 cache.
const BATCH_ROOM: usize = 2048;

/// The most finds that a segment has off its wheel.
const OFF_WHEEL_ROOM: usize = 16;
const _: () = assert!(OFF_WHEEL_ROOM + decode_room(DENSE_BATCH_BYTES) <= BATCH_ROOM);

/// How many times longer each segment is than the last, until they have their full length. Each one that is sieved
/// pays for every sieving prime however short it is, so there should be few.
const RAMP: u64 = 100;

/// The primes of a range, in order from either end.
///
/// Nothing is sieved before the first prime is asked for. The first segment is short and each later one longer, so
/// the cost follows what is taken, not the range. Most calls take a nanosecond, and the one that needs a new
/// segment sieves all of it. `count`, `nth` and `last` skip the decoding.
///
/// See [`SegmentSieve`] for an example.
#[derive(Clone)]
pub struct Primes<S> {
    /// The decoded primes not yet taken at each end, as indices into its batch. Neither ends past [`BATCH_ROOM`].
    /// They stay outside the box, which lets a loop keep them in registers.
    front: Range<usize>,
    back: Range<usize>,
    source: Box<Source<S>>,
}

#[derive(Clone)]
struct Source<S> {
    sieve: S,
    /// The integers between the two batches.
    undecoded: Option<Span>,
    front: End,
    back: End,
}

/// What one end of the iterator is reading.
#[derive(Clone)]
#[repr(C, align(64))]
struct End {
    batch: [u64; BATCH_ROOM],
    segment: Segment,
    /// How long the segment was meant to be, or 0 before the first.
    segment_len: u64,
}

impl<S: SegmentSieve> Primes<S> {
    /// The primes that `sieve` finds in `range`.
    pub fn new(sieve: S, range: impl RangeBounds<u64>) -> Self {
        let end = || End { batch: [0; BATCH_ROOM], segment: Segment::default(), segment_len: 0 };
        let source = Source { sieve, undecoded: Span::of(range), front: end(), back: end() };
        Self { front: 0..0, back: 0..0, source: Box::new(source) }
    }

    /// Drops the primes below `value`, without sieving them. It never moves backwards.
    pub fn skip_to(&mut self, value: u64) {
        let Source { front, back, undecoded, .. } = &mut *self.source;
        for (end, left) in [(&*front, &mut self.front), (&*back, &mut self.back)] {
            left.start += end.batch[left.clone()].partition_point(|&prime| prime < value);
        }
        *undecoded = undecoded.and_then(|span| Span::of(span.first.max(value)..=span.last));
        if value.saturating_sub(front.segment.last()) > front.segment_len {
            front.segment_len = 0; // After a long jump, the next prime should again come early.
        }
    }

    /// Takes primes from the front until `buffer` is full or none is left, and returns how many it wrote.
    pub fn fill(&mut self, buffer: &mut [u64]) -> usize {
        let mut filled = 0;
        while filled < buffer.len() {
            let batch = self.next_batch(buffer.len() - filled);
            if batch.is_empty() {
                break;
            }
            buffer[filled..filled + batch.len()].copy_from_slice(batch);
            filled += batch.len();
        }
        filled
    }

    /// Takes up to `limit` primes from the front, without copying. Empty only at the end, or for a limit of 0.
    #[doc(hidden)]
    #[inline]
    pub fn next_batch(&mut self, limit: usize) -> &[u64] {
        if self.front.is_empty() {
            self.front = self.source.decode_front();
        }
        let (end, left) = if self.front.is_empty() {
            (&self.source.back, &mut self.back)
        } else {
            (&self.source.front, &mut self.front)
        };
        let taken = left.start..left.start + left.len().min(limit);
        left.start = taken.end;
        &end.batch[taken]
    }

    /// The sieve, which may be used for other work between calls.
    #[doc(hidden)]
    pub fn sieve_mut(&mut self) -> &mut S {
        &mut self.source.sieve
    }

    /// Moves to `span`, all of which will be taken. Keeps the sieving primes and the buffers.
    #[doc(hidden)]
    pub fn restart(&mut self, span: Span) {
        (self.front, self.back, self.source.undecoded) = (0..0, 0..0, Some(span));
        for end in [&mut self.source.front, &mut self.source.back] {
            end.segment.reset(Span { first: 0, last: 0 });
            end.segment_len = u64::MAX;
        }
    }
}

impl End {
    /// Makes sure that the segment holds `n`, which is one end of `span`. If it does not, `cut` gives the next.
    fn cover(&mut self, sieve: &mut impl SegmentSieve, span: Span, n: u64, cut: impl Fn(Span, u64) -> Span) {
        // The blank segment holds only 0, which is rightly no prime.
        if !self.segment.span().contains(n) || n == 0 {
            let ramped = self.segment_len.saturating_mul(RAMP).max(sieve.opening_len(n));
            self.segment_len = ramped.min(sieve.segment_len(n)).min(sieve.longest_segment());
            // Equal segments are as few as full ones and a remainder, and take less memory.
            let segments = span.len().div_ceil(self.segment_len.max(1));
            self.segment.reset(cut(span, span.len().div_ceil(segments)));
            sieve.sieve(&mut self.segment);
        }
    }

    /// How many bytes to decode next, from one end of `ahead`, which spans up to [`BATCH_BYTES`].
    fn batch_bytes(&self, ahead: Range<usize>) -> usize {
        let finds = Simd::best().count_ones(self.segment.bytes_in(ahead));
        if OFF_WHEEL_ROOM + finds as usize + DECODE_SLACK <= BATCH_ROOM { BATCH_BYTES } else { DENSE_BATCH_BYTES }
    }

    /// Decodes `bytes`, and returns where the primes of `wanted` lie in the batch.
    fn decode(&mut self, bytes: Range<usize>, wanted: Span) -> Range<usize> {
        let off_wheel = self.segment.off_wheel();
        self.batch[..off_wheel.len()].copy_from_slice(off_wheel);
        let len = off_wheel.len() + self.segment.decode(Simd::best(), bytes, &mut self.batch[off_wheel.len()..]);
        let batch = &self.batch[..len];
        match batch {
            [first, .., last] if wanted.contains(*first) && wanted.contains(*last) => 0..len,
            _ => batch.partition_point(|&n| n < wanted.first)..batch.partition_point(|&n| n <= wanted.last),
        }
    }
}

impl<S: SegmentSieve> Source<S> {
    /// Decodes the lowest primes not yet decoded. The result is empty only when there are none.
    #[cold]
    #[inline(never)]
    fn decode_front(&mut self) -> Range<usize> {
        while let Some(span) = self.undecoded {
            self.front.cover(&mut self.sieve, span, span.first, Span::prefix);
            let segment = &self.front.segment;
            let start = segment.byte_of(span.first);
            let end = start + self.front.batch_bytes(start..start + BATCH_BYTES);
            let last = if end < segment.bytes().len() { segment.start_of(end) - 1 } else { segment.last() };
            self.undecoded = span.above(last);
            let found = self.front.decode(start..end, Span { last: last.min(span.last), ..span });
            if !found.is_empty() {
                return found;
            }
        }
        0..0
    }

    /// The same for the highest primes.
    #[cold]
    #[inline(never)]
    fn decode_back(&mut self) -> Range<usize> {
        while let Some(span) = self.undecoded {
            self.back.cover(&mut self.sieve, span, span.last, Span::suffix);
            let segment = &self.back.segment;
            let end = segment.bytes().len().min(segment.byte_of(span.last) + 1);
            let start = end.saturating_sub(self.back.batch_bytes(end.saturating_sub(BATCH_BYTES)..end));
            let first = segment.start_of(start).max(segment.first());
            self.undecoded = span.below(first);
            let found = self.back.decode(start..end, Span { first: first.max(span.first), ..span });
            if !found.is_empty() {
                return found;
            }
        }
        0..0
    }
}

impl<S: SegmentSieve> Iterator for Primes<S> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if self.front.is_empty() {
            self.front = self.source.decode_front();
            if self.front.is_empty() {
                // The other end has the last primes. Moving one here leaves a caller's loop only one place to read.
                self.source.front.batch[0] = self.source.back.batch[self.back.next()?];
                self.front = 0..1;
            }
        }
        // With no check here, a summing loop fits 16 bytes. A longer one takes twice as long if it straddles a line.
        // SAFETY: `front` is empty, or `0..1`, or part of a range that `End::decode` took from a slice of the batch.
        self.front.next().map(|index| unsafe { *self.source.front.batch.get_unchecked(index) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let decoded = (self.front.len() + self.back.len()) as u64;
        let bounds = self.source.undecoded.map_or(0..=0, span_count_bounds);
        size_hint(decoded + bounds.start()..=decoded + bounds.end())
    }

    fn count(mut self) -> usize {
        let undecoded = self.source.undecoded.map_or(0, |span| self.source.sieve.count(span.range()));
        // Only where `usize` is under 64 bits can this fail, as it would for any iterator that long.
        usize::try_from(undecoded).expect("the count fits usize") + self.front.len() + self.back.len()
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }

    fn nth(&mut self, n: usize) -> Option<u64> {
        let decoded = (self.front.len() + self.back.len()) as u64;
        if n as u64 >= decoded + self.source.undecoded.map_or(0, most_primes) {
            (self.front, self.back, self.source.undecoded) = (0..0, 0..0, None);
            return None;
        }
        let mut left = n;
        if n > self.front.len() {
            let Source { sieve, undecoded, .. } = &mut *self.source;
            let count = |piece: Span| Ok::<_, Infallible>(sieve.count(piece.range()));
            let Ok(unpassed) = skip_by_counting(undecoded, (n - self.front.len()) as u64, count);
            left = unpassed as usize;
            self.front = 0..0;
        }
        while left > 0 {
            match self.next_batch(left).len() {
                0 => return None,
                skipped => left -= skipped,
            }
        }
        self.next()
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(mut self, mut state: B, mut f: F) -> B {
        loop {
            match self.next_batch(usize::MAX) {
                [] => return state,
                batch => state = batch.iter().copied().fold(state, &mut f),
            }
        }
    }
}

impl<S: SegmentSieve> DoubleEndedIterator for Primes<S> {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        if self.back.is_empty() {
            self.back = self.source.decode_back();
            if self.back.is_empty() {
                self.source.back.batch[0] = self.source.front.batch[self.front.next_back()?];
                self.back = 0..1;
            }
        }
        // SAFETY: as for `front` in `next`.
        self.back.next_back().map(|index| unsafe { *self.source.back.batch.get_unchecked(index) })
    }
}

impl<S: SegmentSieve> FusedIterator for Primes<S> {}

impl<S> core::fmt::Debug for Primes<S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Primes")
            .field("decoded", &(self.front.len() + self.back.len()))
            .field("undecoded", &self.source.undecoded.map(Span::range))
            .finish_non_exhaustive()
    }
}
