//! The carried primes that miss most cache-sized windows (Oliveira e Silva's buckets).
//!
//! Each waits in the bucket of the window that it hits next, and costs nothing until then.
//!
//! It follows section 1.1 of Oliveira e Silva, Herzog and Pardi, *Empirical verification of the even Goldbach
//! conjecture and computation of prime gaps up to 4 · 10^18* (2014).

use primeroll_core::Segment;
use primeroll_core::internal::{Direction, PAGE_BYTES, Simd, Span, opaque, prefetch};

use super::bits::BitMap;
use super::buckets::{Buckets, Entry};
use super::first_hit::first_hit;
use super::wheel::{MAX_GAP, MODULUS, SEEKS, SHARE, SPOKE_BITS, STEPS};

/// The work that one hit counts as.
const HIT_WORK: u64 = 9;

/// How many primes are admitted together.
const ADMIT_LEN: usize = 64;

/// Primes, each at its next hit.
///
/// An entry's place holds half the distance from its window's near end to its hit, which is odd, above the spoke of
/// the hit's multiplier.
#[derive(Clone, Debug)]
pub(super) struct FiledPrimes {
    /// A window has 2 to this power of integers.
    window_bits: u32,
    buckets: Buckets,
}

/// How many buckets the primes up to `depth` can reach.
fn reach(window_bits: u32, depth: u64) -> usize {
    ((MAX_GAP * depth) >> window_bits) as usize + 2
}

impl FiledPrimes {
    pub(super) fn new(window_bits: u32) -> Self {
        Self { window_bits, buckets: Buckets::default() }
    }

    /// About how many bytes `entries` of the primes up to `depth` take.
    pub(super) fn memory(window_bits: u32, entries: u64, depth: u64) -> u64 {
        entries * size_of::<Entry>() as u64 + (reach(window_bits, depth) * PAGE_BYTES) as u64
    }

