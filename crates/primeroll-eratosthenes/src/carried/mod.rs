//! The largest primes of a stream, carried from one cache-sized window to the next (Oliveira e Silva's buckets).
//!
//! Such a prime misses most windows. So it waits in the bucket of the window that it hits next, and costs nothing
//! until then. All distances are counted along the stream, which makes going down the same as going up.

mod buckets;
mod feed;
mod wheel;

use primeroll_core::Segment;
use primeroll_core::internal::{Direction, NEW_PAGE_WORK, PAGE_BYTES, Span, prefetch, span_count_bounds};

use self::buckets::{Buckets, Entry};
use self::feed::{Feed, READ_LEN, READ_ROOM};
pub(crate) use self::wheel::SHARE;
use self::wheel::{MAX_GAP, MODULUS, SEEKS, SPOKE_BITS, STEPS};
use crate::tuning::Tuning;

/// The work that admitting a prime counts as, and that one hit does.
const ADMIT_WORK: u64 = 16;
const HIT_WORK: u64 = 9;

/// No stream is carried below this height. Above it, no sieving prime lies in the stream and crosses itself.
pub(crate) const MIN_HEIGHT: u64 = 1 << 20;

/// The longest segment that [`BITS_PER_INTEGER`] is exact for.
const MAX_SEGMENT_LEN: u64 = 1 << 27;

/// 8/30, rounded up to 32 binary places. The `j`th residue times 8/30 is `j` and a fraction of at most 14/15, so one
/// multiplication takes an integer to its bit.
const BITS_PER_INTEGER: u64 = (8_u64 << 32).div_ceil(30);

/// The primes above [`Tuning::carry_min`], each at its next hit.
///
/// An entry's place holds half the distance from its window's near end to its hit, which is odd, above the spoke of
/// the hit's multiplier.
#[derive(Clone, Debug)]
pub(crate) struct CarriedPrimes {
    tuning: Tuning,
    direction: Direction,
    /// The integers still to be crossed. The current window is at their near end.
    ahead: Option<Span>,
    buckets: Buckets,
    feed: Feed,
}

impl CarriedPrimes {
    pub(crate) fn new(tuning: &Tuning) -> Self {
        debug_assert!(tuning.carry_windows << tuning.carry_window_bits <= MAX_SEGMENT_LEN);
        let (buckets, feed) = (Buckets::default(), Feed::new(tuning));
        Self { tuning: *tuning, direction: Direction::Up, ahead: None, buckets, feed }
    }

    /// Takes up `span`, which lies above [`MIN_HEIGHT`] and the root of its own end, with no prime admitted yet.
    pub(crate) fn start(&mut self, span: Span, direction: Direction) {
        self.direction = direction;
        self.ahead = Some(span);
        self.buckets.clear();
        self.feed.restart(self.tuning.carry_min);
    }

    /// As [`WovenRows::make_finders`](crate::woven::WovenRows::make_finders).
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

    /// How many buckets the primes up to `depth` can reach.
    fn reach(tuning: &Tuning, depth: u64) -> usize {
        ((MAX_GAP * depth) >> tuning.carry_window_bits) as usize + 2
    }

    /// About how many bytes `entries` of the primes up to `depth` take.
    pub(crate) fn memory(tuning: &Tuning, entries: u64, depth: u64) -> u64 {
        entries * size_of::<Entry>() as u64 + (Self::reach(tuning, depth) * PAGE_BYTES) as u64
    }

    /// A bound on the work of admitting the primes up to `target`.
    pub(crate) fn admission_bound(&self, target: u64) -> u64 {
        if target <= self.depth() {
            return 0;
        }
        let last = target + READ_LEN;
        let primes = *span_count_bounds(Span { first: self.depth() + 1, last }).end();
        let pages = self.buckets.missing_chunks(primes as usize + READ_ROOM, Self::reach(&self.tuning, last));
        self.feed.work_bound(target) + ADMIT_WORK * primes + NEW_PAGE_WORK * pages as u64
    }

