//! What A and C share: both look up quotients below the root of x in a table of F, which passes by in windows.

use core::ops::Range;

use crate::prime_bytes::{for_each_chunk, off_wheel};
use crate::subtotal::{Carry, Subtotal};
use crate::tables::Tables;
use crate::tuning::PRIMES_PER_POLL;
use crate::weights::{EasyLeaves, Leaves, Weight};

/// The sum of f(p) f(q) F(x/pq) for one prime p, over a run of primes q whose upper part counts twice.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) prime: u32,
    /// Indices of q, ascending.
    start: u32,
    doubled: u32,
    end: u32,
}

impl Run {
    /// For the q above `floor` and up to `top`, of which those above `doubled` count twice.
    pub(super) fn new(tables: &Tables, prime: u64, floor: u64, doubled: u64, top: u64) -> Self {
        let [start, doubled, end] = [floor, doubled.max(floor), top].map(|n| tables.primes.pi(n.min(top)) as u32);
        Self { prime: prime as u32, start, doubled, end }
    }

    /// Adds those of its leaves whose quotients are in `window`.
    #[inline(always)]
    fn add_leaves(&self, tables: &Tables, window: &mut impl EasyLeaves) {
        let (primes, y, span) = (&tables.primes, tables.parameters.y(), window.span());
        let prime = self.prime.into();
        let dividend = tables.dividend(prime);
        let start = primes.pi(dividend.over(span.end, y)).max(self.start as usize);
        let end = primes.pi(dividend.over(span.start, y)).min(self.end as usize);
        if start >= end {
            return;
        }
        let doubled = (self.doubled as usize).clamp(start, end);
        let (once, twice) = primes.all()[start..end].split_at(doubled - start);
        if !once.is_empty() {
            window.add(Leaves { prime, dividend, multipliers: once, first_index: Some(start), factor: 1 });
        }
        if !twice.is_empty() {
            window.add(Leaves { prime, dividend, multipliers: twice, first_index: Some(doubled), factor: 2 });
        }
    }
}

/// Adds the leaves of all `runs` whose quotients are in `window`.
#[inline(always)]
pub(super) fn add_runs(runs: &[Run], tables: &Tables, window: &mut impl EasyLeaves) {
    for runs in runs.chunks(PRIMES_PER_POLL).take_while(|_| !tables.stop.is_due()) {
        for run in runs {
            run.add_leaves(tables, window);
        }
    }
}

/// Adds up the leaves that `add_leaves` puts in each window of `interval`, and what it returns. It has a carry for F.
pub(crate) fn subtotal<W: Weight>(
    weight: &W,
    tables: &Tables,
    interval: Range<u64>,
    add_leaves: impl Fn(&mut W::Easy) -> W::Total,
) -> Subtotal<W::Total> {
    let off_wheel = weight.of_all(off_wheel(&interval));
    let (mut window, mut rest) = (weight.easy_leaves(), weight.zero());
    for_each_chunk(interval, window.bytes(), &tables.stop, |low, bytes| {
        window.open(low, bytes);
        rest += add_leaves(&mut window);
        window.close();
    });
    let [value, sieved, uses] = window.finish();
    let value = value + rest + off_wheel.clone() * uses.clone();
    Subtotal { value, carries: [Carry { total: sieved + off_wheel, uses }].into() }
}