    /// Drops every prime, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.buckets.clear();
    }

    /// How many pages are to be touched for `more` primes up to `depth`.
    pub(super) fn missing_pages(&self, more: usize, depth: u64) -> usize {
        self.buckets.missing_chunks(more, reach(self.window_bits, depth))
    }

    /// Whether there is room for `more` primes up to `depth`. If not, it touches one more page.
    pub(super) fn make_room(&mut self, more: usize, depth: u64) -> bool {
        if self.missing_pages(more, depth) > 0 {
            self.buckets.stock();
            return false;
        }
        self.buckets.lengthen(reach(self.window_bits, depth));
        true
    }

    /// Files those of `primes` that hit `ahead` at all. There must be room for them.
    pub(super) fn admit(&mut self, simd: Simd, primes: &[u32], ahead: Span, direction: Direction) {
        if primes.is_empty() {
            return;
        }
        simd.run(
            #[inline(always)]
            || match direction {
                Direction::Up => self.file_first_hits(primes, ahead, Direction::Up),
                Direction::Down => self.file_first_hits(primes, ahead, Direction::Down),
            },
        );
    }

    /// Which primes hit cannot be predicted, so they are first packed. That is a loop of its own, as its stores would
    /// wait for the divisions to give their addresses.
    #[inline(always)]
    fn file_first_hits(&mut self, primes: &[u32], ahead: Span, direction: Direction) {
        let (near, len, place_bits) = (direction.near_end(ahead), ahead.len(), self.place_bits());
        let mut first_hits = [(0, 0); ADMIT_LEN];
        let mut hits = [(0, 0); ADMIT_LEN];
        for primes in primes.chunks(ADMIT_LEN) {
            for (hit, &prime) in first_hits.iter_mut().zip(primes) {
                *hit = first_hit(&SEEKS, near, direction, prime);
            }
            let mut kept = 0;
            for (&(distance, spoke), &prime) in first_hits.iter().zip(primes) {
                hits[kept] = ((distance / 2) << SPOKE_BITS | u64::from(spoke), prime);
                kept += usize::from(distance < len);
            }
            self.buckets.file(&hits[..kept], |(place, prime)| split(place, prime, place_bits));
        }
    }

    /// The bits that a place within one window takes.
    fn place_bits(&self) -> u32 {
        self.window_bits - 1 + SPOKE_BITS
    }

    /// A bound on the work of crossing `span` with primes that are all larger than `above`.
    pub(super) fn crossing_bound(&self, span: Span, above: u64) -> u64 {
        // Each integer on the wheel is hit once by each of its factors that is filed. The last window may be cut
        // short by the span, and is still drained whole.
        let len = span.len().next_multiple_of(1 << self.window_bits);
        let factors = span.last.saturating_add(len).ilog(above);
        let on_wheel = ((len + MODULUS) as f64 * SHARE) as u64;
        HIT_WORK * on_wheel * u64::from(factors)
    }

    /// Crosses some hits of the current window, for which `map` is, off `segment`. Returns the work, or `None` once
    /// all are crossed.
    pub(super) fn cross(&mut self, simd: Simd, segment: &mut Segment, map: BitMap) -> Option<u64> {
        let (place_bits, buckets) = (self.place_bits(), &mut self.buckets);
        let hits = segment.with_whole_words(|bytes| {
            let words = bytes.as_chunks_mut::<4>().0;
            simd.run(
                #[inline(always)]
                move || {
                    let is_inside = |place: u32| bit_of(map, place) / 32 < words.len() as u64;
                    // The default fills a half of the entry, which saves the masks.
                    if place_bits == u32::BITS && is_inside(0) && is_inside(u32::MAX) {
                        // SAFETY: the map is linear, so the bit of every place lies between those two.
                        unsafe { cross_chunk::<false>(buckets, words, map, u32::BITS) }
                    } else {
                        // SAFETY: every hit is checked.
                        unsafe { cross_chunk::<true>(buckets, words, map, place_bits) }
                    }
                },
            )
        })?;
        Some(HIT_WORK * hits as u64)
    }

    /// Moves on to the next window, once all hits are crossed.
    pub(super) fn advance(&mut self) {
        self.buckets.advance();
    }
}

/// Crosses off the hits of one chunk of the current bucket, and files each prime under its next.
///
/// # Safety
/// Unless the window `MAY_BE_CUT` short, `words` must have the bit of every place.
#[inline(always)]
unsafe fn cross_chunk<const MAY_BE_CUT: bool>(
    buckets: &mut Buckets,
    words: &mut [[u8; 4]],
    map: BitMap,
    place_bits: u32,
) -> Option<usize> {
    let start = words.as_ptr();
    buckets.drain_chunk(
        #[inline(always)]
        |entry| prefetch(start.wrapping_add((bit_of(map, entry.place()) / 32) as usize)),
        #[inline(always)]
        |entry| {
            let (place, prime) = (entry.place(), entry.prime());
            let bit = bit_of(map, place);
            if !MAY_BE_CUT || bit / 32 < words.len() as u64 {
                // SAFETY: by the test above, or by the contract.
                let word = unsafe { words.get_unchecked_mut((bit / 32) as usize) };
                *word = (u32::from_le_bytes(*word) & !(opaque(u64::from(1_u32 << (bit % 32))) as u32)).to_le_bytes();
            }
            let step = STEPS[place as usize % STEPS.len()];
            let next = u64::from(place.wrapping_add_signed(step.turn)) + u64::from(prime) * u64::from(step.scale);
            split(next, prime, place_bits)
        },
    )
}

#[inline(always)]
fn bit_of(map: BitMap, place: u32) -> u64 {
    map.bit((place >> SPOKE_BITS) as i32)
}

/// The bucket and the entry for a place that is counted from the current window.
#[inline(always)]
fn split(place: u64, prime: u32, place_bits: u32) -> (usize, Entry) {
    ((place >> place_bits) as usize, Entry::new((place & ((1 << place_bits) - 1)) as u32, prime))
}
