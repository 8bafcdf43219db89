//! The smaller carried primes, most of which hit every segment.
//!
//! Filing one after each hit would cost more than the hit. So they stay where they are, and vectors sweep through all
//! of them once for each segment, and list their hits.

use alloc::vec::Vec;

use primeroll_core::Segment;
use primeroll_core::internal::{Direction, HitList, Simd, Span, WheelWalks, span_count_bounds};

use super::bits::BitMap;
use super::first_hit::first_hit;
use super::wheel::SWEPT_SEEKS;
use crate::numbers::reciprocal_sum_bound;

/// The groups of walks in one allocation.
const SLAB_LEN: usize = 4096;

/// The work that passing over a prime counts as, and that one hit does.
const PRIME_WORK: u64 = 1;
const HIT_WORK: u64 = 4;

/// Primes, each at its next hit. A position is half the distance from the near end of the next segment.
#[derive(Default)]
pub(super) struct SweptPrimes {
    /// They never grow past their first capacity. The spare lanes of the last group repeat its first.
    slabs: Vec<Vec<WheelWalks>>,
    primes: usize,
    /// The groups that are across the current segment.
    crossed: usize,
    hits: HitList,
}

impl SweptPrimes {
    /// The largest prime. Its first position is below five times itself, and so fits too.
    pub(super) const PRIME_MAX: u64 = WheelWalks::PRIME_MAX as u64 + 1;

    /// Drops every prime, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.slabs.iter_mut().for_each(Vec::clear);
        self.primes = 0;
        self.crossed = 0;
    }

    /// Adds those of `primes` that hit `ahead` at all.
    pub(super) fn admit(&mut self, primes: &[u32], ahead: Span, direction: Direction) {
        for &prime in primes {
            let (distance, spoke) = first_hit(&SWEPT_SEEKS, direction.near_end(ahead), direction, prime);
            if distance < ahead.len() {
                self.push(WheelWalks::splat(prime, (distance / 2) as u32, spoke.into()));
            }
        }
    }

    #[inline]
    fn push(&mut self, walks: WheelWalks) {
        let (group, lane) = (self.primes / WheelWalks::LANES, self.primes % WheelWalks::LANES);
        if group / SLAB_LEN == self.slabs.len() {
            self.slabs.push(Vec::with_capacity(SLAB_LEN));
        }
        let slab = &mut self.slabs[group / SLAB_LEN];
        match slab.get_mut(group % SLAB_LEN) {
            Some(last) => last.copy_lane(lane, &walks),
            None => slab.push(walks),
        }
        self.primes += 1;
    }

    /// A bound on the work of crossing `len` integers with the primes in `above + 1..=through`.
    pub(super) fn crossing_bound(len: u64, above: u64, through: u64) -> u64 {
        let Some(primes) = Span::of(above + 1..=through) else { return 0 };
        let primes = *span_count_bounds(primes).end();
        let spare_lanes = WheelWalks::LANES as u64 - 1;
        let reciprocals = reciprocal_sum_bound(above, through) + spare_lanes as f64 / above as f64;
        // No interval has four more integers on the wheel than its share.
        let hits = (len as f64 * 48.0 / 210.0 * reciprocals) as u64 + 4 * (primes + spare_lanes);
        PRIME_WORK * (primes + spare_lanes) + HIT_WORK * hits
    }

    /// Crosses about `work` of hits off `segment`, and returns the work that it did, or `None` once all are crossed.
    pub(super) fn cross(&mut self, simd: Simd, segment: &mut Segment, direction: Direction, work: u64) -> Option<u64> {
        let groups = self.slabs.get_mut(self.crossed / SLAB_LEN)?.get_mut(self.crossed % SLAB_LEN..)?;
        let most = groups.len().min((work / 2 / PRIME_WORK) as usize / WheelWalks::LANES);
        if most == 0 {
            return None;
        }
        let near = direction.near_end(segment.span());
        let end = ((segment.span().len() + near % 2) / 2) as u32;
        let map = BitMap::new(segment, near, direction).counted_from(end as i32);
        self.hits.fill_to((work / 2 / HIT_WORK) as usize);
        let crossed =
            self.hits.gather_on_wheel(simd, &mut groups[..most], end, move |position| map.bit(position) as u32);
        self.crossed += crossed;
        let hits = self.hits.hits();
        segment.with_whole_words(|bytes| self.hits.drain_clearing(simd, bytes));
        Some(PRIME_WORK * (WheelWalks::LANES * crossed) as u64 + HIT_WORK * hits)
    }

    /// Moves on to the next segment, once all are across.
    pub(super) fn advance(&mut self) {
        self.crossed = 0;
    }
}

impl Clone for SweptPrimes {
    /// Keeps the slabs' capacity, so that the copy does not pause either.
    fn clone(&self) -> Self {
        let copy = |slab: &Vec<WheelWalks>| {
            let mut copy = Vec::with_capacity(SLAB_LEN);
            copy.extend_from_slice(slab);
            copy
        };
        Self { slabs: self.slabs.iter().map(copy).collect(), hits: HitList::default(), ..*self }
    }
}

impl core::fmt::Debug for SweptPrimes {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} primes]", self.primes)
    }
}
