//! The sieve, written once for every [`Lane`].
//!
//! | Primes and their powers | Cells at once | Method |
//! | --- | --- | --- |
//! | the smallest | vectors | [`patterns`] |
//! | small | a block, in the L1 cache | [`dense`] |
//! | medium | a window, in the L2 cache | [`dense`] |
//! | large, up to twice a segment's length | a segment, in the L3 cache | [`dense`] |
//! | sparse | a segment | [`buckets`] for primes, and [`powers`] for the rest |
//!
//! A cell meets the tiers in that order, and in each the primes before the powers, as [`Lane`] promises.

mod buckets;
mod dense;
pub(crate) mod lane;
pub(crate) mod memory;
mod patterns;
mod powers;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::TypeId;
use core::ops::Range;

use primeroll_core::Primes;
use primeroll_core::internal::Span;
use primeroll_eratosthenes::{EratosthenesSieve, primes};

use crate::tuning::{DENSE_SEGMENTS, Tuning};
use buckets::Buckets;
use dense::{DenseTier, SPARE_CELLS};
use lane::{Lane, Stretch};
use memory::{chunk_count, primes_between};
use patterns::{Patterns, Shape};
use powers::{RarePower, RarePowers};

/// How many primes one step of a set-up places, which takes some tens of milliseconds.
const PRIMES_PER_STEP: usize = 1 << 20;

/// How many primes are fetched at once.
const BATCH_LEN: usize = 512;

/// A higher power that hits one segment in this many costs as much in a list as in the heap.
const POWER_SEGMENTS: u64 = 32;

const CACHE_LINE_BYTES: usize = 64;

/// A sieve with its lane hidden, so that it is compiled only in this crate.
pub(crate) trait StretchSieve<V>: Send + Sync {
    /// The type of its lane.
    fn lane(&self) -> TypeId;

    /// Moves to the start of `stretch`.
    fn begin(&mut self, stretch: Stretch);

    /// Writes some of the next values of the stretch, and returns their number. It is 0 during the set-up.
    ///
    /// `values` is not empty, and does not reach past the stretch.
    fn advance(&mut self, values: &mut [V]) -> usize;
}

/// What planning needs to know of a lane, and the way to make its sieve.
#[derive(Debug)]
pub struct LaneChoice<V> {
    pub(crate) id: TypeId,
    pub(crate) cell_bytes: usize,
    /// Whether first powers are sieved by.
    pub(crate) has_primes: bool,
    pub(crate) new_sieve: fn(Tuning) -> Box<dyn StretchSieve<V>>,
}

impl<V> LaneChoice<V> {
    pub(crate) fn of<L: Lane<Value = V>>() -> Self {
        Self {
            id: TypeId::of::<L>(),
            cell_bytes: size_of::<L::Cell>(),
            has_primes: L::EXPONENTS.contains(&1),
            new_sieve: |tuning| Box::new(LaneSieve::<L>::new(tuning)),
        }
    }
}

struct LaneSieve<L: Lane> {
    tuning: Tuning,
    stretch: Stretch,
    /// The sieving primes that have not been placed in a tier yet.
    unplaced: Primes<EratosthenesSieve>,
    is_set_up: bool,
    patterns: Patterns<L>,
    small: DenseTier<L>,
    medium: DenseTier<L>,
    large: DenseTier<L>,
    sparse: Buckets,
    rare: RarePowers,
    /// A segment that starts on a cache line, with spare cells around it.
    cells: Vec<L::Cell>,
    /// The sieved cells whose values have not been taken.
    ready: Range<usize>,
    /// How many values of the stretch have been taken.
    taken: u64,
}

/// The distance from `first` up to the next multiple of `step`. `rounded` is `first` as a float.
#[inline(always)]
fn offset_of_multiple(first: u64, rounded: f64, step: u64) -> u64 {
    if !(1 << 16..1 << 52).contains(&step) {
        return (step - first % step) % step;
    }
    // The quotient is below 2^48, and two roundings move it by under 2^-4. So its floor is off by one at most.
    let quotient = (rounded / step as i64 as f64) as i64;
    let step = step as i64;
    let offset = (quotient + 1).wrapping_mul(step).wrapping_sub(first as i64);
    (offset + if offset < 0 { step } else { 0 } - if offset >= step { step } else { 0 }) as u64
}

