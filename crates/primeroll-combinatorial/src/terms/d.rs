//! D: the sum of -mu(m) f(pm) phi(x/pm, b - 1) over the hard leaves, which are those with m <= x/p^3.
//!
//! A sieve runs up to x/z. In each segment the primes take turns: one weighs its leaves there, and is then crossed off.

use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::Dividend;

use crate::subtotal::Subtotal;
use crate::tables::{MultiplierBuffer, Multipliers, Tables};
use crate::tuning::PRIMES_PER_POLL;
use crate::weights::{HardLeaves, Leaves, Weight};

/// One prime, and how far its leaves have come. Quotients rise, so multipliers fall.
struct Level<'a> {
    prime: u64,
    dividend: Dividend,
    /// All multipliers lie above this.
    floor: u64,
    /// The primes that are left lie before this index.
    primes_end: usize,
    composites: [Multipliers<'a>; 2],
}

impl<'a> Level<'a> {
    /// For the prime with that `index`, and an interval that starts at `low`.
    fn new(tables: &'a Tables, index: usize, low: u64) -> Self {
        let (parameters, prime) = (&tables.parameters, tables.primes.get(index));
        let dividend = tables.dividend(prime);
        let top = dividend.over(low.max(prime * prime), parameters.z());
        Self {
            prime,
            dividend,
            floor: prime.max(parameters.z() / prime),
            primes_end: tables.primes.pi(top.min(parameters.y())),
            composites: tables.composites.of(index, top),
        }
    }

    /// Adds its leaves in the segment of `sieve`, which ends before `high`. Its own index there is `level`.
    #[inline(always)]
    fn add_leaves(
        &mut self,
        tables: &Tables,
        sieve: &mut impl HardLeaves,
        level: usize,
        high: u64,
        batch: &mut MultiplierBuffer,
    ) {
        let Self { prime, dividend, .. } = *self;
        let floor = dividend.over(high, tables.parameters.z()).max(self.floor);

        let start = tables.primes.pi(floor.min(tables.parameters.y()));
        if start < self.primes_end {
            let multipliers = &tables.primes.all()[start..self.primes_end];
            sieve.add(level, Leaves { prime, dividend, multipliers, first_index: Some(start), factor: 1 });
            self.primes_end = start;
        }
        for (multipliers, factor) in self.composites.iter_mut().zip([-1, 1]) {
            multipliers.take_above(
                floor,
                batch,
                #[inline(always)]
                |multipliers| sieve.add(level, Leaves { prime, dividend, multipliers, first_index: None, factor }),
            );
        }
    }
}

/// The leaves whose quotients are in `interval`, with the carries that the weight's [`HardLeaves`] needs.
pub(crate) fn subtotal<W: Weight>(weight: &W, tables: &Tables, interval: Range<u64>) -> Subtotal<W::Total> {
    if interval.is_empty() {
        return weight.zero().into();
    }
    let Tables { parameters, primes, tuning, .. } = tables;
    let first = tables.levels().start;
    let x_star = parameters.x_star();
    // A multiplier is above its prime, so the quotients of p lie below x/p^2.
    let levels_at = |low: u64| primes.pi(parameters.x_over(low.into()).isqrt().min(x_star)).saturating_sub(first);
    let mut levels: Vec<_> =
        (0..levels_at(interval.start)).map(|level| Level::new(tables, first + level, interval.start)).collect();

    let Some(mut sieve) = weight.hard_leaves(levels.len(), interval.start) else { return weight.zero().into() };
    let mut batch = [0; _];
    let mut low = interval.start;
    while low < interval.end {
        let high = sieve.begin(low, interval.end);
        for (index, level) in levels[..levels_at(low)].iter_mut().enumerate() {
            if index % PRIMES_PER_POLL == 0 && tables.stop.is_due() {
                return weight.zero().into();
            }
            tuning.simd.run(
                #[inline(always)]
                || level.add_leaves(tables, &mut sieve, index, high, &mut batch),
            );
            sieve.cross(index);
        }
        low = high;
    }
    sieve.finish()
}
