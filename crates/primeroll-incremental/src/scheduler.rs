//! The paper's `next()` and `nextprime()`: calls read the current interval, and pay for the next.
//!
//! It follows section 4 of Sorenson, *Two compact incremental prime sieves*.

use alloc::boxed::Box;
use core::iter::FusedIterator;
use core::ops::RangeBounds;

use primeroll_core::internal::{Demand, Direction, DoubleBuffer, Span, Stream, size_hint, span_count_bounds};
use primeroll_core::{Segment, SegmentSieve};

use crate::batch::{Batch, END};
use crate::statistics::Statistics;

/// A payment is at least this much, so that the cost of resuming the sieve is spread over many calls.
const MIN_PAYMENT: u64 = 2048;

/// The most that `nextprime()` pays, unless more is overdue. Its gap can be hundreds of integers.
const MAX_PAYMENT: u64 = 6 << 10;

/// The first interval gets the work that this many integers could pay for. That is about a millisecond at most, and
/// it spares the first calls what is slow only once.
const OPENING_DEMAND: Demand = Demand::Within(1 << 14);

/// The primes from a start onwards, found by the sieve `S` with no pause.
///
/// [`next`](Iterator::next) is the paper's `nextprime()`, and [`next_integer`](Self::next_integer) its `next()`.
/// They can be mixed. Each finds its answer in constant time, then pays for the integers that it has passed.
///
/// # Pacing
///
/// When the sieve begins an interval, it states an upper bound on that interval's work. The bound covers everything:
/// more sieving primes, touching new memory, clearing and sieving. Calls pay it off as they pass the integers of the
/// current interval, so the next is complete in time. A call does at most 4/3 of the bound's average for each integer
/// that it passes, or else a constant, and then up to one more step of the sieve.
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
    /// The place stays outside the box, which lets a loop keep it in registers.
    place: Place,
    buffers: Box<Buffers<S>>,
}

/// Where the caller is in the current interval.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    /// The offset of the next integer, and the batch's index of the first prime from there on.
    offset: u32,
    index: usize,
    /// Calls may pass the offsets below this without paying. It is at most the batch's end.
    paid_until: u32,
}

#[derive(Clone)]
struct Buffers<S> {
    sieve: S,
    intervals: DoubleBuffer,
    /// How many integers the current interval has. It is 0 for an empty range.
    len: u32,
    batch: Batch,
    /// The integers after the current interval.
    rest: Option<Span>,
    statistics: Statistics,
}

impl<S: SegmentSieve + Default> Incremental<S> {
    /// Starts at `start`, with no upper bound.
    ///
    /// This sieves the first interval, which is the only wait. Over Eratosthenes it is short, and takes about a
    /// millisecond at any height. Memory follows the square root of the height.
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
        let mut buffers = Box::new(Buffers {
            sieve,
            intervals: DoubleBuffer::default(),
            len: 0,
            batch: Batch::default(),
            rest: Span::of(range),
            statistics: Statistics::default(),
        });
        if let Some(rest) = buffers.rest {
            let span = buffers.plan(rest, OPENING_DEMAND);
            buffers.intervals.open(&mut buffers.sieve, span);
            buffers.enter_interval(rest);
            buffers.intervals.allocate_next();
        }
        Self { place: Place::default(), buffers }
    }

    /// The paper's `next()`: the next integer, and whether it is prime. `None` at the end of the range or of `u64`.
    #[inline]
    pub fn next_integer(&mut self) -> Option<(u64, bool)> {
        if self.place.offset >= self.place.paid_until {
            self.place = self.buffers.pay_for(self.place, MIN_PAYMENT, |place, _| place.offset);
            if self.place.offset >= self.place.paid_until {
                return None;
            }
        }
        let segment = self.buffers.intervals.current();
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
        let Buffers { sieve, intervals, statistics, .. } = &mut *self.buffers;
        statistics.work = statistics.work.saturating_add(intervals.work(sieve, budget));
        intervals.is_sieving()
    }

    /// The work counters.
    pub fn statistics(&self) -> Statistics {
        self.buffers.statistics
    }
}

