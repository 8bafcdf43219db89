//! The double buffer: calls read the current interval, and pay for the next.

use alloc::boxed::Box;
use core::iter::FusedIterator;
use core::ops::RangeBounds;

use primeroll_core::SegmentSieve;
use primeroll_core::internal::{Span, size_hint, span_count_bounds};

use crate::interval::{END, Interval, Scratch};
use crate::pacing::{Pace, Statistics};

/// The primes from a start onwards, found by the sieve `S` with no pause.
///
/// [`next`](Iterator::next) is the paper's `nextprime()`, and [`next_integer`](Self::next_integer) its `next()`.
/// They can be mixed. Each finds its answer in constant time, then pays for the integers that it has passed.
///
/// # Pacing
///
/// When the sieve begins an interval, it states an upper bound on that interval's work. The bound covers everything:
/// more sieving primes, touching new memory, clearing and sieving. The scheduler adds the work of listing the primes.
/// Once a share of the current interval has been passed, the same share of that total has been done, so the next
/// interval is complete in time. A call does the bound's average for each integer passed, plus at most 1024 units
/// and one step of the sieve.
///
/// If a sieve states too low a bound, the swap finishes the interval. The results are still right, and
/// [`statistics`](Self::statistics) shows the overrun.
///
/// ```
/// # use primeroll_incremental::{AtkinSieve, Incremental};
/// let mut primes = Incremental::<AtkinSieve>::new(100);
/// assert_eq!(primes.next_integer(), Some((100, false)));
/// assert_eq!(primes.next(), Some(101));
/// ```
#[derive(Clone)]
pub struct Incremental<S> {
    /// These stay outside the box, which lets a loop keep them in registers.
    place: Place,
    buffers: Box<Buffers<S>>,
}

/// Where the caller is in the current interval.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    /// The offset of the next integer, and the list's index of the first prime from there on.
    offset: u32,
    index: usize,
    /// Calls may pass the offsets below this without paying. It is at most the interval's length.
    paid_until: u32,
}

#[derive(Clone)]
struct Buffers<S> {
    sieve: S,
    current: Interval,
    next: Interval,
    /// The integers after the current interval. If there are none, `next` is not in use.
    rest: Option<Span>,
    pace: Pace,
    statistics: Statistics,
    scratch: Scratch,
}

impl<S: SegmentSieve + Default> Incremental<S> {
    /// Starts at `start`, with no upper bound.
    ///
    /// This sieves the first interval, which is the only wait. Over Eratosthenes it takes milliseconds up to 1e12
    /// and a few seconds from 1e18. Memory follows the square root of the height.
    pub fn new(start: u64) -> Self {
        Self::with_sieve(S::default(), start..)
    }
}

impl<S: SegmentSieve> Incremental<S> {
    /// Runs `sieve` over `range`. Like [`new`](Self::new), it sieves the first interval at once.
    ///
    /// ```
    /// # use primeroll_incremental::{AtkinSieve, Incremental};
    /// let sieve = AtkinSieve::default().with_memory_limit(1 << 16);
    /// assert_eq!(Incremental::with_sieve(sieve, ..1_000_000).count(), 78_498);
    /// ```
    pub fn with_sieve(sieve: S, range: impl RangeBounds<u64>) -> Self {
        let (current, next, pace, statistics, scratch) = Default::default();
        let mut buffers = Box::new(Buffers { sieve, current, next, rest: Span::of(range), pace, statistics, scratch });
        buffers.current.offsets.push(END);
        if let Some(rest) = buffers.rest {
            let Buffers { sieve, current, next, scratch, .. } = &mut *buffers;
            next.begin(sieve, rest);
            while !next.is_complete() {
                next.advance(sieve, u64::MAX, scratch);
            }
            if next.segment.last() < rest.last {
                *current = next.twin();
            }
            buffers.swap(rest);
            buffers.statistics = Statistics::default();
        }
        Self { place: Place::default(), buffers }
    }

