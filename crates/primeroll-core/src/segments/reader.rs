//! One end of the iterator: it keeps a segment under its place, and decodes a batch of primes at a time.

use core::ops::Range;

use super::double_buffer::DoubleBuffer;
use super::sieve::SegmentSieve;
use super::stream::{Demand, Direction, Stream};
use crate::numbers::span::Span;
use crate::simd::{DECODE_SLACK, Simd, decode_room, prefetch_bytes};

/// How many bytes of a segment are decoded at once, and how many where those hold more primes than a batch does.
const BATCH_BYTES: usize = 1024;
const DENSE_BATCH_BYTES: usize = 240;

/// Room for one batch, which stays in the L1 cache.
const BATCH_ROOM: usize = 2048;

/// The most finds that a segment has off its wheel.
const OFF_WHEEL_ROOM: usize = 16;
const _: () = assert!(OFF_WHEEL_ROOM + decode_room(DENSE_BATCH_BYTES) <= BATCH_ROOM);

/// The work on the next segment that one batch may pay for: some tens of microseconds. Less would have the sieve and
/// the batch push each other out of the L1 cache more often.
const PAYMENT: u64 = 80 << 10;

/// The work that one batch may pay for at a stream's start, where new memory is slow.
const START_PAYMENT: u64 = 24 << 10;

/// A stream is at its start while its segments grow, or an integer takes more work than this.
const START_WORK_PER_INTEGER: u64 = 32;

/// For a sieve that does not plan its segments, how many times longer each is than the last, until they have their
/// full length. Each pays for every sieving prime however short it is, so there should be few.
const RAMP: u64 = 100;

#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Reader {
    pub(super) batch: [u64; BATCH_ROOM],
    direction: Direction,
    segments: DoubleBuffer,
    /// Whether the segments are this stream's.
    is_open: bool,
    /// Whether the current segment is begun, and not complete.
    is_opening: bool,
    /// Whether all primes will be taken, so that there is no need to start early or to work ahead.
    is_bulk: bool,
}

impl Reader {
    pub(super) fn new(direction: Direction) -> Self {
        Self {
            batch: [0; _],
            direction,
            segments: DoubleBuffer::default(),
            is_open: false,
            is_opening: false,
            is_bulk: false,
        }
    }

    /// Forgets its segments, as it must once the sieve has been used for other work.
    pub(super) fn close(&mut self) {
        self.is_open = false;
        self.is_opening = false;
    }

    /// Forgets its segments, and gets ready for a range that will be taken whole.
    pub(super) fn close_for_bulk(&mut self) {
        self.close();
        self.is_bulk = true;
    }

    pub(super) fn is_bulk(&self) -> bool {
        self.is_bulk
    }

    /// The length of the segment that it is reading, or 0.
    pub(super) fn segment_len(&self) -> u64 {
        if self.is_open { self.segments.current().span().len() } else { 0 }
    }

    /// Decodes the primes at its end of `undecoded`, and removes their integers from that. Returns where they lie in
    /// the batch, which is nowhere only when no prime is left.
    pub(super) fn refill(&mut self, sieve: &mut impl SegmentSieve, undecoded: &mut Option<Span>) -> Range<usize> {
        let mut has_paid = false;
        while let Some(rest) = *undecoded {
            self.cover(sieve, rest);
            if !has_paid {
                let start = self.direction.near_end(self.segments.current().span());
                let payment = self.payment();
                self.segments.pay(sieve, start.abs_diff(self.direction.near_end(rest)), payment..=payment);
                has_paid = true;
            }
            let (bytes, wanted) = self.next_bytes(rest);
            *undecoded = self.direction.beyond(rest, wanted);
            let found = self.decode(bytes, wanted);
            if !found.is_empty() {
                return found;
            }
        }
        0..0
    }

    /// Decodes one batch of a range that is taken whole, as [`refill`](Self::refill) does, or else sieves for about
    /// `budget`. The batch is then empty, as it is where its integers have no prime.
    pub(super) fn refill_within(
        &mut self,
        sieve: &mut impl SegmentSieve,
        undecoded: &mut Option<Span>,
        budget: u64,
    ) -> Range<usize> {
        debug_assert!(self.is_bulk);
        let Some(rest) = *undecoded else { return 0..0 };
        if !self.is_opening && !self.holds(self.direction.near_end(rest)) {
            let span = self.opening_span(sieve, rest);
            self.segments.begin_current(sieve, span);
            self.is_opening = true;
        }
        if self.is_opening {
            self.is_open = self.segments.complete_current(sieve, budget);
            self.is_opening = !self.is_open;
            return 0..0;
        }
        let (bytes, wanted) = self.next_bytes(rest);
        *undecoded = self.direction.beyond(rest, wanted);
        self.decode(bytes, wanted)
    }

