//! The weights that are numbers. A leaf looks up the one number that it needs.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use primeroll_core::internal::Simd;

use super::phi_table::PhiTable;
use super::weight::{EasyLeaves, HardLeaves, Leaves, PrimePairs, Weight};
use crate::sieve::{CountingSieve, Multiples, Pattern, Scalar, Window, WordTotals};
use crate::subtotal::{Carry, Subtotal};
use crate::tables::Tables;
use crate::total::{Number, number, signed};
use crate::tuning::MAX_SEGMENT_BYTES;

/// The weight `S`.
pub(crate) struct Scalars<'a, S> {
    tables: &'a Tables,
    phi: &'a PhiTable,
    scalar: PhantomData<S>,
}

impl<'a, S> Scalars<'a, S> {
    pub(crate) fn new(tables: &'a Tables, phi: &'a PhiTable) -> Self {
        Self { tables, phi, scalar: PhantomData }
    }
}

impl<'a, S: Scalar> Weight for Scalars<'a, S> {
    type Total = Number;
    type Easy = Easy<'a, S>;
    type Pairs = Pairs<S>;
    type Hard = Hard<'a, S>;

    fn zero(&self) -> Number {
        number(0)
    }

    fn of(&self, n: u64) -> Number {
        number(S::of(n))
    }

    #[inline(always)]
    fn of_all(&self, integers: &[u32]) -> Number {
        S::of_all(integers)
    }

    fn of_primes_before(&self, index: usize) -> Number {
        self.tables.primes.weight_before(index)
    }

    fn of_primes_to(&self, n: u64) -> Number {
        self.of_primes_before(self.tables.primes.pi(n))
    }

    fn phi(&self, t: u128) -> Number {
        self.phi.phi::<S>(t)
    }

    fn easy_leaves(&self) -> Self::Easy {
        let zero = number(0);
        Easy { tables: self.tables, window: Window::new(), weight: 0, below: zero, sum: [zero; 2], open_sum: [zero; 2] }
    }

    fn prime_pairs(&self) -> Self::Pairs {
        Pairs {
            simd: self.tables.tuning.simd,
            word_totals: WordTotals::new(),
            low: 0,
            weight: 0,
            value: number(0),
            below: number(0),
            excess: number(0),
        }
    }

    fn hard_leaves(&self, levels: usize, low: u64) -> Option<Self::Hard> {
        let tables = self.tables;
        let (first_primes, later_primes) = tables.primes.all().split_at(tables.levels().start);
        let level_primes = later_primes[..levels].iter().copied();
        let pattern_max = tables.tuning.pattern_max(S::IS_SUM);
        let level = |prime| Level { multiples: Multiples::new(prime, low), below: number(0), uses: number(0) };
        Some(Hard {
            tables,
            sieve: CountingSieve::new(tables.tuning.simd),
            presieve: first_primes[3..].iter().copied().map(Pattern::new).collect(),
            patterns: level_primes.clone().take_while(|&prime| prime <= pattern_max).map(Pattern::new).collect(),
            levels: level_primes.map(level).collect(),
            value: number(0),
        })
    }
}

/// What `leaves` add, given the `sum` of each multiplier's weight times that up to its quotient. And what that gains for
/// each unit that lies below them all.
#[inline(always)]
fn value_and_uses<S: Scalar>(tables: &Tables, leaves: Leaves<'_>, sum: Number) -> [Number; 2] {
    let (primes, len) = (&tables.primes, leaves.multipliers.len());
    let uses = match leaves.first_index {
        Some(first) if S::IS_SUM => primes.weight_before(first + len) - primes.weight_before(first),
        _ => S::of_all(leaves.multipliers),
    };
    let weight = signed(leaves.factor.into()) * number(S::of(leaves.prime));
    [weight * sum, weight * uses]
}

/// The leaves of A and C.
pub(crate) struct Easy<'a, S: Scalar> {
    tables: &'a Tables,
    window: Window<S>,
    /// The weight of the primes of the open window, and of those before it.
    weight: u64,
    below: Number,
    /// The value and the uses of the leaves of the closed windows.
    sum: [Number; 2],
    /// The value and the uses of the leaves of the open window, if F were zero at its start.
    open_sum: [Number; 2],
}

