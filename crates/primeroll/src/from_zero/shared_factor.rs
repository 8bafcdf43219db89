//! The count of a class that shares a factor with its modulus. That factor is the only prime that it can hold.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_core::internal::Estimate;

use super::computation::{ALL_STEPS, Computation, Cut, Formula, PieceRunner, Tally};
use crate::encoding::Json;

/// The prime of such a class, if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SharedFactor(Option<u128>);

impl SharedFactor {
    /// `None` if `residue`, which is below `modulus`, is prime to it.
    pub(crate) fn of(modulus: u128, residue: u128) -> Option<Self> {
        let (mut factor, mut rest) = (modulus, residue);
        while rest != 0 {
            (factor, rest) = (rest, factor % rest);
        }
        let is_member = factor % modulus == residue;
        (factor > 1).then(|| Self(Some(factor).filter(|_| is_member && primeroll_wide::is_prime(factor))))
    }
}

impl Formula for SharedFactor {
    fn choose(&self, x: u128) -> Result<Arc<dyn Computation>, &'static str> {
        Ok(Arc::new(FactorCount { x, count: self.0.is_some_and(|prime| prime <= x).into() }))
    }

    fn load(&self, x: u128, _parameters: &Json) -> Result<Arc<dyn Computation>, String> {
        Ok(self.choose(x)?)
    }
}

/// The count up to `x`. Its cut goes from 0 to 1 at the last step, which has all the work.
#[derive(Clone, Copy, Debug)]
struct FactorCount {
    x: u128,
    count: u128,
}

impl Computation for FactorCount {
    fn x(&self) -> u128 {
        self.x
    }

    fn parameters(&self) -> Json {
        Json::Object(Vec::new())
    }

    fn estimate(&self) -> Estimate {
        Estimate { nanoseconds: 1.0, piece_nanoseconds: 1.0, shared_bytes: 0, piece_bytes: 1 << 10 }
    }

    fn smaller(&self) -> Option<Arc<dyn Computation>> {
        None
    }

    fn other(&self) -> Arc<dyn Computation> {
        Arc::new(*self)
    }

    fn end(&self) -> Cut {
        vec![1]
    }

    fn is_legal(&self, _cut: &Cut) -> bool {
        true
    }

    fn schedule(&self) -> Box<dyn Fn(u64) -> Cut + Sync> {
        Box::new(|steps| vec![(u128::from(steps) > ALL_STEPS.last).into()])
    }

    fn prepare(&self, _stop: Option<Arc<AtomicBool>>) -> Option<PieceRunner> {
        let count = self.count;
        Some(Box::new(move |from, to| {
            Some(Tally { values: vec![if from == to { 0 } else { count }], carries: Vec::new() })
        }))
    }

    fn combine(&self, lower: Tally, upper: Tally) -> Tally {
        let count = lower.values.into_iter().chain(upper.values).fold(0, u128::wrapping_add);
        Tally { values: vec![count], carries: Vec::new() }
    }
}
