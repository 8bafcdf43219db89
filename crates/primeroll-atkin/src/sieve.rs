//! The segment sieve: it takes the eight residues modulo 30 in turn, then the squares.
//!
//! It follows section 3 of Atkin and Bernstein, *Prime sieves using binary quadratic forms* (2004).

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::{
    Buffer, CacheLine, GROWTH_FACTOR, Layout, NEW_PAGE_WORK, PAGE_BYTES, PrimeStore, Simd, floor_sqrt, stock_depth,
};
use primeroll_core::{Advance, Segment, SegmentSieve};

use crate::points::{Plane, Points};
use crate::squares::Squares;
use crate::wheel::Wheel;

/// On the smallest wheel, a segment of this many times sqrt(n) has two or three points on each line.
const LEN_PER_ROOT: u64 = 96;

/// Segment lengths are multiples of this, which takes a mebibyte. Twice that would be over 4 MB for a scheduler.
const GRAIN: u64 = 30 << 20;

/// A bound on the work of finding sieving primes: for each integer, for the root of the largest, and to begin.
const STORE_INTEGER_WORK: u64 = 2;
const STORE_ROOT_WORK: u64 = 64;
const STORE_START_WORK: u64 = 1 << 16;

/// The Atkin-Bernstein sieve, as a [`SegmentSieve`].
///
/// A segment of Δ integers at height n takes O(Δ + sqrt(n)) work, where a unit is about one lattice point. The primes
/// whose squares it removes come from a smaller sieve of the same kind.
///
/// ```
/// use primeroll_atkin::{AtkinSieve, SegmentSieve};
///
/// let mut sieve = AtkinSieve::default().with_memory_limit(1 << 20);
/// assert_eq!(sieve.count(1_000_000_000..1_001_000_000), 48_155);
/// assert!(sieve.lattice_points() < 250_000);
/// ```
#[derive(Clone)]
pub struct AtkinSieve {
    wheel: Wheel,
    memory_limit: u64,
    simd: Simd,
    store: PrimeStore,
    /// What fills the store, made at first need. Its own is as deep as the root of this one, so the nesting ends.
    finder: Option<Box<Self>>,
    /// The bit of each byte that is being sieved, as a plane of its own.
    bit: usize,
    plane: Plane,
    plane_lines: Buffer<CacheLine>,
    unwoven: Range<usize>,
    stage: Stage,
    points: Box<Points>,
    squares: Box<Squares>,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    GrowPrimes,
    Clear,
    Points { form: usize },
    Weave,
    FinishWeave,
    Squares,
    Done,
}

impl Default for AtkinSieve {
    /// The fastest wheel, and a memory limit of 64 MiB.
    fn default() -> Self {
        Self {
            wheel: Wheel::default(),
            memory_limit: 64 << 20,
            simd: Simd::best(),
            store: PrimeStore::default(),
            finder: None,
            bit: 0,
            plane: Plane::default(),
            plane_lines: Buffer::default(),
            unwoven: 0..0,
            stage: Stage::Done,
            points: Box::default(),
            squares: Box::default(),
        }
    }
}

impl AtkinSieve {
    /// Uses another wheel. A segment that was begun must be begun again.
    #[must_use]
    pub fn with_wheel(self, wheel: Wheel) -> Self {
        Self { wheel, stage: Stage::Done, ..self }
    }

    /// Lets segments grow only until one, with the plane that is being sieved, takes `bytes`.
    ///
    /// A segment is never less than one byte, and the sieving primes take another sqrt(n) / 30.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// How many lattice points it has visited in all the segments that it was given.
    pub fn lattice_points(&self) -> u64 {
        self.points.visited
    }

    /// Sieves with the kernels of one level.
    #[doc(hidden)]
    #[must_use]
    pub fn with_simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// About how many bytes it takes at `height`, when that many `segments` are held.
    #[doc(hidden)]
    pub fn memory(&self, height: u64, segments: u64) -> u64 {
        let segment = self.segment_len(height) / 30;
        Self::least_memory(height) + GROWTH_FACTOR * (segments * segment + segment / 8)
    }

    /// What it takes with the shortest segments that are of use.
    #[doc(hidden)]
    pub fn least_memory(height: u64) -> u64 {
        floor_sqrt(height) / 14 + (2 << 20)
    }

    /// Shortens the segments until it keeps within `bytes`, which is at least [`least_memory`](Self::least_memory).
    #[doc(hidden)]
    #[must_use]
    pub fn within_memory(self, bytes: u64, segments: u64) -> Self {
        // The sieving primes take half at most.
        self.with_memory_limit(bytes / 2 / GROWTH_FACTOR / segments)
    }