impl<S: Scalar> EasyLeaves for Easy<'_, S> {
    type Total = Number;

    fn bytes(&self) -> usize {
        self.tables.tuning.window_bytes
    }

    fn open(&mut self, low: u64, bytes: &[u8]) {
        self.weight = self.tables.tuning.simd.run(
            #[inline(always)]
            || self.window.fill(low, bytes),
        );
    }

    #[inline(always)]
    fn span(&self) -> Range<u64> {
        self.window.low..self.window.high
    }

    #[inline(always)]
    fn add(&mut self, leaves: Leaves<'_>) {
        let sum = self.window.weigh_leaves(leaves.dividend, leaves.multipliers);
        let [value, uses] = value_and_uses::<S>(self.tables, leaves, sum);
        self.open_sum[0] += value;
        self.open_sum[1] += uses;
    }

    fn close(&mut self) {
        let [value, uses] = core::mem::take(&mut self.open_sum);
        self.sum[0] += value + uses * self.below;
        self.sum[1] += uses;
        self.below += number(self.weight);
    }

    fn finish(self) -> [Number; 3] {
        [self.sum[0], self.below, self.sum[1]]
    }
}

/// The pairs of primes of B.
pub(crate) struct Pairs<S: Scalar> {
    simd: Simd,
    word_totals: WordTotals<S>,
    /// The start of the open chunk, and the weight of its primes.
    low: u64,
    weight: u64,
    value: Number,
    /// The weight of the primes of the closed chunks, and how much more the p so far weigh.
    below: Number,
    excess: Number,
}

impl<S: Scalar> PrimePairs for Pairs<S> {
    type Total = Number;
    const CHUNK_BYTES: usize = MAX_SEGMENT_BYTES;

    #[inline(always)]
    fn open(&mut self, low: u64, bytes: &[u8]) {
        self.low = low;
        self.weight = S::unpack(self.word_totals.fill(self.simd, bytes.as_chunks().0), low);
    }

    #[inline(always)]
    fn add(&mut self, bytes: &[u8], prime: u64, offset: u32) {
        let within = S::unpack(self.word_totals.through(bytes.as_chunks().0, offset), self.low);
        self.value += number(S::of(prime)) * (self.excess - number(within));
        self.excess += number(S::of(prime));
    }

    #[inline(always)]
    fn close(&mut self) {
        self.below += number(self.weight);
        self.excess -= number(self.weight);
    }

    fn finish(self) -> [Number; 3] {
        [self.value, self.below, self.below + self.excess]
    }
}

/// The leaves of D. They have a carry for each level.
pub(crate) struct Hard<'a, S: Scalar> {
    tables: &'a Tables,
    sieve: CountingSieve<S>,
    /// Those of the first k primes that are not in the wheel, and those of the lowest levels.
    presieve: Vec<Pattern>,
    patterns: Vec<Pattern>,
    levels: Vec<Level>,
    value: Number,
}

struct Level {
    multiples: Multiples,
    /// The weight of what the smaller primes leave, from the start of the interval up to the segment.
    below: Number,
    uses: Number,
}

impl<S: Scalar> HardLeaves for Hard<'_, S> {
    type Total = Number;

    fn begin(&mut self, low: u64, end: u64) -> u64 {
        let tuning = &self.tables.tuning;
        let high = end.min(low + 30 * tuning.segment_bytes as u64);
        tuning.simd.run(
            #[inline(always)]
            || self.sieve.begin(low, high, &self.presieve),
        );
        high
    }

    #[inline(always)]
    fn add(&mut self, level: usize, leaves: Leaves<'_>) {
        let sum = self.sieve.weigh_leaves(leaves.dividend, leaves.multipliers);
        let [value, uses] = value_and_uses::<S>(self.tables, leaves, sum);
        let level = &mut self.levels[level];
        self.value += value + uses * level.below;
        level.uses += uses;
    }

    #[inline(always)]
    fn cross(&mut self, level: usize) {
        let (simd, sieve, pattern) = (self.tables.tuning.simd, &mut self.sieve, self.patterns.get(level));
        let level = &mut self.levels[level];
        level.below += number(sieve.weight());
        match pattern {
            Some(pattern) => simd.run(
                #[inline(always)]
                || sieve.cross_pattern(pattern),
            ),
            None => simd.run(
                #[inline(always)]
                || sieve.cross(&mut level.multiples),
            ),
        }
    }

    fn finish(self) -> Subtotal<Number> {
        let carries = self.levels.iter().map(|level| Carry { total: level.below, uses: level.uses }).collect();
        Subtotal { value: self.value, carries }
    }
}
