//! Walking many progressions over a bit vector, with no branch that depends on one of them.
//!
//! A progression that hits a window 0, 1 or 2 times defeats the branch predictor. So vectors of progressions first
//! list their hits, and a second loop, which has nothing to predict, applies them.

#![cfg_attr(
    not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))),
    allow(unused_imports, unused_variables, reason = "only the vector kernels sift")
)]

use super::hints::{opaque, prefetch};
use super::level::{Level, Simd};
use super::portable;
use super::probe::Prober;
use super::walks::{DivisibilityTest, HIT_SLACK, SIFT_LEN, Walks};
use super::wheel_walks::WheelWalks;

/// How many hits a list takes at first, and at most. It stays in the L1 cache.
const LIST_LEN: usize = 1024;
const LONG_LIST_LEN: usize = 4096;

/// How many hits are applied together.
const GROUP: usize = 8;

/// In a window of more bits than this, which is past the L2 cache, each hit is prefetched that many hits ahead.
const NEAR_BITS: u32 = 8 * (640 << 10);
const PREFETCH_DISTANCE: usize = 48;

/// The longest window that is probed.
const PROBED_BITS: u32 = 8 * (5 << 20);

/// A list of bit positions, all below `end`, that wait to be applied.
#[derive(Clone)]
pub struct HitList {
    positions: [u32; LONG_LIST_LEN + HIT_SLACK + PREFETCH_DISTANCE],
    len: usize,
    limit: usize,
    end: u32,
}

impl Default for HitList {
    fn default() -> Self {
        Self { positions: [0; _], len: 0, limit: LIST_LEN, end: 0 }
    }
}

impl core::fmt::Debug for HitList {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} hits]", self.len)
    }
}

