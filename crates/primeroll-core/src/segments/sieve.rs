//! The interface of a sieve that can stop and go on later.

use core::ops::RangeBounds;

use super::segment::Segment;
use super::stream::Stream;
use crate::numbers::span::Span;

/// A sieve that finds the primes of one [`Segment`] at a time, a bounded amount of work at a time.
///
/// A consumer calls [`begin`](Self::begin), then [`advance`](Self::advance) with the same segment until it reports
/// that it has finished. Segments may come in any order, and `begin` abandons an unfinished one. Sieving in bulk is
/// the same with a budget of `u64::MAX`.
///
/// Work is counted in units of the sieve's choosing. The schedulers' defaults suit a unit of about one memory
/// update, such as crossing off one multiple.
///
/// ```
/// use primeroll_core::{Advance, Primes, Segment, SegmentSieve, is_prime};
///
/// /// Not much of a sieve: it tests each integer, and calls that one unit.
/// #[derive(Default)]
/// struct Tester(core::ops::Range<u64>);
///
/// impl SegmentSieve for Tester {
///     fn segment_len(&self, _first: u64) -> u64 {
///         1000
///     }
///
///     fn begin(&mut self, segment: &mut Segment) -> u64 {
///         self.0 = 0..segment.last() - segment.first() + 1;
///         self.0.end
///     }
///
///     fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
///         let mut work = 0;
///         while work < budget {
///             let Some(offset) = self.0.next() else { return Advance::finished(work) };
///             if is_prime(segment.first() + offset) {
///                 segment.insert(segment.first() + offset);
///             }
///             work += 1;
///         }
///         Advance::paused(work)
///     }
/// }
///
/// assert!(Primes::new(Tester::default(), 90..110).eq([97, 101, 103, 107, 109]));
/// ```
pub trait SegmentSieve {
    /// How many integers a segment that starts at `first` should hold. It may be given fewer.
    fn segment_len(&self, first: u64) -> u64;

    /// The shortest segment at `first` that is not mostly overhead. [`Primes`](crate::Primes) starts with one this
    /// long, so that its first prime comes early.
    fn opening_len(&self, first: u64) -> u64 {
        self.segment_len(first)
    }

    /// The most that a segment may hold. Only a sieve with a layout of its own can raise it.
    #[doc(hidden)]
    fn longest_segment(&self) -> u64 {
        Segment::MAX_LEN
    }

    /// The next segment of `stream`, if the sieve chooses its own. It is then begun, unless the stream is given up.
    ///
    /// Such a sieve can keep state from one segment to the next, and [`Primes`](crate::Primes) works ahead on it.
    #[doc(hidden)]
    fn plan_segment(&mut self, _stream: Stream) -> Option<Span> {
        None
    }

    /// A like sieve for the stream from the range's other end. Each sieve that plans its segments has one.
    #[doc(hidden)]
    fn for_other_end(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// Takes up `segment`, in constant time, and returns an upper bound on the work that it needs.
    fn begin(&mut self, segment: &mut Segment) -> u64;

    /// Works on the segment until it is finished, or until `budget` units are spent.
    ///
    /// A budget above 0 always makes progress. It may be overspent by a constant.
    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance;

    /// Finds all primes of `segment`, and returns the work that this took.
    fn sieve(&mut self, segment: &mut Segment) -> u64 {
        self.begin(segment);
        let mut work = 0_u64;
        loop {
            let advance = self.advance(segment, u64::MAX);
            work = work.saturating_add(advance.work);
            if advance.finished {
                return work;
            }
        }
    }

    /// How many primes `range` holds.
    fn count(&mut self, range: impl RangeBounds<u64>) -> u64
    where
        Self: Sized,
    {
        let (mut rest, mut segment, mut count) = (Span::of(range), Segment::default(), 0);
        while let Some(span) = rest {
            segment.reset(span.prefix(self.segment_len(span.first).min(self.longest_segment())));
            self.sieve(&mut segment);
            count += segment.count();
            rest = span.above(segment.last());
        }
        count
    }
}

/// What one call of [`SegmentSieve::advance`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advance {
    /// The units of work that it spent.
    pub work: u64,
    /// Whether the segment now holds all its primes.
    pub finished: bool,
}

impl Advance {
    /// The segment needs more than the `work` just spent.
    pub fn paused(work: u64) -> Self {
        Self { work, finished: false }
    }

    /// The segment is complete after the `work` just spent.
    pub fn finished(work: u64) -> Self {
        Self { work, finished: true }
    }

    /// Spends `budget` on calls of `step`, which is told what remains. It returns its work, or `None` when done.
    #[doc(hidden)]
    #[inline]
    pub fn by_steps(budget: u64, mut step: impl FnMut(u64) -> Option<u64>) -> Self {
        let mut work = 0;
        while work < budget {
            match step(budget - work) {
                Some(spent) => work = work.saturating_add(spent),
                None => return Self::finished(work),
            }
        }
        Self::paused(work)
    }
}
