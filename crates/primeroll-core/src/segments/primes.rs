//! The iterator that turns any segment sieve's bits into numbers, from either end.

use alloc::boxed::Box;
use core::convert::Infallible;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use super::reader::Reader;
use super::sieve::SegmentSieve;
use super::skip::skip_by_counting;
use super::stream::Direction;
use crate::numbers::bounds::{most_primes, span_count_bounds};
use crate::numbers::span::{Span, size_hint};

/// `nth` counts only where that passes more primes than a segment has integers, over this. Counting gives up the
/// segments in hand, and it takes a few of them to get back to full speed.
const INTEGERS_PER_SKIPPED_PRIME: u64 = 4;

/// The primes of a range, in order from either end.
///
/// Nothing is sieved before the first prime is asked for. The first segment is short and each later one longer, so
/// the cost follows what is taken, not the range. Most calls take a nanosecond. `count`, `nth` and `last` skip the
/// decoding.
///
/// Over the sieve of Eratosthenes no call pauses: each batch of primes pays for a share of the next segment, which
/// takes some tens of microseconds. Over any other sieve, the call that needs a new segment sieves all of it.
///
/// See [`SegmentSieve`] for an example.
#[derive(Clone)]
pub struct Primes<S> {
    /// The decoded primes not yet taken at each end, as indices into its batch. Neither ends past the batch.
    /// They stay outside the box, which lets a loop keep them in registers.
    front: Range<usize>,
    back: Range<usize>,
    source: Box<Source<S>>,
}

#[derive(Clone)]
struct Source<S> {
    sieve: S,
    /// Made at first need, for a sieve that works ahead. Any other serves both ends.
    back_sieve: Option<S>,
    /// The integers between the two batches.
    undecoded: Option<Span>,
    front: Reader,
    back: Reader,
}

impl<S: SegmentSieve> Primes<S> {
    /// The primes that `sieve` finds in `range`.
    pub fn new(sieve: S, range: impl RangeBounds<u64>) -> Self {
        let source = Source {
            sieve,
            back_sieve: None,
            undecoded: Span::of(range),
            front: Reader::new(Direction::Up),
            back: Reader::new(Direction::Down),
        };
        Self { front: 0..0, back: 0..0, source: Box::new(source) }
    }

    /// Drops the primes below `value`, without sieving them. It never moves backwards.
    pub fn skip_to(&mut self, value: u64) {
        let Source { front, back, undecoded, .. } = &mut *self.source;
        for (end, left) in [(&*front, &mut self.front), (&*back, &mut self.back)] {
            left.start += end.batch[left.clone()].partition_point(|&prime| prime < value);
        }
        *undecoded = undecoded.and_then(|span| Span::of(span.first.max(value)..=span.last));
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

    /// Takes some primes from the back, without copying. They ascend, and are empty only at the end.
    #[doc(hidden)]
    pub fn next_back_batch(&mut self) -> &[u64] {
        if self.back.is_empty() {
            self.back = self.source.decode_back();
        }
        if self.back.is_empty() {
            &self.source.front.batch[core::mem::take(&mut self.front)]
        } else {
            &self.source.back.batch[core::mem::take(&mut self.back)]
        }
    }

    /// After a [`restart`](Self::restart), takes the next primes in `direction`, or sieves for about `budget` and takes
    /// none. They ascend. It also returns the integers that are left.
    #[doc(hidden)]
    pub fn next_batch_within(&mut self, direction: Direction, budget: u64) -> (&mut [u64], Option<Span>) {
        debug_assert!(self.front.is_empty() && self.back.is_empty());
        let Source { sieve, undecoded, front, back, .. } = &mut *self.source;
        let end = if direction == Direction::Up { front } else { back };
        let found = end.refill_within(sieve, undecoded, budget);
        (&mut end.batch[found], *undecoded)
    }

    /// The sieve, which may be used for other work before a [`restart`](Self::restart).
    #[doc(hidden)]
    pub fn sieve_mut(&mut self) -> &mut S {
        &mut self.source.sieve
    }

    /// Moves to `span`, all of which will be taken. Keeps the sieving primes and the buffers.
    #[doc(hidden)]
    pub fn restart(&mut self, span: Span) {
        self.move_to(Some(span));
        self.source.front.close_for_bulk();
        self.source.back.close_for_bulk();
    }

    fn move_to(&mut self, undecoded: Option<Span>) {
        self.front = 0..0;
        self.back = 0..0;
        self.source.undecoded = undecoded;
    }
}

impl<S: SegmentSieve> Source<S> {
    /// Decodes the lowest primes not yet decoded. The result is empty only when there are none.
    #[cold]
    #[inline(never)]
    fn decode_front(&mut self) -> Range<usize> {
        self.front.refill(&mut self.sieve, &mut self.undecoded)
    }

    /// Decodes the highest primes not yet decoded. The result is empty only when there are none.
    #[cold]
    #[inline(never)]
    fn decode_back(&mut self) -> Range<usize> {
        if self.back_sieve.is_none() && !self.back.is_bulk() {
            self.back_sieve = self.sieve.for_other_end();
        }
        self.back.refill(self.back_sieve.as_mut().unwrap_or(&mut self.sieve), &mut self.undecoded)
    }

    /// Passes over nearly `n` undecoded primes, if counting them pays. Returns how many are still to be passed.
    fn skip(&mut self, n: u64) -> u64 {
        let Self { sieve, undecoded, front, .. } = self;
        if n <= front.segment_len() / INTEGERS_PER_SKIPPED_PRIME {
            return n;
        }
        let count = |piece: Span| {
            front.close();
            Ok::<_, Infallible>(sieve.count(piece.range()))
        };
        let Ok(left) = skip_by_counting(undecoded, n, count);
        left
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
        // SAFETY: `front` is empty, or `0..1`, or part of a range that `Reader::decode` took from a slice of the batch.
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
            self.move_to(None);
            return None;
        }
        let mut left = n;
        if n > self.front.len() {
            left = self.source.skip((n - self.front.len()) as u64) as usize;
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