impl<L: Lane> LaneSieve<L> {
    fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            stretch: Stretch { span: Span { first: 1, last: 1 }, depth: 0, bound: 0 },
            unplaced: primes(0..0),
            is_set_up: false,
            patterns: Patterns::new(Shape::default()),
            small: DenseTier::new(),
            medium: DenseTier::new(),
            large: DenseTier::new(),
            sparse: Buckets::default(),
            rare: RarePowers::default(),
            cells: Vec::new(),
            ready: 0..0,
            taken: 0,
        }
    }

    /// The first tier that takes `step`, or else the last.
    fn dense_tier(&mut self, step: u64) -> &mut DenseTier<L> {
        [&mut self.small, &mut self.medium].into_iter().find(|tier| step <= tier.step_max()).unwrap_or(&mut self.large)
    }

    /// Builds the patterns if the stretch repays that, or if those at hand hold a prime above its depth.
    fn prepare_patterns(&mut self) {
        let (tuning, cell_bytes) = (&self.tuning, size_of::<L::Cell>());
        let shape = Shape {
            prime_max: tuning.pattern_prime_max(cell_bytes).min(self.stretch.depth),
            power_max: tuning.pattern_power_max(cell_bytes),
            period_max: tuning.period_bytes / cell_bytes,
            block_len: tuning.block_bytes / cell_bytes,
        };
        if self.patterns.shape() != shape {
            self.patterns = Patterns::new(Shape::default());
            if self.stretch.span.len() >= tuning.pattern_min_len {
                self.patterns = Patterns::new(shape);
            }
        }
    }

    /// Does one step of the set-up.
    fn place_primes(&mut self) {
        let mut batch = [0; BATCH_LEN];
        let (first, len) = (self.stretch.span.first, self.stretch.span.len());
        let rounded = first as f64;
        for _ in 0..PRIMES_PER_STEP / BATCH_LEN {
            let count = self.unplaced.fill(&mut batch);
            for &prime in &batch[..count] {
                let offset = offset_of_multiple(first, rounded, prime);
                if offset < len {
                    self.place_prime(prime, offset);
                    self.place_powers(prime, rounded);
                }
            }
            if count < BATCH_LEN {
                self.is_set_up = true;
                return;
            }
        }
    }

    #[inline]
    fn place_prime(&mut self, prime: u64, offset: u64) {
        if !L::EXPONENTS.contains(&1) || self.patterns.shape().covers(prime, prime) {
            return;
        }
        if prime > self.large.step_max() {
            self.sparse.file(prime as u32, offset);
        } else {
            self.dense_tier(prime).add_prime(prime as u32, offset as u32);
        }
    }

    /// Places the higher powers of `prime` that have a multiple in the stretch.
    #[inline]
    fn place_powers(&mut self, prime: u64, rounded: f64) {
        let (span, mut step) = (self.stretch.span, prime);
        for exponent in (2..).take_while(|exponent| L::EXPONENTS.contains(exponent)) {
            let Some(next) = step.checked_mul(prime) else { return };
            step = next;
            let offset = offset_of_multiple(span.first, rounded, step);
            if offset >= span.len() {
                return;
            }
            if self.patterns.shape().covers(prime, step) {
                continue;
            }
            if prime > self.large.step_max() || step > POWER_SEGMENTS * self.large.step_max() {
                self.rare.add(RarePower { offset, step, prime: prime as u32, exponent });
            } else {
                self.dense_tier(step).add_power(step as u32, offset as u32, L::power(prime as u32, exponent));
            }
        }
    }

    /// Sieves the segment after the values that have been taken.
    fn sieve_segment(&mut self) {
        let (simd, span) = (self.tuning.simd, self.stretch.span);
        let lead = self.cells.as_ptr().addr().wrapping_neg() % CACHE_LINE_BYTES / size_of::<L::Cell>();
        let cells = &mut self.cells[lead..];
        let len = (span.len() - self.taken).min(self.large.len() as u64) as usize;
        // Each block or window spoils the start of the next, which is laid afterwards.
        for window in (0..len).step_by(self.medium.len()) {
            for block in (window..len.min(window + self.medium.len())).step_by(self.small.len()) {
                let first = span.first + self.taken + block as u64;
                self.patterns.lay(simd, first, &mut cells[block..block + self.small.len()]);
                self.small.cross(simd, &mut cells[block..]);
            }
            self.medium.cross(simd, &mut cells[window..]);
        }
        self.large.cross(simd, cells);
        self.sparse.cross::<L>(simd, cells);
        self.rare.cross::<L>(self.taken, span.len(), &mut cells[..len]);
        self.ready = lead..lead + len;
    }
}

