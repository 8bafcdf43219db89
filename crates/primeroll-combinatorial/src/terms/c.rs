//! C: the sum of -mu(m) f(pm) (F(x/pm) - F(p - 1) + 1) over the easy leaves, which are those with m > x/p^3.
//!
//! Let t be x/p, and r its root. The primes m above r share few values of F(t/m). Counting the same pairs of primes
//! the other way turns their sum into F(y) F(t/y) - F(r)^2 and a sum over t/y < q <= r. Those q are mostly multipliers
//! already, so they only count twice.

use alloc::vec::Vec;
use core::ops::Range;

use super::easy::{Leaves, Run, leaves_of_runs};
use crate::sieve::Window;
use crate::tables::Tables;
use crate::weight::{Total, Weight, total};

/// The bounds on the easy multipliers of one prime.
struct Bounds {
    /// They all lie above this.
    floor: u64,
    /// t/y and r, if the primes above r are counted the other way.
    reflection: Option<(u64, u64)>,
}

impl Bounds {
    fn new(tables: &Tables, prime: u64) -> Self {
        let parameters = &tables.parameters;
        let floor = parameters.x_over(u128::from(prime).pow(3)).max(parameters.z() / prime).max(prime);
        let root = (parameters.x() / u128::from(prime)).isqrt() as u64;
        let is_reflected = floor <= root && root < parameters.y();
        Self { floor, reflection: is_reflected.then(|| (parameters.x_over((prime * parameters.y()).into()), root)) }
    }
}

/// The primes that have easy leaves.
#[derive(Debug)]
pub(crate) struct C {
    /// The prime multipliers of each.
    runs: Vec<Run>,
    /// The index of each that has composite multipliers, and the number that those lie above.
    with_composites: Vec<(usize, u64)>,
}

impl C {
    pub(crate) fn new(tables: &Tables) -> Self {
        let (y, z) = (tables.parameters.y(), tables.parameters.z());
        let (mut runs, mut with_composites) = (Vec::new(), Vec::new());
        for index in tables.levels() {
            let prime = tables.primes.get(index);
            let Bounds { floor, reflection } = Bounds::new(tables, prime);
            match reflection {
                Some((low, root)) => runs.push(Run::new(tables, prime, floor.min(low), floor.max(low), root)),
                None if floor < y => runs.push(Run::new(tables, prime, floor, y, y)),
                None => {}
            }
            if floor < z && prime * prime < z {
                with_composites.push((index, floor));
            }
        }
        Self { runs, with_composites }
    }

    /// The leaves whose quotients are in `window`, but for [`outside_windows`].
    pub(crate) fn leaves<W: Weight>(&self, tables: &Tables, window: &mut Window<W>) -> Leaves {
        // The quotients of p lie below x/p^2, and below p^2 or y.
        let least = if window.low < tables.parameters.y() { 0 } else { window.low.isqrt() };
        let bounds = [least, tables.parameters.x_over(window.low.into()).isqrt()];
        let [start, end] = bounds.map(|bound| self.runs.partition_point(|run| u64::from(run.prime) <= bound));
        tables.tuning.simd.run(
            #[inline(always)]
            || {
                let mut sum = leaves_of_runs(&self.runs[start.min(end)..end], tables, window);
                // An easy quotient is below p^2, and with a composite multiplier that is below z.
                if window.low < tables.parameters.z() {
                    for &(index, floor) in self.with_composites.iter().take_while(|_| !tables.stop.is_due()) {
                        sum += composite_leaves(tables, index, floor, window);
                    }
                }
                sum
            },
        )
    }
}

#[inline(always)]
fn composite_leaves<W: Weight>(tables: &Tables, index: usize, floor: u64, window: &mut Window<W>) -> Leaves {
    let (prime, z) = (tables.primes.get(index), tables.parameters.z());
    let dividend = tables.dividend(prime);
    let (floor, top) = (dividend.over(window.high, z).max(floor), dividend.over(window.low, z));
    let mut sum = Leaves::default();
    if floor >= top {
        return sum;
    }
    let mut batch = [0; _];
    let weight = total(W::of(prime));
    for (mut multipliers, signed_weight) in tables.composites.of(index, top).into_iter().zip([-weight, weight]) {
        multipliers.take_above(
            floor,
            &mut batch,
            #[inline(always)]
            |multipliers| {
                let uses = signed_weight * W::of_all(multipliers);
                let value = signed_weight * window.weigh_leaves(dividend, multipliers);
                sum += Leaves { value: value + uses * (total(1) - tables.primes.weight_before(index)), uses };
            },
        );
    }
    sum
}

/// The part of the prime multipliers' sum that needs F only up to y, for the primes p with these `indices`.
pub(crate) fn outside_windows<W: Weight>(tables: &Tables, indices: Range<usize>) -> Total {
    let (primes, y, levels) = (&tables.primes, tables.parameters.y(), tables.levels());
    let mut sum = total(0);
    for index in indices.start.max(levels.start)..indices.end.min(levels.end) {
        let prime = primes.get(index);
        let Bounds { floor, reflection } = Bounds::new(tables, prime);
        let multipliers = primes.weight_to(y) - primes.weight_to(floor.min(y));
        let mut value = multipliers * (total(1) - primes.weight_before(index));
        if let Some((low, root)) = reflection {
            value += primes.weight_to(y) * primes.weight_to(low) - primes.weight_to(root) * primes.weight_to(root);
        }
        sum += total(W::of(prime)) * value;
    }
    sum
}
