//! D's sieve by classes, which can count the survivors of every lane after each prime.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::Simd;

use super::lanes::{LANES, Lanes, Wheel};
use super::strip::{BLOCK_TURNS, GROUP_BLOCKS, MAX_BLOCKS, Strip, Vector};
use crate::tables::Tables;
use crate::tuning::{BLOCKS_PER_LEAF, MIN_STRIP_BLOCKS, SEGMENT_BLOCKS, class_pattern_max};

/// How one prime is crossed off.
enum Crossing {
    /// It divides the wheel, so its multiples have no bits.
    Needless,
    /// For each strip, the blocks that it leaves from the integer 0. They repeat after as many as the prime.
    Pattern(Vec<Vector>),
    /// For each strip and lane, the segment's first turn with a multiple.
    Hits(Vec<[u32; LANES]>),
}

impl Crossing {
    fn new(lanes: &Lanes, prime: u32, low: u64) -> Self {
        let strips = lanes.residues.len() / LANES;
        if lanes.wheel.is_multiple_of(prime) {
            return Self::Needless;
        } else if prime > class_pattern_max(strips) {
            return Self::Hits(lanes.first_turns(prime, low));
        }
        let mut blocks = vec![Vector([u16::MAX; LANES]); strips * prime as usize];
        for (pattern, first_turns) in blocks.chunks_mut(prime as usize).zip(lanes.first_turns(prime, 0)) {
            for (lane, first) in first_turns.into_iter().enumerate() {
                for turn in (0..BLOCK_TURNS).map(|hit| first + hit * prime) {
                    pattern[(turn / BLOCK_TURNS) as usize].0[lane] &= !(1 << (turn % BLOCK_TURNS));
                }
            }
        }
        Self::Pattern(blocks)
    }
}

/// One segment at a time, and what each level has left below it.
pub(super) struct ClassSieve<'a> {
    lanes: &'a Lanes,
    pub(super) simd: Simd,
    /// The first k primes and then those of the levels, and how each is crossed off.
    primes: &'a [u32],
    crossings: Vec<Crossing>,
    k: usize,
    /// The start of the segment, which is that of a block.
    pub(super) low: u64,
    groups: usize,
    max_groups: usize,
    strips: Vec<Strip>,
    /// For each level and lane, the integers below the segment that the smaller primes leave.
    below: Vec<i64>,
    /// How many leaves have been expected since the bits last changed.
    leaves: usize,
    pub(super) wheel: Wheel,
}

/// Segments start at multiples of this.
pub(super) fn block_span(lanes: &Lanes) -> u64 {
    u64::from(lanes.wheel * BLOCK_TURNS)
}

impl<'a> ClassSieve<'a> {
    /// From `low`, which is the start of a block. `below` has the counts there of each level. `None` if it is stopped.
    pub(super) fn new(lanes: &'a Lanes, tables: &'a Tables, low: u64, below: Vec<i64>) -> Option<Self> {
        let (k, tuning) = (tables.levels().start, &tables.tuning);
        let primes = &tables.primes.all()[..k + below.len() / lanes.residues.len()];
        let mut crossings = Vec::with_capacity(primes.len());
        for &prime in primes {
            crossings.push(tables.stop.unless_due(Crossing::new(lanes, prime, low))?);
        }
        let strips: Vec<_> = lanes.residues.as_chunks().0.iter().copied().map(Strip::new).collect();
        let blocks = (SEGMENT_BLOCKS / strips.len()).clamp(MIN_STRIP_BLOCKS, MAX_BLOCKS);
        let max_groups = blocks.min(tuning.segment_bytes / size_of::<Vector>()).div_ceil(GROUP_BLOCKS);
        let (simd, wheel) = (tuning.simd, Wheel::new(lanes.wheel));
        Some(Self { lanes, simd, primes, crossings, k, low, groups: 0, max_groups, strips, below, leaves: 0, wheel })
    }

    /// Moves to the next segment and crosses off the first k primes. Returns its end, or `end` if that is less.
    pub(super) fn begin(&mut self, end: u64) -> u64 {
        let group_span = block_span(self.lanes) * GROUP_BLOCKS as u64;
        self.low += self.groups as u64 * group_span;
        self.groups = (end - self.low).div_ceil(group_span).min(self.max_groups as u64) as usize;
        self.leaves = 0;
        let block = self.low / block_span(self.lanes);
        self.simd.run(
            #[inline(always)]
            || {
                for (index, strip) in self.strips.iter_mut().enumerate() {
                    strip.fill(self.groups);
                    for (crossing, &prime) in self.crossings[..self.k].iter().zip(self.primes) {
                        if let Crossing::Pattern(blocks) = crossing {
                            let period = prime as usize;
                            strip.apply(&blocks[index * period..][..period], (block % u64::from(prime)) as usize);
                        }
                    }
                    strip.recount();
                }
            },
        );
        end.min(self.low + self.groups as u64 * group_span)
    }

    /// For each lane, the integers below the segment that are left at `level`, which has not been crossed off in it.
    #[inline(always)]
    pub(super) fn below(&self, level: usize) -> &[i64] {
        let width = self.lanes.residues.len();
        &self.below[level * width..][..width]
    }

    /// Crosses off the prime of `level`.
    pub(super) fn cross(&mut self, level: usize) {
        let (prime, width) = (self.primes[self.k + level], self.lanes.residues.len());
        let below = self.below[level * width..][..width].as_chunks_mut::<LANES>().0;
        self.leaves = 0;
        self.simd.run(
            #[inline(always)]
            || {
                for (below, strip) in below.iter_mut().zip(&self.strips) {
                    for (below, survivors) in below.iter_mut().zip(strip.survivors.0) {
                        *below += i64::from(survivors);
                    }
                }
                match &mut self.crossings[self.k + level] {
                    Crossing::Needless => {}
                    Crossing::Pattern(blocks) => {
                        let start = (self.low / block_span(self.lanes) % u64::from(prime)) as usize;
                        for (strip, pattern) in self.strips.iter_mut().zip(blocks.chunks(prime as usize)) {
                            strip.apply(pattern, start);
                            strip.recount();
                        }
                    }
                    Crossing::Hits(first_turns) => {
                        for (strip, first_turns) in self.strips.iter_mut().zip(first_turns) {
                            strip.cross(prime, first_turns);
                        }
                    }
                }
            },
        );
    }

    /// Builds the totals for each block if so many more `leaves` pay for them, and returns whether there are such.
    #[inline(always)]
    pub(super) fn expect_leaves(&mut self, leaves: usize) -> bool {
        let few = self.groups * GROUP_BLOCKS / BLOCKS_PER_LEAF;
        if self.leaves <= few && self.leaves + leaves > few {
            for strip in &mut self.strips {
                strip.total_blocks();
            }
        }
        self.leaves += leaves;
        self.leaves > few
    }

    /// The most survivors that a lane can have.
    #[inline(always)]
    pub(super) fn turns(&self) -> u64 {
        (self.groups * GROUP_BLOCKS) as u64 * u64::from(BLOCK_TURNS)
    }

    #[inline(always)]
    pub(super) fn strips(&self) -> &[Strip] {
        &self.strips
    }
}