    /// Whether the current segment is complete, and has `n`.
    fn holds(&self, n: u64) -> bool {
        self.is_open && self.segments.current().span().contains(n)
    }

    /// The segment to sieve for `rest`, when none has been paid for.
    fn opening_span(&self, sieve: &mut impl SegmentSieve, rest: Span) -> Span {
        let demand = if self.is_bulk { Demand::Bulk } else { Demand::Within(0) };
        let planned = sieve.plan_segment(Stream { rest, direction: self.direction, demand, is_fine: false });
        planned.unwrap_or_else(|| self.ramp(sieve, rest))
    }

    fn payment(&self) -> u64 {
        let is_dear = self.segments.integers_for(PAYMENT) < PAYMENT / START_WORK_PER_INTEGER;
        if is_dear || self.segments.is_growing() { START_PAYMENT } else { PAYMENT }
    }

    /// Makes sure that the current segment holds the near end of `rest`.
    fn cover(&mut self, sieve: &mut impl SegmentSieve, rest: Span) {
        let (direction, near) = (self.direction, self.direction.near_end(rest));
        if self.holds(near) {
            return;
        }
        if self.is_open && self.segments.next_span().is_some_and(|next| next.contains(near)) {
            self.segments.swap(sieve);
        } else {
            let span = self.opening_span(sieve, rest);
            self.segments.open(sieve, span);
            (self.is_open, self.is_opening) = (true, false);
        }

        let current = self.segments.current().span();
        if !self.is_bulk
            && let Some(rest) = direction.beyond(rest, current)
            && let Some(next) =
                sieve.plan_segment(Stream { rest, direction, demand: Demand::Within(current.len()), is_fine: false })
        {
            self.segments.begin_next(sieve, next);
        }
    }

    /// The next segment for a sieve that does not plan them.
    fn ramp(&self, sieve: &impl SegmentSieve, rest: Span) -> Span {
        let near = self.direction.near_end(rest);
        let last = self.segments.current().span();
        let len = if self.is_bulk {
            u64::MAX
        } else if near.saturating_sub(last.last) > last.len() {
            sieve.opening_len(near) // After a long jump, the next prime should again come early.
        } else {
            self.segment_len().saturating_mul(RAMP).max(sieve.opening_len(near))
        };
        self.direction.take_evenly(rest, len.min(sieve.segment_len(near)).min(sieve.longest_segment()))
    }

    /// The bytes to decode next, and the integers of `rest` that they stand for.
    fn next_bytes(&self, rest: Span) -> (Range<usize>, Span) {
        let segment = self.segments.current();
        let near = segment.byte_of(self.direction.near_end(rest));
        let bytes_from_near = |len: usize| match self.direction {
            Direction::Up => near..near + len,
            Direction::Down => (near + 1).saturating_sub(len)..near + 1,
        };

        // Half a payment falls due in a batch, so that a debt shrinks.
        let affordable = self.segments.integers_for(self.payment() / 2) / 30;
        let mut bytes = bytes_from_near(affordable.clamp(1, BATCH_BYTES as u64) as usize);
        let finds = Simd::best().count_ones(segment.bytes_in(bytes.clone()));
        if OFF_WHEEL_ROOM + finds as usize + DECODE_SLACK > BATCH_ROOM {
            bytes = bytes_from_near(DENSE_BATCH_BYTES);
        }

        // Past the bytes that exist there are no primes, so a batch that gets there takes in the segment's end.
        let len = segment.bytes().len();
        if self.direction == Direction::Down && bytes.start > len {
            bytes = len..len;
        }
        let first = segment.start_of(bytes.start).max(segment.first());
        let last = if bytes.end < len { segment.start_of(bytes.end) - 1 } else { segment.last() };
        (bytes, Span { first: first.max(rest.first), last: last.min(rest.last) })
    }

    /// Decodes `bytes`, and returns where the primes of `wanted` lie in the batch.
    fn decode(&mut self, bytes: Range<usize>, wanted: Span) -> Range<usize> {
        let segment = self.segments.current();
        // The next batch's bytes have left the nearer caches since they were sieved.
        let coming = if self.direction == Direction::Up { bytes.end } else { bytes.start.saturating_sub(bytes.len()) };
        prefetch_bytes(segment.bytes().as_ptr().wrapping_add(coming), bytes.len());
        let off_wheel = segment.off_wheel();
        self.batch[..off_wheel.len()].copy_from_slice(off_wheel);
        let len = off_wheel.len() + segment.decode(Simd::best(), bytes, &mut self.batch[off_wheel.len()..]);
        let batch = &self.batch[..len];
        match batch {
            [first, .., last] if wanted.contains(*first) && wanted.contains(*last) => 0..len,
            _ => batch.partition_point(|&n| n < wanted.first)..batch.partition_point(|&n| n <= wanted.last),
        }
    }
}
