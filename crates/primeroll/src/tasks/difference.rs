//! A count or a sum over a range, as the difference of two from zero.

use primeroll_combinatorial::{Estimate, Parameters, Quantity};
use primeroll_core::internal::Span;
use primeroll_wide::WideSpan;

use super::report::Summary;
use crate::engines::{TermShare, fit_parameters};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::Monitor;

/// The same steps of the computation up to a range's end and, unless it starts at 0, of that below its start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub(crate) steps: Span,
    /// In that order.
    pub(crate) shares: Vec<TermShare>,
}

/// The x of each computation for `span`.
pub(crate) fn ends(span: WideSpan) -> impl Iterator<Item = u128> {
    [Some(span.last), span.first.checked_sub(1)].into_iter().flatten()
}

/// The fastest parameters for each computation for `span`. They are the same on every machine. `None` if it ends too high.
pub(crate) fn best_parameters(quantity: Quantity, span: WideSpan) -> Option<Vec<Parameters>> {
    ends(span).map(|x| Parameters::choose(quantity, x).ok()).collect()
}

/// The fastest that fit in memory, or for a check, others than those.
pub(crate) fn fitted_parameters(
    best: &[Parameters],
    resources: Resources,
    is_check: bool,
) -> Result<Vec<Parameters>, Error> {
    let fit = |&best| fit_parameters(best, resources).map(|fitted| if is_check { fitted.other() } else { fitted });
    best.iter().map(fit).collect()
}

/// About how long one core takes for computations with these parameters.
pub(crate) fn nanoseconds(parameters: &[Parameters]) -> f64 {
    parameters.iter().map(|parameters| Estimate::new(parameters).nanoseconds).sum()
}

impl Difference {
    /// These `steps` of a computation for each of `parameters`, with nothing done yet.
    pub(crate) fn new(parameters: &[Parameters], steps: Span) -> Self {
        Self { steps, shares: parameters.iter().map(|&parameters| TermShare::new(parameters, steps)).collect() }
    }

    /// Fails unless what is left fits in memory.
    pub(crate) fn check_memory(&self, resources: Resources) -> Result<(), Error> {
        for share in self.shares.iter().filter(|share| share.rest.is_some()) {
            share.check_memory(resources)?;
        }
        Ok(())
    }

    /// How many of the `integers` that it stands for on a progress bar are left, for each share.
    fn integers_left(&self, integers: u64) -> Vec<u64> {
        let whole: f64 = self.shares.iter().map(|share| share.nanoseconds(self.steps.len())).sum();
        let mut unclaimed = integers;
        let mut left = Vec::new();
        for share in &self.shares {
            let part = share.nanoseconds(share.rest.map_or(0, Span::len)) / whole;
            left.push(((integers as f64 * part) as u64).min(unclaimed));
            unclaimed -= left[left.len() - 1];
        }
        left
    }

    /// How many of them are done.
    pub(crate) fn integers_done(&self, integers: u64) -> u64 {
        integers - self.integers_left(integers).iter().sum::<u64>()
    }

    /// Does what is left, which moves `monitor` on by the rest of `integers`. `on_piece` sees each new state.
    pub(crate) fn run(
        &mut self,
        resources: Resources,
        monitor: &Monitor<'_>,
        integers: u64,
        mut on_piece: impl FnMut(&Self) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        for (index, integers) in self.integers_left(integers).into_iter().enumerate() {
            let share = self.shares[index].clone();
            let Some(rest) = share.rest else { continue };
            monitor.begin_stage(integers, rest.len());
            share.run(resources, monitor, |piece| {
                self.shares[index].join(piece);
                on_piece(self)
            })?;
        }
        Ok(())
    }

    /// The result, once all steps are done.
    pub(crate) fn summary(&self) -> Summary {
        let (upper, lower) = (&self.shares[0], self.shares.get(1));
        let value = upper.tally.value.wrapping_sub(lower.map_or(0, |lower| lower.tally.value));
        match upper.parameters.quantity() {
            Quantity::Count => Summary { count: value, ..Summary::default() },
            Quantity::Sum => Summary { sum: value.into(), ..Summary::default() },
        }
    }
}

/// What only saved state needs.
#[cfg(feature = "serde")]
impl Difference {
    pub(crate) fn parameters(&self) -> Vec<Parameters> {
        self.shares.iter().map(|share| share.parameters).collect()
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.shares.iter().all(|share| share.rest.is_none())
    }

    /// Joins the finished steps that come next. `None` if they have other parameters, or were cut elsewhere.
    pub(crate) fn merge(mut self, later: Self) -> Option<Self> {
        for (share, later) in self.shares.iter_mut().zip(later.shares) {
            if share.parameters != later.parameters || share.stop != later.start {
                return None;
            }
            share.tally = std::mem::take(&mut share.tally).merge(later.tally);
            share.next = later.next;
            share.stop = later.stop;
        }
        self.steps.last = later.steps.last;
        Some(self)
    }
}