impl HitList {
    /// Adds the next hits of `walks`, and returns how many of the walks have ended.
    ///
    /// If the list fills up, the others are left ready to go on.
    pub fn gather(&mut self, simd: Simd, walks: Walks<'_>) -> usize {
        assert_eq!(walks.positions.len(), walks.strides.len());
        if self.is_full() {
            return 0;
        }
        self.end = self.end.max(walks.end);
        let room = &mut self.positions[self.len..self.limit + HIT_SLACK];
        let (ended, added) = match simd.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { super::avx512::gather(walks, room) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { super::avx2::gather(walks, room) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: as above.
            Level::Neon => unsafe { super::neon::gather(walks, room) },
            _ => portable::gather(walks, room),
        };
        self.len += added;
        ended
    }

    /// Lists the hits of groups of walks on the wheel: the bit that `bit_of` gives for each position below `end`.
    ///
    /// `bit_of` is given the position counted from `end`, and so negative. A group that ends is left counting so too.
    #[inline]
    pub fn gather_on_wheel(
        &mut self,
        simd: Simd,
        groups: &mut [WheelWalks],
        end: u32,
        bit_of: impl Fn(i32) -> u32,
    ) -> usize {
        debug_assert!(end <= WheelWalks::POSITION_MAX);
        if self.is_full() {
            return 0;
        }
        let room = &mut self.positions[self.len..self.limit + HIT_SLACK];
        let (ended, added) = match simd.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { super::avx512::gather_on_wheel(groups, end, room) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { super::avx2::gather_on_wheel(groups, end, room) },
            _ => portable::gather_on_wheel(groups, end, room),
        };
        let last_bit = simd.run(
            #[inline(always)]
            move || {
                let mut last_bit = 0;
                for position in &mut room[..added] {
                    *position = bit_of(*position as i32);
                    last_bit = last_bit.max(*position);
                }
                last_bit
            },
        );
        self.end = self.end.max(last_bit.checked_add(1).expect("a bit's number is below u32::MAX"));
        self.len += added;
        ended
    }

    /// Drops most hits that pass one of `tests`, where vectors make that cheaper than applying them.
    pub fn sift(&mut self, simd: Simd, tests: &[DivisibilityTest]) {
        let whole = self.len / SIFT_LEN * SIFT_LEN;
        let kept = match (simd.level(), &mut self.positions[..whole]) {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            (Level::Avx512, hits) => unsafe { super::avx512::sift(hits, tests) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            (Level::Avx2, hits) => unsafe { super::avx2::sift(hits, tests) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: as above.
            (Level::Neon, hits) => unsafe { super::neon::sift(hits, tests) },
            _ => whole,
        };
        self.positions.copy_within(whole..self.len, kept);
        self.len -= whole - kept;
    }

    /// How many it holds.
    pub fn hits(&self) -> u64 {
        self.len as u64
    }

    /// Whether it must be drained before it takes more.
    pub fn is_full(&self) -> bool {
        self.len > self.limit
    }

    /// Lets it fill to as near `hits` as its sizes allow. Longer drains have fewer hits that were not prefetched.
    pub fn fill_to(&mut self, hits: usize) {
        self.limit = hits.clamp(LIST_LEN, LONG_LIST_LEN);
    }

    /// Drops them all.
    pub fn clear(&mut self) {
        self.len = 0;
        self.end = 0;
    }

    /// Sets each listed bit, and empties the list.
    pub fn drain_setting(&mut self, simd: Simd, bits: &mut [u8]) {
        match self.prober(simd) {
            Some(prober) => self.probe::<true>(prober, bits),
            None => self.drain(simd, bits, |word, mask| word | mask),
        }
    }

    /// Clears each listed bit, and empties the list.
    pub fn drain_clearing(&mut self, simd: Simd, bits: &mut [u8]) {
        match self.prober(simd) {
            Some(prober) => self.probe::<false>(prober, bits),
            None => self.drain(simd, bits, |word, mask| word & !(opaque(u64::from(mask)) as u32)),
        }
    }

    /// Flips each bit as often as it is listed, and empties the list.
    pub fn drain_toggling(&mut self, simd: Simd, bits: &mut [u8]) {
        self.drain(simd, bits, |word, mask| word ^ mask);
    }

    /// What is to probe its hits. Far from the caches, a loop that prefetches is faster.
    fn prober(&self, simd: Simd) -> Option<Prober> {
        simd.prober().filter(|_| self.end <= PROBED_BITS)
    }

    fn probe<const SET: bool>(&mut self, prober: Prober, bits: &mut [u8]) {
        prober.cross_list::<SET>(bits, &self.positions[..self.len], self.end);
        self.clear();
    }

    #[inline]
    fn drain(&mut self, simd: Simd, bits: &mut [u8], update: impl Fn(u32, u32) -> u32) {
        let words = bits.as_chunks_mut::<4>().0;
        assert!(self.end.div_ceil(32) as usize <= words.len());
        let (positions, coming) = (&self.positions[..self.len], &self.positions[PREFETCH_DISTANCE..]);
        let far = self.end > NEAR_BITS;
        simd.run(
            #[inline(always)]
            move || {
                let start = words.as_ptr();
                let mut apply = |position: u32| {
                    debug_assert!((position as usize / 32) < words.len());
                    // SAFETY: the list has only positions below `end`, and `words` has that many bits.
                    let word = unsafe { words.get_unchecked_mut(position as usize / 32) };
                    *word = update(u32::from_le_bytes(*word), 1 << (position % 32)).to_le_bytes();
                };
                // Some CPUs hold a load back until every earlier store has its address. Reading a group of positions
                // before its first store keeps that from chaining each hit to the last.
                let (groups, last) = positions.as_chunks::<GROUP>();
                for (&group, coming) in groups.iter().zip(coming.as_chunks::<GROUP>().0) {
                    if far {
                        coming.iter().for_each(|&position| prefetch(start.wrapping_add(position as usize / 32)));
                    }
                    group.into_iter().for_each(&mut apply);
                }
                last.iter().copied().for_each(apply);
            },
        );
        self.clear();
    }
}
