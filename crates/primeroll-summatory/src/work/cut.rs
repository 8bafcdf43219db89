//! A place in the work.

use crate::parameters::Parameters;

/// How far each kind of work has come. Saved state holds these, so it does not depend on any estimate of cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    /// The sieve of mu, or the hyperbola of the divisors, has done the integers up to this.
    pub sieve: u64,
    /// The counts have done the j up to this.
    pub counts: u64,
}

impl Cut {
    /// Before all work.
    pub const START: Self = Self { sieve: 0, counts: 0 };

    /// After all work.
    pub fn end(parameters: &Parameters) -> Self {
        Self { sieve: parameters.u(), counts: parameters.v_max() }
    }

    /// Whether no kind of work has come further than at `other`.
    pub fn precedes(self, other: Self) -> bool {
        self.sieve <= other.sieve && self.counts <= other.counts
    }
}