    /// Takes a step towards having the primes up to `target`, and returns its work, or `None` once there.
    pub(crate) fn admit(&mut self, target: u64) -> Option<u64> {
        let ahead = self.ahead?;
        if target <= self.depth() {
            return None;
        }
        if let Some(work) = self.feed.prepare(target) {
            return Some(work);
        }
        let reach = Self::reach(&self.tuning, self.depth() + READ_LEN);
        if self.buckets.missing_chunks(READ_ROOM, reach) > 0 {
            self.buckets.stock();
            return Some(NEW_PAGE_WORK);
        }
        self.buckets.lengthen(reach);

        let mut primes = [0; READ_ROOM];
        let len = self.feed.read(&self.tuning, &mut primes);
        self.tuning.simd.run(
            #[inline(always)]
            || match self.direction {
                Direction::Up => self.file_first_hits(&primes[..len], ahead, Direction::Up),
                Direction::Down => self.file_first_hits(&primes[..len], ahead, Direction::Down),
            },
        );
        Some(ADMIT_WORK * len as u64)
    }

    /// Files those of `primes` that hit `ahead` at all. Which do cannot be predicted, so they are first packed.
    #[inline(always)]
    fn file_first_hits(&mut self, primes: &[u32], ahead: Span, direction: Direction) {
        let (near, len) = (direction.near_end(ahead), ahead.len());
        let mut hits = [(0, 0); READ_ROOM];
        let mut kept = 0;
        for &prime in primes {
            let (distance, spoke) = first_hit(near, direction, prime);
            hits[kept] = ((distance / 2) << SPOKE_BITS | u64::from(spoke), prime);
            kept += usize::from(distance < len);
        }
        let place_bits = self.place_bits();
        self.buckets.file(&hits[..kept], |(place, prime)| split(place, prime, place_bits));
    }

    /// The bits that a place within one window takes.
    fn place_bits(&self) -> u32 {
        self.tuning.carry_window_bits - 1 + SPOKE_BITS
    }

    /// A bound on the work of crossing `span`.
    pub(crate) fn crossing_bound(tuning: &Tuning, span: Span) -> u64 {
        // Each integer on the wheel is hit once by each of its factors that is carried. The last window may be cut
        // short by the span, and is still drained whole.
        let len = span.len().next_multiple_of(1 << tuning.carry_window_bits);
        let factors = span.last.saturating_add(len).ilog(tuning.carry_min);
        let on_wheel = ((len + MODULUS) as f64 * SHARE) as u64;
        HIT_WORK * on_wheel * u64::from(factors)
    }

    /// Crosses some hits off `segment`, which begins where the last one ended, and holds whole windows unless it is
    /// the last. Returns the work, or `None` once all are crossed.
    pub(crate) fn cross(&mut self, segment: &mut Segment) -> Option<u64> {
        let (direction, place_bits) = (self.direction, self.place_bits());
        loop {
            let ahead = self.ahead?;
            let near = direction.near_end(ahead);
            if !segment.span().contains(near) {
                return None;
            }
            // The bit of a hit is `(base + scale * half) >> 32`, where `half` is from its place.
            let (offset, to_odd) = (near - segment.start_of(0), 1 - near % 2);
            let (base, scale) = match direction {
                Direction::Up => (offset + to_odd, 2 * BITS_PER_INTEGER),
                Direction::Down => (offset.wrapping_sub(to_odd), (2 * BITS_PER_INTEGER).wrapping_neg()),
            };
            let base = base.wrapping_mul(BITS_PER_INTEGER);
            let (bytes, buckets) = (segment.bytes_through(segment.turns()), &mut self.buckets);
            let hits = self.tuning.simd.run(
                #[inline(always)]
                move || match place_bits {
                    // The default fills a half of the entry, which saves the masks.
                    u32::BITS => cross_chunk(buckets, bytes, base, scale, u32::BITS),
                    _ => cross_chunk(buckets, bytes, base, scale, place_bits),
                },
            );
            if let Some(hits) = hits {
                return Some(HIT_WORK * hits as u64);
            }
            self.buckets.advance();
            let window = direction.take(ahead, 1 << self.tuning.carry_window_bits);
            let is_whole = segment.span().contains(window.first) && segment.span().contains(window.last);
            self.ahead = if is_whole { direction.beyond(ahead, window) } else { None };
        }
    }
}

