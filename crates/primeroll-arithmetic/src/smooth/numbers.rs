//! Smooth numbers as users ask for them.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::iter::FusedIterator;
use core::ops::{ControlFlow, RangeBounds};

use primeroll_core::internal::Span;

use super::sieve::SmoothSieve;

/// How many integers an iterator looks at first.
const OPENING_LEN: u64 = 16;

/// It looks at `RAMP` times as many after a batch with fewer than `SHORT_BATCH` numbers. They only grow rarer.
const RAMP: u64 = 4;
const SHORT_BATCH: usize = 1 << 17;

/// The integers of `range`, from 1, that have no prime factor above `bound`, ascending. The range needs no end.
///
/// Where they are dense they are sieved, at about a nanosecond for each integer of the range. Where they are sparse
/// they are built from their primes, and the width of the range hardly matters. A bound of 0 or 1 leaves only 1.
///
/// ```
/// # use primeroll_arithmetic::smooth_numbers;
/// assert!(smooth_numbers(5, ..).take(10).eq([1, 2, 3, 4, 5, 6, 8, 9, 10, 12]));
/// assert_eq!(smooth_numbers(7, 10_u64.pow(18) + 1..).next(), Some(1_000_080_614_300_221_440));
/// ```
pub fn smooth_numbers(bound: u64, range: impl RangeBounds<u64>) -> SmoothNumbers {
    let sieve = SmoothSieve::new(bound, None);
    SmoothNumbers { sieve, rest: Span::of(range), span_len: OPENING_LEN, batch: Vec::new(), taken: 0 }
}

/// How many integers of `range`, from 1, have no prime factor above `bound`.
///
/// It is far faster than listing them if the bound is small, or if the range is long and below about 4e14. The time
/// then grows as the power 3/4 of the height at most. Memory stays below 250 MB.
///
/// ```
/// # use primeroll_arithmetic::count_smooth;
/// assert_eq!(count_smooth(7, ..=10_u64.pow(18)), 66_061);
/// ```
pub fn count_smooth(bound: u64, range: impl RangeBounds<u64>) -> u64 {
    let Some(span) = Span::of(range) else { return 0 };
    let go_on = |_| ControlFlow::<Infallible>::Continue(());
    let ControlFlow::Continue(count) = SmoothSieve::new(bound, None).count(span, go_on);
    count
}

/// The smooth numbers of a range, ascending. See [`smooth_numbers`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct SmoothNumbers {
    sieve: SmoothSieve,
    /// The integers after the batch.
    rest: Option<Span>,
    /// How many integers the next batch is drawn from.
    span_len: u64,
    batch: Vec<u64>,
    /// How many numbers of the batch have been given out.
    taken: usize,
}

impl SmoothNumbers {
    /// Moves to the next batch, which may be empty, if there is one.
    #[cold]
    fn refill(&mut self) -> Option<()> {
        let rest = self.rest?;
        let span = rest.prefix(self.span_len);
        self.batch.clear();
        let ControlFlow::Continue(()) = self.sieve.run(span, |numbers| {
            self.batch.extend_from_slice(numbers);
            ControlFlow::<Infallible>::Continue(())
        });
        if self.batch.len() < SHORT_BATCH {
            self.span_len = self.span_len.saturating_mul(RAMP);
        }
        (self.rest, self.taken) = (rest.above(span.last), 0);
        Some(())
    }
}

impl Iterator for SmoothNumbers {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        while self.taken >= self.batch.len() {
            self.refill()?;
        }
        self.taken += 1;
        Some(self.batch[self.taken - 1])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ready = self.batch.len() - self.taken;
        let after = usize::try_from(self.rest.map_or(0, Span::len)).ok();
        (ready, after.and_then(|after| after.checked_add(ready)))
    }
}

impl FusedIterator for SmoothNumbers {}
