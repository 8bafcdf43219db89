//! What A and C share: both look up quotients below the root of x in a table of F, which passes by in windows.

use core::ops::{AddAssign, Range};

use crate::sieve::{Window, for_each_chunk, off_wheel_weight};
use crate::tables::Tables;
use crate::tally::{Carry, Tally};
use crate::tuning::PRIMES_PER_POLL;
use crate::weight::{Total, Weight, total};

/// Some leaves of one window.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leaves {
    /// Their sum, if F were zero at the window's start.
    pub(super) value: Total,
    /// What that gains for each unit of F there.
    pub(super) uses: Total,
}

impl AddAssign for Leaves {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.value += other.value;
        self.uses += other.uses;
    }
}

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

    /// Those of its leaves whose quotients are in `window`.
    #[inline(always)]
    fn leaves<W: Weight>(&self, tables: &Tables, window: &mut Window<W>) -> Leaves {
        let (primes, y) = (&tables.primes, tables.parameters.y());
        let dividend = tables.dividend(self.prime.into());
        let start = primes.pi(dividend.over(window.high, y)).max(self.start as usize);
        let end = primes.pi(dividend.over(window.low, y)).min(self.end as usize);
        if start >= end {
            return Leaves::default();
        }
        let doubled = (self.doubled as usize).clamp(start, end);
        let once = window.weigh_leaves(dividend, &primes.all()[start..doubled]);
        let twice = window.weigh_leaves(dividend, &primes.all()[doubled..end]);
        let uses = (primes.weight_before(end) << 1) - primes.weight_before(doubled) - primes.weight_before(start);
        let weight = total(W::of(self.prime.into()));
        Leaves { value: weight * (once + (twice << 1)), uses: weight * uses }
    }
}

/// The leaves of all `runs` whose quotients are in `window`.
#[inline(always)]
pub(super) fn leaves_of_runs<W: Weight>(runs: &[Run], tables: &Tables, window: &mut Window<W>) -> Leaves {
    let mut sum = Leaves::default();
    for runs in runs.chunks(PRIMES_PER_POLL).take_while(|_| !tables.stop.is_due()) {
        for run in runs {
            sum += run.leaves(tables, window);
        }
    }
    sum
}

/// Adds up the `leaves` of each window of `interval`. The tally has one carry, for F.
pub(crate) fn tally<W: Weight>(
    tables: &Tables,
    interval: Range<u64>,
    leaves: impl Fn(&mut Window<W>) -> Leaves,
) -> Tally {
    let mut window = Window::new();
    let mut below = off_wheel_weight::<W>(&interval);
    let mut sum = Leaves::default();
    for_each_chunk(interval, tables.tuning.window_bytes, &tables.stop, |low, bytes| {
        let weight = tables.tuning.simd.run(
            #[inline(always)]
            || window.fill(low, bytes),
        );
        let Leaves { value, uses } = leaves(&mut window);
        sum += Leaves { value: value + uses * below, uses };
        below += total(weight);
    });
    Tally { value: sum.value.0, carries: [Carry { total: below.0, uses: sum.uses.0 }].into() }
}