/// Crosses off the hits of one chunk of the current bucket, and files each prime under its next.
#[inline(always)]
fn cross_chunk(buckets: &mut Buckets, bytes: &mut [u8], base: u64, scale: u64, place_bits: u32) -> Option<usize> {
    let bit_of = |entry: Entry| base.wrapping_add(scale.wrapping_mul(u64::from(entry.place() >> SPOKE_BITS))) >> 32;
    let start = bytes.as_ptr();
    buckets.drain_chunk(
        #[inline(always)]
        |entry| prefetch(start.wrapping_add((bit_of(entry) / 8) as usize)),
        #[inline(always)]
        |entry| {
            let (place, prime) = (entry.place(), entry.prime());
            let bit = bit_of(entry);
            // Only in a window that is cut short does a hit miss the segment.
            if let Some(byte) = bytes.get_mut((bit / 8) as usize) {
                *byte &= (!1_u8).rotate_left(bit as u32);
            }
            let step = STEPS[place as usize % STEPS.len()];
            let next = u64::from(place.wrapping_add_signed(step.turn)) + u64::from(prime) * u64::from(step.scale);
            split(next, prime, place_bits)
        },
    )
}

/// The bucket and the entry for a place that is counted from the current window.
#[inline(always)]
fn split(place: u64, prime: u32, place_bits: u32) -> (usize, Entry) {
    ((place >> place_bits) as usize, Entry::new((place & ((1 << place_bits) - 1)) as u32, prime))
}

/// The distance from `near` to the first multiple of `prime` whose multiplier is on the wheel, and that one's spoke.
#[inline(always)]
fn first_hit(near: u64, direction: Direction, prime: u32) -> (u64, u16) {
    // A float divides several times faster than an integer does on many CPUs. The prime is above 2^14, or `near` far
    // below 2^64, so the quotient is below 2^50, and off by 1 at most.
    let quotient = (near as f64 / f64::from(prime)) as i64;
    let prime = i64::from(prime);
    let remainder = (near as i64).wrapping_sub(quotient.wrapping_mul(prime));
    let (residue, distance) = match direction {
        Direction::Up => {
            let more = i64::from(remainder > 0) + i64::from(remainder > prime);
            ((quotient + more) as u64 % MODULUS, more * prime - remainder)
        }
        Direction::Down => {
            let more = i64::from(remainder >= prime) - i64::from(remainder < 0);
            (MODULUS - 1 - ((quotient + more) as u64 + MODULUS - 1) % MODULUS, remainder - more * prime)
        }
    };
    let seek = SEEKS[residue as usize];
    ((distance + prime * i64::from(seek.distance)) as u64, seek.spoke)
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::{Layout, gcd};
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn one_multiplication_finds_the_bit_in_the_longest_segment() {
        for turn in [0, 1, MAX_SEGMENT_LEN / 30 + 1] {
            for (bit, residue) in (0..).zip(Layout::THIRTY.residues) {
                assert_eq!(((30 * turn + residue) * BITS_PER_INTEGER) >> 32, 8 * turn + bit);
            }
        }
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(20_000))]

        #[test]
        fn first_hits_are_exact(height in primeroll_testkit::awkward(u64::MAX), seed: u32, shift in 0..18_u32, nudge in 0..3_u64) {
            let prime = (seed >> shift).max(1 << 14);
            let (height, wide) = (height.max(prime.into()), i128::from(prime));
            // Rounding matters most right beside a multiple.
            for near in [height, (height - height % u64::from(prime) - 1).saturating_add(nudge)] {
                let on_wheel = |multiplier: &i128| gcd(multiplier.unsigned_abs() as u64, MODULUS) == 1;
                let spoke = |multiplier: i128| (0..multiplier.rem_euclid(MODULUS.into())).filter(on_wheel).count() as u16;
                let up = ((i128::from(near) + wide - 1) / wide..).find(on_wheel).unwrap();
                let down = (-20..=i128::from(near) / wide).rfind(on_wheel).unwrap();
                let (hit_up, hit_down) = (first_hit(near, Direction::Up, prime), first_hit(near, Direction::Down, prime));
                prop_assert_eq!((hit_up.0, hit_down.0), ((up * wide - i128::from(near)) as u64, (i128::from(near) - down * wide) as u64));
                if seed % 64 == 0 {
                    prop_assert_eq!((hit_up.1, hit_down.1), (spoke(up), spoke(-down)));
                }
            }
        }
    }
}
