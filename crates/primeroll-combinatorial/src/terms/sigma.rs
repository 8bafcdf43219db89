//! Sigma: all that needs F only up to y. It is F(y) - 1, and a part for each prime p above x* and up to y.
//!
//! That part is for the leaves of p, whose multipliers are the primes q above p and up to y. Each weighs 1, and where
//! q <= x/p^2 also F(x/pq) - F(p - 1). A has the sum of F(x/pq), folded at the root of x/p, and the corners that
//! the folding leaves are here.

use core::ops::Range;

use crate::tables::Tables;
use crate::weight::{Total, Weight, total};

/// The part for the primes with these `indices`. Index 0 stands for F(y) - 1.
pub(crate) fn sum<W: Weight>(tables: &Tables, indices: Range<usize>) -> Total {
    let Tables { parameters, primes, .. } = tables;
    let all = primes.weight_to(parameters.y());
    let cube_root = parameters.cube_root();
    let mut sum = if indices.contains(&0) { all - total(1) } else { total(0) };
    for index in indices.start.max(tables.levels().end)..indices.end {
        let prime = primes.get(index);
        let mut part = all - primes.weight_before(index + 1);
        if prime <= cube_root {
            part += corners(tables, index);
        }
        sum += total(W::of(prime)) * part;
    }
    sum
}

fn corners(tables: &Tables, index: usize) -> Total {
    let Tables { parameters, primes, .. } = tables;
    let prime = primes.get(index);
    let t = parameters.x() / u128::from(prime);
    let root = t.isqrt() as u64;
    let top = parameters.x_over((prime * prime).into()).min(parameters.y());
    let fold = root.min((t / u128::from(top)) as u64);
    let [root, top, fold] = [root, top, fold].map(|n| primes.weight_to(n));
    top * fold - root * root - primes.weight_before(index) * (top - primes.weight_before(index + 1))
}