    /// The paper's `next()`: the next integer, and whether it is prime. `None` at the end of the range or of `u64`.
    #[inline]
    pub fn next_integer(&mut self) -> Option<(u64, bool)> {
        if self.place.offset >= self.place.paid_until {
            self.place = self.buffers.pay_for(self.place, |place, _| place.offset);
            if self.place.offset >= self.place.paid_until {
                return None;
            }
        }
        let segment = &self.buffers.current.segment;
        let n = segment.first() + u64::from(self.place.offset);
        let is_prime = segment.contains(n);
        self.place.offset += 1;
        self.place.index += usize::from(is_prime);
        Some((n, is_prime))
    }

    /// Spends idle time on the next interval, about `budget` units of it, which later calls then do not pay.
    /// Returns whether there is more to do.
    ///
    /// ```
    /// # use primeroll_incremental::{EratosthenesSieve, Incremental};
    /// let mut primes = Incremental::<EratosthenesSieve>::new(0);
    /// while primes.work_ahead(10_000) {}
    /// let before = primes.statistics().work;
    /// primes.nth(1000);
    /// assert_eq!(primes.statistics().work, before);
    /// ```
    pub fn work_ahead(&mut self, budget: u64) -> bool {
        self.buffers.work(budget);
        !self.buffers.next.is_complete()
    }

    /// The work counters.
    pub fn statistics(&self) -> Statistics {
        self.buffers.statistics
    }
}

impl<S: SegmentSieve> Buffers<S> {
    /// Pays for the integers up to the offset that `target` picks, swapping intervals until that is inside one.
    ///
    /// In the result that offset is paid for, unless the range has ended.
    #[cold]
    #[inline(never)]
    fn pay_for(&mut self, mut place: Place, target: impl Fn(Place, &Interval) -> u32) -> Place {
        loop {
            let (target, len) = (target(place, &self.current), self.pace.integers);
            while !self.next.is_complete() {
                match self.pace.payment(target.saturating_add(1).min(len)) {
                    0 => break,
                    payment => self.work(payment),
                }
            }
            if target < len {
                return Place {
                    paid_until: if self.next.is_complete() { len } else { self.pace.paid_integers() },
                    ..place
                };
            }
            let Some(rest) = self.rest else { return Place { offset: len, paid_until: len, ..place } };
            self.swap(rest);
            place = Place::default();
        }
    }

    fn work(&mut self, budget: u64) {
        let work = self.next.advance(&mut self.sieve, budget, &mut self.scratch);
        self.pace.paid = self.pace.paid.saturating_add(work);
        self.statistics.work = self.statistics.work.saturating_add(work);
    }

    /// Makes the next interval, which starts `rest`, the current one.
    fn swap(&mut self, rest: Span) {
        let before = self.statistics.work;
        self.statistics.overruns += u64::from(!self.next.is_complete());
        while !self.next.is_complete() {
            self.work(u64::MAX);
        }
        self.statistics.overrun_work += self.statistics.work - before;
        self.statistics.swaps += 1;

        core::mem::swap(&mut self.current, &mut self.next);
        let span = self.current.segment.span();
        self.rest = rest.above(span.last);
        let bound = self.rest.map_or(0, |rest| self.next.begin(&mut self.sieve, rest));
        self.pace = Pace::new(bound, span.len() as u32);
    }
}

impl<S: SegmentSieve> Iterator for Incremental<S> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let next_prime = |place: Place, interval: &Interval| interval.offsets[place.index];
        let mut offset = next_prime(self.place, &self.buffers.current);
        if offset >= self.place.paid_until {
            self.place = self.buffers.pay_for(self.place, next_prime);
            offset = Some(next_prime(self.place, &self.buffers.current)).filter(|&offset| offset != END)?;
        }
        (self.place.offset, self.place.index) = (offset + 1, self.place.index + 1);
        Some(self.buffers.current.segment.first() + u64::from(offset))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let listed = (self.buffers.current.offsets.len() - 1 - self.place.index) as u64;
        let later = self.buffers.rest.map_or(0..=0, span_count_bounds);
        size_hint(listed + later.start()..=listed + later.end())
    }
}

impl<S: SegmentSieve> FusedIterator for Incremental<S> {}

impl<S> core::fmt::Debug for Incremental<S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Incremental")
            .field("interval", &self.buffers.current.segment.span().range())
            .field("statistics", &self.buffers.statistics)
            .finish_non_exhaustive()
    }
}
