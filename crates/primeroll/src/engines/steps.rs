//! The steps of a running total.

use primeroll_wide::WideSpan;

/// Steps that end at the positive multiples of a length. A match belongs to the step of its last member.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    /// At least 1.
    pub(crate) len: u128,
    /// How far a match's last member is from its start.
    pub(crate) width: u64,
}

impl Steps {
    /// The number of the step that holds the integer `n`, from 1.
    pub(crate) fn number(self, n: u128) -> u128 {
        n.div_ceil(self.len).max(1)
    }

    /// Where the step of the match at `start` ends.
    pub(crate) fn end(self, start: u128) -> u128 {
        self.number(start + u128::from(self.width)).saturating_mul(self.len)
    }

    /// Those of `starts` that lie in the step of their first.
    pub(crate) fn first_of(self, starts: WideSpan) -> WideSpan {
        WideSpan { last: starts.last.min(self.end(starts.first) - u128::from(self.width)), ..starts }
    }

    /// `starts`, cut where each step ends.
    pub(crate) fn cut(self, starts: WideSpan) -> impl Iterator<Item = WideSpan> {
        let next = move |step: &WideSpan| starts.above(step.last).map(|rest| self.first_of(rest));
        std::iter::successors(Some(self.first_of(starts)), next)
    }
}
