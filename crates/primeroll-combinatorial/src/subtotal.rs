//! The result of a piece of work, in a form that joins with that of the next piece.
//!
//! A leaf needs the weight of all that a sieve leaves below it. A piece starts each such total at zero, and reports
//! how much its leaves lean on each, so that the true totals can be added afterwards.

use alloc::vec::Vec;

use crate::total::Total;

/// One running total of a piece.
pub(crate) struct Carry<T> {
    /// What the piece adds to the total.
    pub(crate) total: T,
    /// What the piece's value gains for each unit of the total at its start.
    pub(crate) uses: T,
}

/// The result of some work.
pub(crate) struct Subtotal<T> {
    pub(crate) value: T,
    /// Missing ones are zero.
    pub(crate) carries: Vec<Carry<T>>,
}

impl<T> From<T> for Subtotal<T> {
    fn from(value: T) -> Self {
        Self { value, carries: Vec::new() }
    }
}

impl<T: Total> Subtotal<T> {
    /// Joins the result of the work that comes next. This is associative.
    pub(crate) fn merge(mut self, later: Self) -> Self {
        self.value += later.value;
        let mut later_carries = later.carries.into_iter();
        for (carry, later) in self.carries.iter_mut().zip(&mut later_carries) {
            self.value += carry.total.clone() * later.uses.clone();
            carry.total += later.total;
            carry.uses += later.uses;
        }
        self.carries.extend(later_carries);
        self
    }
}
