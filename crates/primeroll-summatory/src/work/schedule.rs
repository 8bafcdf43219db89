//! Cutting the work by estimated cost. Lookups crowd into the lowest quotients, so equal lengths would not do.

use super::cost::CostModel;
use super::cut::Cut;
use crate::parameters::Parameters;

/// The cut after any share of the work. It is the same on every machine.
#[derive(Clone, Debug)]
pub struct Schedule {
    model: CostModel,
    end: Cut,
}

impl Schedule {
    /// The work is measured in this many steps of about equal cost.
    pub const STEPS: u64 = 1 << 40;

    /// Takes a few milliseconds at most.
    pub fn new(parameters: &Parameters) -> Self {
        Self { model: CostModel::new(parameters), end: Cut::end(parameters) }
    }

    /// The cut after so many `steps`. Each precedes those after more.
    pub fn cut(&self, steps: u64) -> Cut {
        if steps >= Self::STEPS {
            return self.end;
        }
        let share = steps as f64 / Self::STEPS as f64;
        Cut {
            sieve: edge(self.end.sieve, share, |t| self.model.sieve(t)),
            counts: edge(self.end.counts, share, |j| self.model.counts(j)),
        }
    }
}

/// The first height from 0 to `end` whose `cost` reaches that `share` of the cost at the end.
fn edge(end: u64, share: f64, cost: impl Fn(u64) -> f64) -> u64 {
    let wanted = share * cost(end);
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = u64::midpoint(low, high);
        (low, high) = if cost(middle) < wanted { (middle + 1, high) } else { (low, middle) };
    }
    low
}