    fn step(&mut self, segment: &mut Segment) -> Option<u64> {
        loop {
            let work = match self.stage {
                Stage::GrowPrimes => self.store.grow(|| &mut **self.finder.get_or_insert_default()),
                Stage::Clear => self.clear_page(),
                Stage::Points { form } => {
                    let bytes = bytemuck::cast_slice_mut(&mut self.plane_lines);
                    self.points.step(self.simd, &self.wheel.table()[self.bit][form], self.plane, bytes)
                }
                Stage::Weave => segment.weave_page(
                    self.simd,
                    bytemuck::cast_slice(&self.plane_lines),
                    0,
                    self.bit,
                    &mut self.unwoven,
                ),
                Stage::FinishWeave => segment.finish_page(self.simd, &mut self.unwoven),
                Stage::Squares => self.squares.step(self.simd, &self.store, segment),
                Stage::Done => return None,
            };
            if work.is_some() {
                return work;
            }
            self.points.restart();
            self.stage = match self.stage {
                Stage::GrowPrimes => self.begin_plane(segment, 0),
                Stage::Clear => Stage::Points { form: 0 },
                Stage::Points { form } if form + 1 < self.wheel.table()[self.bit].len() => {
                    Stage::Points { form: form + 1 }
                }
                Stage::Points { .. } => Stage::Weave,
                Stage::Weave => self.begin_plane(segment, self.bit + 1),
                Stage::FinishWeave => self.begin_squares(segment),
                Stage::Squares | Stage::Done => Stage::Done,
            };
        }
    }

    /// Takes up the first plane from `from_bit` on, if one is left.
    fn begin_plane(&mut self, segment: &Segment, from_bit: usize) -> Stage {
        if let Some((bit, plane)) = (from_bit..8).find_map(|bit| Some((bit, plane_of(segment, bit)?))) {
            self.bit = bit;
            self.plane = plane;
            self.unwoven = 0..plane.bits;
            self.plane_lines.restart(plane.bits.div_ceil(8 * size_of::<CacheLine>()));
            return Stage::Clear;
        }
        self.unwoven = 0..segment.bytes().len();
        Stage::FinishWeave
    }

    fn begin_squares(&mut self, segment: &mut Segment) -> Stage {
        // The wheel's own primes lie in none of its classes.
        for prime in [7, 11].into_iter().filter(|&prime| self.wheel.modulus().is_multiple_of(prime)) {
            segment.insert(prime);
        }
        *self.squares = Squares::default();
        Stage::Squares
    }

    fn clear_page(&mut self) -> Option<u64> {
        let missing = self.plane.bits.div_ceil(8 * size_of::<CacheLine>()) - self.plane_lines.len();
        self.plane_lines
            .extend(core::iter::repeat_n(CacheLine::ZERO, missing.min(PAGE_BYTES / size_of::<CacheLine>())));
        (missing > 0).then_some(NEW_PAGE_WORK)
    }
}

/// The plane for one bit of the segment's bytes, unless the segment has no integer in it.
fn plane_of(segment: &Segment, bit: usize) -> Option<Plane> {
    let first = segment.start_of(0).checked_add(Layout::THIRTY.residues[bit])?;
    let bits = segment.last().checked_sub(first)? / 30 + 1;
    (bits > 1 || first >= segment.first()).then_some(Plane { first, bits: bits as usize })
}

impl SegmentSieve for AtkinSieve {
    fn segment_len(&self, first: u64) -> u64 {
        // A larger wheel has more lines by about its modulus. Whole grains keep the length the same for long runs.
        let wanted = LEN_PER_ROOT * floor_sqrt(first).max(1) * (self.wheel.modulus() / 60);
        let len = wanted.next_multiple_of(GRAIN);
        len.min((self.memory_limit / 9).saturating_mul(8 * 30)).clamp(30, Segment::MAX_LEN)
    }

    fn begin(&mut self, segment: &mut Segment) -> u64 {
        segment.reset(segment.span());
        self.stage = Stage::GrowPrimes;
        // A long segment is likely to be followed by more, and hardly notices a few more primes.
        let root = floor_sqrt(segment.last());
        let depth = if segment.span().len() > 1 << 20 { stock_depth(root) } else { root };
        let store_work = match self.store.request(depth) {
            0 => 0,
            integers => STORE_START_WORK + STORE_ROOT_WORK * floor_sqrt(depth) + STORE_INTEGER_WORK * integers,
        };
        let clearing = segment.turns().div_ceil(8 * PAGE_BYTES) as u64 * NEW_PAGE_WORK;
        let plane_work = |(bit, forms): (usize, &Vec<_>)| {
            let plane = plane_of(segment, bit)?;
            Some(forms.iter().map(|classes| plane.work_bound(classes)).sum::<u64>() + clearing)
        };
        let planes: u64 = self.wheel.table().iter().enumerate().filter_map(plane_work).sum();
        store_work + planes + segment.weave_bound() + Squares::work_bound(segment.span())
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        Advance::by_steps(budget, |_| self.step(segment))
    }
}

impl core::fmt::Debug for AtkinSieve {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("AtkinSieve")
            .field("wheel", &self.wheel)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