impl<S: SegmentSieve> Buffers<S> {
    /// Pays for the integers up to the offset that `target` picks, moving on until that is inside the batch. It pays
    /// at most `most`, unless more is overdue.
    ///
    /// In the result that offset may be passed, unless the range has ended.
    #[cold]
    #[inline(never)]
    fn pay_for(&mut self, mut place: Place, most: u64, target: impl Fn(Place, &Batch) -> u32) -> Place {
        let mut has_swapped = false;
        loop {
            let (target, end) = (target(place, &self.batch), self.batch.end);
            if target < end {
                // Beginning an interval runs code that has left the caches, which is enough for one call.
                self.pay(target + 1, if has_swapped { 0 } else { most });
                place.paid_until = self.intervals.paid_integers().clamp((target + 1).into(), end.into()) as u32;
                return place;
            }
            if end < self.len {
                self.batch.list(self.intervals.current(), end);
                place = Place { offset: end, index: 0, paid_until: end };
            } else if let Some(rest) = self.rest {
                self.pay(self.len, 0);
                self.swap(rest);
                has_swapped = true;
                place = Place::default();
            } else {
                return Place { offset: end, paid_until: end, ..place };
            }
        }
    }

    fn pay(&mut self, passed: u32, most: u64) {
        let work = self.intervals.pay(&mut self.sieve, passed.into(), MIN_PAYMENT.min(most)..=most);
        self.statistics.work = self.statistics.work.saturating_add(work);
    }

    /// Makes the next interval, which starts `rest`, the current one.
    fn swap(&mut self, rest: Span) {
        self.statistics.swaps += 1;
        self.statistics.overruns += u64::from(self.intervals.is_sieving());
        let work = self.intervals.swap(&mut self.sieve);
        self.statistics.work = self.statistics.work.saturating_add(work);
        self.statistics.overrun_work = self.statistics.overrun_work.saturating_add(work);
        self.enter_interval(rest);
    }

    /// Starts to read the current interval, which starts `rest`, and begins the one after it.
    fn enter_interval(&mut self, rest: Span) {
        let span = self.intervals.current().span();
        self.len = span.len() as u32;
        self.batch.list(self.intervals.current(), 0);
        self.rest = rest.above(span.last);
        if let Some(rest) = self.rest {
            let next = self.plan(rest, Demand::Within(span.len()));
            self.intervals.begin_next(&mut self.sieve, next);
        }
    }

    /// The interval that starts `rest`.
    fn plan(&mut self, rest: Span, demand: Demand) -> Span {
        match self.sieve.plan_segment(Stream { rest, direction: Direction::Up, demand, is_fine: true }) {
            Some(planned) => planned,
            None => rest.prefix(self.sieve.segment_len(rest.first).min(Segment::MAX_LEN)),
        }
    }
}

impl<S: SegmentSieve> Iterator for Incremental<S> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let next_prime = |place: Place, batch: &Batch| batch.offsets[place.index];
        let mut offset = next_prime(self.place, &self.buffers.batch);
        if offset >= self.place.paid_until {
            self.place = self.buffers.pay_for(self.place, MAX_PAYMENT, next_prime);
            offset = next_prime(self.place, &self.buffers.batch);
            if offset == END {
                return None;
            }
        }
        self.place.offset = offset + 1;
        self.place.index += 1;
        Some(self.buffers.intervals.current().first() + u64::from(offset))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let Buffers { intervals, len, batch, rest, .. } = &*self.buffers;
        let interval = intervals.current().span();
        let listed = (batch.len - self.place.index) as u64;
        let unlisted = if batch.end < *len {
            Span::of(interval.first + u64::from(batch.end)..=rest.unwrap_or(interval).last)
        } else {
            *rest
        };
        let later = unlisted.map_or(0..=0, span_count_bounds);
        size_hint(listed + later.start()..=listed + later.end())
    }
}

impl<S: SegmentSieve> FusedIterator for Incremental<S> {}

impl<S> core::fmt::Debug for Incremental<S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Incremental")
            .field("interval", &self.buffers.intervals.current().span().range())
            .field("statistics", &self.buffers.statistics)
            .finish_non_exhaustive()
    }
}
