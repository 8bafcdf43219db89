//! Sieving primes that are found a segment at a time, and not kept: those to be carried, and those that do not fit.

use primeroll_core::internal::{Span, decode_room, stock_depth};
use primeroll_core::{Segment, SegmentSieve};

use crate::sieving_primes::finding_bound;
use crate::tuning::{STEP_WORK, Tuning};
use crate::woven::WovenRows;

/// How many bytes one read decodes, the integers that they stand for, and room for their primes.
const READ_BYTES: usize = 128;
pub(crate) const READ_LEN: u64 = 30 * READ_BYTES as u64;
pub(crate) const READ_ROOM: usize = decode_room(READ_BYTES);

#[derive(Clone, Debug)]
pub(crate) struct Feed {
    sieve: WovenRows,
    segment: Segment,
    is_sieving: bool,
    /// Every prime up to this has been read.
    depth: u64,
    /// The part of the segment above that.
    unread: Option<Span>,
}

impl Feed {
    pub(crate) fn new(tuning: &Tuning) -> Self {
        Self {
            sieve: WovenRows::finder(tuning),
            segment: Segment::default(),
            is_sieving: false,
            depth: 0,
            unread: None,
        }
    }

    /// Starts again with the primes above `depth`.
    pub(crate) fn restart(&mut self, depth: u64) {
        self.depth = depth;
        self.unread = None;
        self.is_sieving = false;
    }

    pub(crate) fn make_finders(&mut self) {
        self.sieve.make_finders();
    }

    pub(crate) fn depth(&self) -> u64 {
        self.depth
    }

    /// A bound on the work of `prepare`, on the way from here to `target`.
    pub(crate) fn work_bound(&self, target: u64) -> u64 {
        let sieved = self.unread.map_or(self.depth, |unread| unread.last);
        if target <= sieved {
            return 0;
        }
        let last = stock_depth(target).min(target + self.sieve.segment_len(target));
        finding_bound(last - sieved)
    }

    /// Takes a step towards having primes to read, on the way to `target`. Returns its work, or `None` once there are.
    pub(crate) fn prepare(&mut self, target: u64) -> Option<u64> {
        if self.unread.is_some() {
            return None;
        }
        if !self.is_sieving {
            let missing = Span { first: self.depth + 1, last: stock_depth(target) };
            self.segment.reset(missing.prefix(self.sieve.segment_len(missing.first)));
            self.sieve.begin(&mut self.segment);
        }
        let advance = self.sieve.advance(&mut self.segment, STEP_WORK as u64);
        self.is_sieving = !advance.finished;
        if advance.finished {
            self.unread = Some(self.segment.span());
        }
        Some(advance.work)
    }

    /// Writes the primes among the next [`READ_LEN`] integers or fewer to `out`, and returns their number.
    pub(crate) fn read(&mut self, tuning: &Tuning, out: &mut [u32; READ_ROOM]) -> usize {
        let Some(unread) = self.unread else { return 0 };
        let bytes = self.segment.bytes();
        let start = self.segment.byte_of(unread.first);
        let end = bytes.len().min(start + READ_BYTES);
        self.depth = if end < bytes.len() { self.segment.start_of(end) - 1 } else { unread.last };
        self.unread = unread.above(self.depth);
        tuning.simd.decode(&bytes[start.min(end)..end], self.segment.start_of(start) as u32, out)
    }
}
