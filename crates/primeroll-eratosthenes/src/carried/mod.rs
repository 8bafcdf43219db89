//! The largest sieving primes of a stream, which keep their places from one segment to the next.
//!
//! All distances are counted along the stream, which makes going down the same as going up.

mod bits;
mod buckets;
mod filed;
mod first_hit;
mod swept;
mod wheel;

use primeroll_core::Segment;
use primeroll_core::internal::{Direction, NEW_PAGE_WORK, Span, floor_sqrt, span_count_bounds};

use self::bits::{BitMap, MAX_SEGMENT_LEN};
use self::filed::FiledPrimes;
use self::swept::SweptPrimes;
pub(crate) use self::wheel::SHARE;
use crate::feed::{Feed, READ_LEN, READ_ROOM};
use crate::tuning::{LONG_STEP_WORK, STEP_WORK, Tuning};

/// The work that admitting a prime counts as.
const ADMIT_WORK: u64 = 16;

/// No stream is carried below this height. Above it, no sieving prime lies in the stream and crosses itself.
pub(crate) const MIN_HEIGHT: u64 = 1 << 20;

/// The primes above [`Tuning::carry_min`], each at its next hit.
#[derive(Clone, Debug)]
pub(crate) struct CarriedPrimes {
    tuning: Tuning,
    direction: Direction,
    /// The integers still to be crossed. The current window is at their near end.
    ahead: Option<Span>,
    swept: SweptPrimes,
    filed: FiledPrimes,
    feed: Feed,
}

impl CarriedPrimes {
    pub(crate) fn new(tuning: &Tuning) -> Self {
        debug_assert!(tuning.carry_windows << tuning.carry_window_bits <= MAX_SEGMENT_LEN);
        debug_assert!(tuning.sweep_max <= SweptPrimes::PRIME_MAX);
        let (swept, filed) = (SweptPrimes::default(), FiledPrimes::new(tuning.carry_window_bits));
        Self { tuning: *tuning, direction: Direction::Up, ahead: None, swept, filed, feed: Feed::new(tuning) }
    }

    /// Takes up `span`, which lies above [`MIN_HEIGHT`] and the root of its own end, with no prime admitted yet.
    pub(crate) fn start(&mut self, span: Span, direction: Direction) {
        self.direction = direction;
        self.ahead = Some(span);
        self.swept.clear();
        self.filed.clear();
        self.feed.restart(self.tuning.carry_min);
    }

    /// Makes the sieves that find the primes now, since that would be a pause later.
    pub(crate) fn make_finders(&mut self) {
        self.feed.make_finders();
    }

    pub(crate) fn stop(&mut self) {
        self.ahead = None;
    }

    /// The integers still to be crossed, if it is going in `direction`.
    pub(crate) fn ahead(&self, direction: Direction) -> Option<Span> {
        if direction == self.direction { self.ahead } else { None }
    }

    /// Every prime up to this is admitted.
    pub(crate) fn depth(&self) -> u64 {
        self.feed.depth()
    }

    /// About how many bytes `entries` of the primes up to `depth` take.
    pub(crate) fn memory(tuning: &Tuning, entries: u64, depth: u64) -> u64 {
        // A swept prime takes as much as a filed one.
        FiledPrimes::memory(tuning.carry_window_bits, entries, depth)
    }

    /// A bound on the work of admitting the primes up to `target`.
    pub(crate) fn admission_bound(&self, target: u64) -> u64 {
        if target <= self.depth() {
            return 0;
        }
        let last = target + READ_LEN;
        let primes = *span_count_bounds(Span { first: self.depth() + 1, last }).end();
        let pages = self.filed.missing_pages(primes as usize + READ_ROOM, last);
        self.feed.work_bound(target) + ADMIT_WORK * primes + NEW_PAGE_WORK * pages as u64
    }

    /// Takes a step towards having the primes up to `target`, and returns its work, or `None` once there.
    pub(crate) fn admit(&mut self, target: u64) -> Option<u64> {
        let (ahead, direction) = (self.ahead?, self.direction);
        if target <= self.depth() {
            return None;
        }
        if let Some(work) = self.feed.prepare(target) {
            return Some(work);
        }
        let last = self.depth() + READ_LEN;
        if last > self.tuning.sweep_max && !self.filed.make_room(READ_ROOM, last) {
            return Some(NEW_PAGE_WORK);
        }

        let mut primes = [0; READ_ROOM];
        let len = self.feed.read(&self.tuning, &mut primes);
        let swept_len = primes[..len].partition_point(|&prime| u64::from(prime) <= self.tuning.sweep_max);
        let (swept, filed) = primes[..len].split_at(swept_len);
        self.swept.admit(swept, ahead, direction);
        self.filed.admit(self.tuning.simd, filed, ahead, direction);
        Some(ADMIT_WORK * len as u64)
    }

    /// A bound on the work of crossing `span`, with the primes that are admitted and those that it needs.
    pub(crate) fn crossing_bound(&self, span: Span) -> u64 {
        let Tuning { carry_min, sweep_max, .. } = self.tuning;
        let depth = self.depth().max(floor_sqrt(span.last) + READ_LEN);
        let swept = SweptPrimes::crossing_bound(span.len(), carry_min, depth.min(sweep_max));
        swept + if depth > sweep_max { self.filed.crossing_bound(span, carry_min.max(sweep_max)) } else { 0 }
    }

    /// Crosses some hits off `segment`, which begins where the last one ended, and holds whole windows unless it is
    /// the last. Returns the work, or `None` once all are crossed. A large `budget` makes the step longer.
    pub(crate) fn cross(&mut self, segment: &mut Segment, budget: u64) -> Option<u64> {
        let (simd, direction) = (self.tuning.simd, self.direction);
        self.ahead?;
        let allowance = (budget / 2).clamp(STEP_WORK as u64, LONG_STEP_WORK as u64);
        if let Some(work) = self.swept.cross(simd, segment, direction, allowance) {
            return Some(work);
        }
        while let Some(ahead) = self.ahead
            && segment.span().contains(direction.near_end(ahead))
        {
            let map = BitMap::new(segment, direction.near_end(ahead), direction);
            if let Some(work) = self.filed.cross(simd, segment, map) {
                return Some(work);
            }
            self.filed.advance();
            let window = direction.take(ahead, 1 << self.tuning.carry_window_bits);
            let is_whole = segment.span().contains(window.first) && segment.span().contains(window.last);
            self.ahead = if is_whole { direction.beyond(ahead, window) } else { None };
        }
        self.swept.advance();
        None
    }
}
