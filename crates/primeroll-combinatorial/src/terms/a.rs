//! A: the sum of f(p) f(q) F(x/pq) over x* < p <= x^(1/3) and p < q <= sqrt(x/p), doubled where x/pq < y.

use alloc::vec::Vec;

use super::easy::{Leaves, Run};
use crate::sieve::Window;
use crate::tables::Tables;
use crate::weight::Weight;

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
        Self { first, runs: (first..primes.pi(parameters.cube_root())).map(run).collect() }
    }

    /// The leaves whose quotients are in `window`.
    pub(crate) fn leaves<W: Weight>(&self, tables: &Tables, window: &mut Window<W>) -> Leaves {
        let Tables { parameters, primes, tuning, .. } = tables;
        // The quotients of p lie from sqrt(x/p) and below x/p^2.
        let bounds = [parameters.x_over(u128::from(window.high).pow(2)), parameters.x_over(window.low.into()).isqrt()];
        let [start, end] = bounds.map(|bound| primes.pi(bound.min(parameters.cube_root())).saturating_sub(self.first));
        tuning.simd.run(
            #[inline(always)]
            || {
                let mut sum = Leaves::default();
                for run in &self.runs[start.min(end)..end] {
                    sum += run.leaves(tables, window);
                }
                sum
            },
        )
    }
}