impl<L: Lane> StretchSieve<L::Value> for LaneSieve<L> {
    fn lane(&self) -> TypeId {
        TypeId::of::<L>()
    }

    fn begin(&mut self, stretch: Stretch) {
        let (len, depth, cell_bytes) = (stretch.span.len(), stretch.depth, size_of::<L::Cell>());
        (self.stretch, self.ready, self.taken) = (stretch, 0..0, 0);
        let prime_max = if L::EXPONENTS.contains(&1) { depth } else { 0 };
        let segment_len = self.tuning.segment_len(cell_bytes, len, prime_max);
        let window_len = segment_len.min(self.tuning.window_bytes / cell_bytes);
        let block_len = segment_len.min(self.tuning.block_bytes / cell_bytes);
        let cell_count = CACHE_LINE_BYTES + segment_len + SPARE_CELLS;
        if self.cells.len() < cell_count {
            self.cells = Vec::new();
            self.cells.resize(cell_count, L::EMPTY);
        }
        self.prepare_patterns();

        let mut placed_max = 0;
        for (tier, tier_len, step_max) in [
            (&mut self.small, block_len, block_len / self.tuning.small_hits),
            (&mut self.medium, window_len, window_len),
            (&mut self.large, segment_len, DENSE_SEGMENTS * segment_len),
        ] {
            tier.reset(tier_len, step_max as u64, primes_between(placed_max, prime_max.min(step_max as u64)) as usize);
            placed_max = step_max as u64;
        }
        self.sparse.reset(segment_len, len, prime_max, chunk_count(segment_len, len, prime_max));
        self.rare.clear();

        let sieving = Span::of(L::FIRST_PRIME..=depth);
        self.is_set_up = sieving.is_none();
        if let Some(sieving) = sieving {
            self.unplaced.restart(sieving);
        }
    }

    fn advance(&mut self, values: &mut [L::Value]) -> usize {
        if !self.is_set_up {
            self.place_primes();
            if !self.is_set_up {
                return 0;
            }
        }
        if self.ready.is_empty() {
            self.sieve_segment();
        }
        let len = self.ready.len().min(values.len());
        let (stretch, cells, values) = (self.stretch, &self.cells[self.ready.start..][..len], &mut values[..len]);
        let first = stretch.span.first + self.taken;
        self.tuning.simd.run(
            #[inline(always)]
            move || L::finish(&stretch, first, cells, values),
        );
        self.ready.start += len;
        self.taken += len as u64;
        len
    }
}

#[cfg(test)]
mod tests {
    use primeroll_testkit::{awkward, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn offsets_are_exact_beside_multiples(n in awkward(u64::MAX), step in awkward(u64::MAX), nudge in -2..=2_i64) {
            let step = step.max(1);
            for first in [n, (n / step * step).saturating_add_signed(nudge)] {
                prop_assert_eq!(offset_of_multiple(first, first as f64, step), (step - first % step) % step);
            }
        }
    }
}
