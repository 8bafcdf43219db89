//! The result of a piece of work, in a form that joins with that of the next piece.
//!
//! A lookup needs a total of mu from 1. A piece starts each such total at zero, and reports how much its lookups lean
//! on each, so that the true totals can be added afterwards.

use crate::wheel::DIVISORS;

/// One running total of a piece. Both numbers are modulo 2^128.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Carry {
    /// What the piece adds to the total.
    pub total: u128,
    /// What the piece's value gains for each unit of the total at its start.
    pub uses: u128,
}

/// The result of the work between two cuts. The default is that of no work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Modulo 2^128. For all the work it is the answer.
    pub value: u128,
    /// One for each band of lookups.
    pub carries: [Carry; DIVISORS.len()],
}

impl Tally {
    /// Joins the result of the work that comes next. This is associative.
    #[must_use]
    pub fn merge(mut self, later: Self) -> Self {
        self.value = self.value.wrapping_add(later.value);
        for (carry, later) in self.carries.iter_mut().zip(later.carries) {
            self.value = self.value.wrapping_add(carry.total.wrapping_mul(later.uses));
            carry.total = carry.total.wrapping_add(later.total);
            carry.uses = carry.uses.wrapping_add(later.uses);
        }
        self
    }
}
