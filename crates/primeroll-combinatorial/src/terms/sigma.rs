//! Sigma: all that needs F only up to y. It is F(y) - 1, and a part for each prime p above x* and up to y.
//!
//! That part is for the leaves of p, whose multipliers are the primes q above p and up to y. Each weighs 1, and where
//! q <= x/p^2 also F(x/pq) - F(p - 1). A has the sum of F(x/pq), folded at the root of x/p, and the corners that
//! the folding leaves are here.

use core::ops::Range;

use crate::tables::Tables;
use crate::total::RunningProduct;
use crate::tuning::PRIMES_PER_POLL;
use crate::weights::Weight;

/// The part for the primes with these `indices`. Index 0 stands for F(y) - 1.
pub(crate) fn sum<W: Weight>(weight: &W, tables: &Tables, indices: Range<usize>) -> W::Total {
    let Tables { parameters, primes, .. } = tables;
    let all = weight.of_primes_to(parameters.y());
    let cube_root = parameters.cube_root();
    let mut products = core::array::from_fn(|_| RunningProduct::new(weight.zero()));
    let mut sum = if indices.contains(&0) { all.clone() - weight.of(1) } else { weight.zero() };
    for index in indices.start.max(tables.levels().end)..indices.end {
        let prime = primes.get(index);
        if (prime <= cube_root || index % PRIMES_PER_POLL == 0) && tables.stop.is_due() {
            break;
        }
        let mut part = all.clone() - weight.of_primes_before(index + 1);
        if prime <= cube_root {
            part += corners(weight, tables, index, &mut products);
        }
        sum += weight.of(prime) * part;
    }
    sum
}

fn corners<W: Weight>(
    weight: &W,
    tables: &Tables,
    index: usize,
    [corner, square, constant]: &mut [RunningProduct<W::Total>; 3],
) -> W::Total {
    let Tables { parameters, primes, .. } = tables;
    let prime = primes.get(index);
    let t = parameters.x() / u128::from(prime);
    let root = t.isqrt() as u64;
    let top = parameters.x_over((prime * prime).into()).min(parameters.y());
    let fold = root.min((t / u128::from(top)) as u64);
    let [root, top, fold] = [root, top, fold].map(|n| weight.of_primes_to(n));
    let multipliers = top.clone() - weight.of_primes_before(index + 1);
    corner.of(top, fold) - square.of(root.clone(), root) - constant.of(weight.of_primes_before(index), multipliers)
}
