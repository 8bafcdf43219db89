//! D: the sum of -mu(m) f(pm) phi(x/pm, b - 1) over the hard leaves, which are those with m <= x/p^3.
//!
//! A sieve runs up to x/z. In each segment the primes take turns: one weighs its leaves there, and is then crossed off.

use alloc::vec::Vec;
use core::ops::Range;

use crate::quotient::Dividend;
use crate::sieve::{CountingSieve, Multiples, Pattern};
use crate::tables::{MultiplierBuffer, Multipliers, Tables};
use crate::tally::{Carry, Tally};
use crate::tuning::PRIMES_PER_POLL;
use crate::weight::{Total, Weight, total};

/// One prime, and how far its leaves have come. Quotients rise, so multipliers fall.
struct Level<'a> {
    multiples: Multiples,
    dividend: Dividend,
    /// All multipliers lie above this.
    floor: u64,
    /// The primes that are left lie before this index.
    primes_end: usize,
    composites: [Multipliers<'a>; 2],
    /// The weight of what the smaller primes leave, from the start of the interval up to the segment.
    below: Total,
    uses: Total,
}

impl<'a> Level<'a> {
    /// For the prime with that `index`, and an interval that starts at `low`.
    fn new(tables: &'a Tables, index: usize, low: u64) -> Self {
        let (parameters, prime) = (&tables.parameters, tables.primes.get(index));
        let dividend = tables.dividend(prime);
        let top = dividend.over(low.max(prime * prime), parameters.z());
        Self {
            multiples: Multiples::new(prime as u32, low),
            dividend,
            floor: prime.max(parameters.z() / prime),
            primes_end: tables.primes.pi(top.min(parameters.y())),
            composites: tables.composites.of(index, top),
            below: total(0),
            uses: total(0),
        }
    }

    /// The sum of its leaves in the segment of `sieve`, which ends before `high`.
    #[inline(always)]
    fn leaves<W: Weight>(
        &mut self,
        tables: &Tables,
        sieve: &mut CountingSieve<W>,
        high: u64,
        batch: &mut MultiplierBuffer,
    ) -> Total {
        let (primes, prime) = (&tables.primes, u64::from(self.multiples.prime()));
        let floor = self.dividend.over(high, tables.parameters.z()).max(self.floor);
        let (mut value, mut uses) = (total(0), total(0));

        let start = primes.pi(floor.min(tables.parameters.y()));
        if start < self.primes_end {
            value = sieve.weigh_leaves(self.dividend, &primes.all()[start..self.primes_end]);
            uses = primes.weight_before(self.primes_end) - primes.weight_before(start);
            self.primes_end = start;
        }
        for (multipliers, sign) in self.composites.iter_mut().zip([-total(1), total(1)]) {
            multipliers.take_above(
                floor,
                batch,
                #[inline(always)]
                |multipliers| {
                    value += sign * sieve.weigh_leaves(self.dividend, multipliers);
                    uses += sign * W::of_all(multipliers);
                },
            );
        }
        let weight = total(W::of(prime));
        self.uses += weight * uses;
        weight * (value + uses * self.below)
    }
}

/// The leaves whose quotients are in `interval`. The tally has a carry for each prime that has leaves there or later.
pub(crate) fn tally<W: Weight>(tables: &Tables, interval: Range<u64>) -> Tally {
    if interval.is_empty() {
        return Tally::default();
    }
    let Tables { parameters, primes, tuning, .. } = tables;
    let first = tables.levels().start;
    let x_star = parameters.x_star();
    // A multiplier is above its prime, so the quotients of p lie below x/p^2.
    let levels_at = |low: u64| primes.pi(parameters.x_over(low.into()).isqrt().min(x_star)).saturating_sub(first);
    let level_primes = &primes.all()[first..][..levels_at(interval.start)];
    let mut levels: Vec<_> =
        (0..level_primes.len()).map(|level| Level::new(tables, first + level, interval.start)).collect();

    let presieve: Vec<_> = primes.all()[3..first].iter().map(|&prime| Pattern::new(prime)).collect();
    let pattern_max = tuning.pattern_max(W::IS_SUM);
    let patterns: Vec<_> = level_primes.iter().copied().take_while(|&p| p <= pattern_max).map(Pattern::new).collect();

    let mut sieve = CountingSieve::<W>::new();
    let mut batch = [0; _];
    let mut value = total(0);
    let mut low = interval.start;
    while low < interval.end {
        let high = interval.end.min(low + 30 * tuning.segment_bytes as u64);
        let levels = &mut levels[..levels_at(low)];
        tuning.simd.run(
            #[inline(always)]
            || sieve.begin(low, high, &presieve),
        );
        for (index, level) in levels.iter_mut().enumerate() {
            if index % PRIMES_PER_POLL == 0 && tables.stop.is_due() {
                return Tally::default();
            }
            value += tuning.simd.run(
                #[inline(always)]
                || level.leaves(tables, &mut sieve, high, &mut batch),
            );
            level.below += total(sieve.weight());
            match patterns.get(index) {
                Some(pattern) => tuning.simd.run(
                    #[inline(always)]
                    || sieve.cross_pattern(pattern),
                ),
                None => tuning.simd.run(
                    #[inline(always)]
                    || sieve.cross(&mut level.multiples),
                ),
            }
        }
        low = high;
    }
    let carries = levels.iter().map(|level| Carry { total: level.below.0, uses: level.uses.0 }).collect();
    Tally { value: value.0, carries }
}
