//! A: the sum of f(p) f(q) F(x/pq) over x* < p <= x^(1/3) and p < q <= sqrt(x/p), doubled where x/pq < y.

use alloc::vec::Vec;
use core::ops::Range;

use super::easy::{Run, add_runs};
use crate::tables::Tables;
use crate::weights::EasyLeaves;

/// The run of each p.
#[derive(Debug)]
pub(crate) struct A {
    /// The index of the first p.
    first: usize,
    runs: Vec<Run>,
}

impl A {
    pub(crate) fn new(tables: &Tables) -> Self {
        let Tables { parameters, primes, .. } = tables;
        let first = primes.pi(parameters.x_star());
        let run = |index| {
            let prime = primes.get(index);
            let root = (parameters.x() / u128::from(prime)).isqrt() as u64;
            Run::new(tables, prime, prime, parameters.x_over((prime * parameters.y()).into()), root)
        };
        let indices = first..primes.pi(parameters.cube_root());
        let mut runs = Vec::with_capacity(indices.len());
        runs.extend(indices.take_while(|_| !tables.stop.is_due()).map(run));
        Self { first, runs }
    }

    /// Adds the leaves whose quotients are in `window`.
    pub(crate) fn add_leaves(&self, tables: &Tables, window: &mut impl EasyLeaves) {
        let Tables { parameters, primes, tuning, .. } = tables;
        let Range { start: low, end: high } = window.span();
        // The quotients of p lie from sqrt(x/p) and below x/p^2.
        let bounds = [parameters.x_over(u128::from(high).pow(2)), parameters.x_over(low.into()).isqrt()];
        let [start, end] = bounds.map(|bound| primes.pi(bound.min(parameters.cube_root())).saturating_sub(self.first));
        tuning.simd.run(
            #[inline(always)]
            || add_runs(&self.runs[start.min(end)..end], tables, window),
        );
    }
}
