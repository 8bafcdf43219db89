//! Two intervals: calls read the current segment, and pay for the next.
//!
//! It follows section 4 of Sorenson, *Two compact incremental prime sieves*.

use core::ops::RangeInclusive;

use super::pace::Pace;
use super::segment::Segment;
use super::sieve::{Advance, SegmentSieve};
use crate::numbers::span::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Unused,
    Sieving,
    Complete,
}

/// A segment that is being read, and another that is being sieved. Methods that sieve return their work.
#[derive(Clone, Debug, Default)]
pub struct DoubleBuffer {
    current: Segment,
    next: Segment,
    state: Next,
    pace: Pace,
    is_growing: bool,
}

impl DoubleBuffer {
    /// The segment that is being read.
    #[inline]
    pub fn current(&self) -> &Segment {
        &self.current
    }

    /// The integers of the next segment, if one is begun.
    pub fn next_span(&self) -> Option<Span> {
        if self.state == Next::Unused { None } else { Some(self.next.span()) }
    }

    /// Whether a next segment is begun, and not complete.
    pub fn is_sieving(&self) -> bool {
        self.state == Next::Sieving
    }

    /// Whether the next segment is over a quarter longer than the last in its place, and so takes new memory.
    pub(super) fn is_growing(&self) -> bool {
        self.is_growing
    }

    /// Sieves `span` at once, as the current segment, and abandons the next.
    pub fn open(&mut self, sieve: &mut impl SegmentSieve, span: Span) {
        self.state = Next::Unused;
        self.current.reset(span);
        sieve.sieve(&mut self.current);
    }

    /// Begins `span` as the current segment, and abandons the next. It must be [completed](Self::complete_current).
    pub(super) fn begin_current(&mut self, sieve: &mut impl SegmentSieve, span: Span) {
        self.state = Next::Unused;
        self.current.reset(span);
        sieve.begin(&mut self.current);
    }

    /// Works on a current segment that was only begun, for about `budget`. Returns whether it is complete.
    pub(super) fn complete_current(&mut self, sieve: &mut impl SegmentSieve, budget: u64) -> bool {
        sieve.advance(&mut self.current, budget).finished
    }

    /// Begins `span` as the next segment, in constant time. The integers of the current one pay for it.
    pub fn begin_next(&mut self, sieve: &mut impl SegmentSieve, span: Span) {
        self.is_growing = span.len() / 5 > self.next.span().len() / 4;
        self.next.reset(span);
        // A sieve that has spent all of its bound may still need a call to find that it is finished.
        let bound = sieve.begin(&mut self.next).saturating_add(1);
        self.pace = Pace::new(bound, self.current.span().len());
        self.state = Next::Sieving;
    }

    /// Gets the next segment's memory now. The first touch of an allocation takes ten times as long as a later one.
    pub fn allocate_next(&mut self) {
        self.next.allocate();
    }

    /// Pays for the first `passed` integers of the current segment: nothing, or one of `sizes`, unless more is overdue.
    pub fn pay(&mut self, sieve: &mut impl SegmentSieve, passed: u64, sizes: RangeInclusive<u64>) -> u64 {
        if self.is_sieving() { self.work(sieve, self.pace.payment(passed, sizes)) } else { 0 }
    }

    /// How many integers of the current segment can be passed with nothing to pay.
    pub fn paid_integers(&self) -> u64 {
        if self.is_sieving() { self.pace.paid_integers() } else { u64::MAX }
    }

    /// How many integers of the current segment it takes for `work` to fall due.
    pub(super) fn integers_for(&self, work: u64) -> u64 {
        if self.is_sieving() { self.pace.integers_for(work) } else { u64::MAX }
    }

    /// Works on the next segment until it is complete or `budget` is spent.
    pub fn work(&mut self, sieve: &mut impl SegmentSieve, budget: u64) -> u64 {
        let Advance { work, .. } = Advance::by_steps(budget, |left| {
            if !self.is_sieving() {
                return None;
            }
            let advance = sieve.advance(&mut self.next, left);
            if advance.finished {
                self.state = Next::Complete;
            }
            Some(advance.work)
        });
        self.pace.record(work);
        work
    }

    /// Completes the next segment, which is begun, and makes it the current one.
    pub fn swap(&mut self, sieve: &mut impl SegmentSieve) -> u64 {
        let mut work = 0_u64;
        while self.is_sieving() {
            work = work.saturating_add(self.work(sieve, u64::MAX));
        }
        core::mem::swap(&mut self.current, &mut self.next);
        self.state = Next::Unused;
        work
    }
}
