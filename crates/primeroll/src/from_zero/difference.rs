//! The result for a range, as the difference of two computations from zero.

use std::sync::Arc;

use primeroll_wide::WideSpan;

use super::computation::{Computation, Formula};
use super::share::{Share, budget};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::Monitor;

/// The same steps of the computation up to a range's end and, unless it starts at 0, of that below its start.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    pub(super) steps: WideSpan,
    /// In that order.
    pub(super) shares: Vec<Share>,
}

/// The x of each computation for `span`.
pub(super) fn ends(span: WideSpan) -> impl Iterator<Item = u128> {
    [Some(span.last), span.first.checked_sub(1)].into_iter().flatten()
}

impl Difference {
    /// These `steps` of the fastest computations for `span`, or why it ends too high for them.
    pub(super) fn best(formula: &dyn Formula, span: WideSpan, steps: WideSpan) -> Result<Self, &'static str> {
        let shares = ends(span).map(|x| formula.choose(x).map(|computation| Share::new(computation, steps)));
        Ok(Self { steps, shares: shares.collect::<Result<_, _>>()? })
    }

    /// Other `steps` of the same computations, with nothing done yet.
    pub(crate) fn with_steps(&self, steps: WideSpan) -> Self {
        Self { steps, shares: self.computations().map(|computation| Share::new(computation, steps)).collect() }
    }

    /// The same steps of computations with other parameters, to check these with.
    pub(crate) fn other(&self) -> Self {
        let shares = self.computations().map(|computation| Share::new(computation.other(), self.steps));
        Self { steps: self.steps, shares: shares.collect() }
    }

    /// These computations, or else the fastest for the same result that fit in memory. It fails if those would take
    /// more than `slowdown` times as long.
    pub(crate) fn fitted(&self, resources: Resources, slowdown: f64) -> Result<Self, Error> {
        let shares = self.computations().map(|best| Ok(Share::new(fit(best, resources, slowdown)?, self.steps)));
        Ok(Self { steps: self.steps, shares: shares.collect::<Result<_, Error>>()? })
    }

    /// This difference from zero, less the finished computation up to the end of the `previous` one.
    pub(crate) fn above(mut self, previous: &Self) -> Self {
        self.shares.push(previous.shares[0].clone());
        self
    }

    /// The integers that it is for.
    pub(crate) fn span(&self) -> WideSpan {
        let first = self.shares.get(1).map_or(0, |lower| lower.computation.x() + 1);
        WideSpan { first, last: self.shares[0].computation.x() }
    }

    fn computations(&self) -> impl Iterator<Item = Arc<dyn Computation>> {
        self.shares.iter().map(|share| Arc::clone(&share.computation))
    }

    /// About how long one core takes for all of it.
    pub(crate) fn nanoseconds(&self) -> f64 {
        self.shares.iter().map(|share| share.nanoseconds(self.steps.len())).sum()
    }

    /// The most memory that one thread takes.
    pub(crate) fn bytes(&self) -> u64 {
        self.computations().map(|computation| computation.estimate().one_thread_bytes()).max().unwrap_or(0)
    }

    /// Fails unless what is left fits in memory.
    pub(crate) fn check_memory(&self, resources: Resources) -> Result<(), Error> {
        self.shares.iter().filter(|share| share.rest.is_some()).try_for_each(|share| share.check_memory(resources))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.shares.iter().all(|share| share.rest.is_none())
    }

    /// How many of the `integers` that it stands for on a progress bar are left, for each share.
    fn integers_left(&self, integers: u64) -> Vec<u64> {
        let whole = self.nanoseconds();
        let mut unclaimed = integers;
        let mut left = Vec::new();
        for share in &self.shares {
            let part = share.nanoseconds(share.rest.map_or(0, WideSpan::len)) / whole;
            left.push(((integers as f64 * part) as u64).min(unclaimed));
            unclaimed -= left[left.len() - 1];
        }
        left
    }

    /// How many of the `integers` that it stands for on a progress bar are done.
    pub(crate) fn integers_done(&self, integers: u64) -> u64 {
        integers - self.integers_left(integers).iter().sum::<u64>()
    }

    /// Does what is left, which moves `monitor` on by the rest of `integers`. `on_piece` sees each new state.
    pub(crate) fn run(
        &mut self,
        resources: Resources,
        monitor: &Monitor<'_>,
        integers: u64,
        on_piece: &mut (dyn FnMut(&Self) -> Result<(), Error> + Send),
    ) -> Result<(), Error> {
        for (index, integers) in self.integers_left(integers).into_iter().enumerate() {
            self.shares[index].clone().run(resources, monitor, integers, |steps, piece| {
                self.shares[index].join(steps, piece);
                on_piece(self)
            })?;
        }
        Ok(())
    }

    /// Joins the finished steps that come next. `None` if they have other parameters, or were cut elsewhere.
    pub(crate) fn merge(self, later: Self) -> Option<Self> {
        let shares = self.shares.into_iter().zip(later.shares).map(|(share, later)| share.merge(later));
        Some(Self { steps: WideSpan { last: later.steps.last, ..self.steps }, shares: shares.collect::<Option<_>>()? })
    }

    /// The result modulo 2^128, once all steps are done.
    pub(super) fn values(&self) -> Vec<u128> {
        let mut values = self.shares[0].tally.values.clone();
        for (value, below) in values.iter_mut().zip(self.shares.get(1).iter().flat_map(|lower| &lower.tally.values)) {
            *value = value.wrapping_sub(*below);
        }
        values
    }

    /// Fails if a computation, all of whose steps are done, has come to what cannot be.
    pub(crate) fn verify(&self) -> Result<(), Error> {
        self.shares.iter().try_for_each(|share| share.computation.verify(&share.tally.values))
    }
}

fn fit(best: Arc<dyn Computation>, resources: Resources, slowdown: f64) -> Result<Arc<dyn Computation>, Error> {
    let estimate = best.estimate();
    let bytes = |candidate: &Arc<dyn Computation>| candidate.estimate().one_thread_bytes();
    let candidates = || {
        let all = std::iter::successors(Some(Arc::clone(&best)), |candidate| candidate.smaller());
        all.filter(|candidate| candidate.estimate().nanoseconds <= slowdown * estimate.nanoseconds)
    };
    let least = candidates().min_by_key(bytes).unwrap_or_else(|| Arc::clone(&best));
    match budget(estimate, bytes(&least), 1, resources)?.limit {
        Some(limit) => Ok(candidates().find(|candidate| bytes(candidate) <= limit).unwrap_or(least)),
        None => Ok(best),
    }
}
