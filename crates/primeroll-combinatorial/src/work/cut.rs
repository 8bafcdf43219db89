//! A place in the work.

use crate::parameters::Parameters;
use crate::sieve::BLOCK_SPAN;

/// How far each kind of work has come. Saved state holds these, so it does not depend on any estimate of cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    /// A and C have done the quotients below this.
    pub easy: u64,
    /// So has B.
    pub b: u64,
    /// So has D.
    pub hard: u64,
    /// Phi0, Sigma and the rest of C have done the primes below this.
    pub primes: u64,
}

impl Cut {
    /// Before all work.
    pub const START: Self = Self { easy: 0, b: 0, hard: 0, primes: 0 };

    /// After all work.
    pub fn end(parameters: &Parameters) -> Self {
        let primes = parameters.y() + 1;
        if parameters.is_tiny() {
            return Self { primes, ..Self::START };
        }
        let past = |quotient: u64| (quotient + 1).next_multiple_of(BLOCK_SPAN);
        Self {
            easy: past(parameters.square_root()),
            b: past(parameters.x_over(parameters.y().into())),
            hard: past(parameters.x_over(parameters.z().into())),
            primes,
        }
    }

    /// Whether work can be cut here: within it, and between blocks of the sieves.
    pub fn is_legal(self, parameters: &Parameters) -> bool {
        self.precedes(Self::end(parameters)) && [self.easy, self.b, self.hard].iter().all(|edge| edge % BLOCK_SPAN == 0)
    }

    /// Whether no kind of work has come further than at `other`.
    pub fn precedes(self, other: Self) -> bool {
        self.easy <= other.easy && self.b <= other.b && self.hard <= other.hard && self.primes <= other.primes
    }

    /// The nearest cut from `first` to `last`, of which the one precedes the other.
    pub fn within(self, first: Self, last: Self) -> Self {
        Self {
            easy: self.easy.clamp(first.easy, last.easy),
            b: self.b.clamp(first.b, last.b),
            hard: self.hard.clamp(first.hard, last.hard),
            primes: self.primes.clamp(first.primes, last.primes),
        }
    }
}
