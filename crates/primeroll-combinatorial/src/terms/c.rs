//! C: the sum of -mu(m) f(pm) (F(x/pm) - F(p - 1) + 1) over the easy leaves, which are those with m > x/p^3.
//!
//! Let t be x/p, and r its root. The primes m above r share few values of F(t/m). Counting the same pairs of primes
//! the other way turns their sum into F(y) F(t/y) - F(r)^2 and a sum over t/y < q <= r. Those q are mostly multipliers
//! already, so they only count twice.

use alloc::vec::Vec;
use core::ops::Range;

use super::easy::{Run, add_runs};
use crate::tables::Tables;
use crate::total::RunningProduct;
use crate::weights::{EasyLeaves, Leaves, Weight};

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

    /// Adds the leaves whose quotients are in `window`, with F(x/pm) for their value. Returns the rest of the value of
    /// those with composite multipliers. For the others that is in [`outside_windows`].
    pub(crate) fn add_leaves<W: Weight>(&self, weight: &W, tables: &Tables, window: &mut W::Easy) -> W::Total {
        let low = window.span().start;
        // The quotients of p lie below x/p^2, and below p^2 or y.
        let least = if low < tables.parameters.y() { 0 } else { low.isqrt() };
        let bounds = [least, tables.parameters.x_over(low.into()).isqrt()];
        let [start, end] = bounds.map(|bound| self.runs.partition_point(|run| u64::from(run.prime) <= bound));
        tables.tuning.simd.run(
            #[inline(always)]
            || {
                add_runs(&self.runs[start.min(end)..end], tables, window);
                let mut rest = weight.zero();
                // An easy quotient is below p^2, and with a composite multiplier that is below z.
                if low < tables.parameters.z() {
                    for &(index, floor) in self.with_composites.iter().take_while(|_| !tables.stop.is_due()) {
                        add_composite_leaves(weight, tables, index, floor, window, &mut rest);
                    }
                }
                rest
            },
        )
    }
}

#[inline(always)]
fn add_composite_leaves<W: Weight>(
    weight: &W,
    tables: &Tables,
    index: usize,
    floor: u64,
    window: &mut W::Easy,
    rest: &mut W::Total,
) {
    let (prime, z, span) = (tables.primes.get(index), tables.parameters.z(), window.span());
    let dividend = tables.dividend(prime);
    let (floor, top) = (dividend.over(span.end, z).max(floor), dividend.over(span.start, z));
    if floor >= top {
        return;
    }
    let mut batch = [0; _];
    for (mut multipliers, factor) in tables.composites.of(index, top).into_iter().zip([-1, 1]) {
        multipliers.take_above(
            floor,
            &mut batch,
            #[inline(always)]
            |multipliers| {
                window.add(Leaves { prime, dividend, multipliers, first_index: None, factor });
                let uses = weight.of(prime) * weight.of_all(multipliers);
                let value = uses * (weight.of(1) - weight.of_primes_before(index));
                *rest += if factor < 0 { -value } else { value };
            },
        );
    }
}

/// The part of the prime multipliers' sum that needs F only up to y, for the primes p with these `indices`.
pub(crate) fn outside_windows<W: Weight>(weight: &W, tables: &Tables, indices: Range<usize>) -> W::Total {
    let (y, levels) = (tables.parameters.y(), tables.levels());
    let all = weight.of_primes_to(y);
    let [mut constant, mut corner, mut square] = core::array::from_fn(|_| RunningProduct::new(weight.zero()));
    let mut sum = weight.zero();
    for index in (indices.start.max(levels.start)..indices.end.min(levels.end)).take_while(|_| !tables.stop.is_due()) {
        let prime = tables.primes.get(index);
        let Bounds { floor, reflection } = Bounds::new(tables, prime);
        let multipliers = all.clone() - weight.of_primes_to(floor.min(y));
        let mut value = constant.of(multipliers, weight.of(1) - weight.of_primes_before(index));
        if let Some((low, root)) = reflection {
            let root = weight.of_primes_to(root);
            value += corner.of(all.clone(), weight.of_primes_to(low)) - square.of(root.clone(), root);
        }
        sum += weight.of(prime) * value;
    }
    sum
}
