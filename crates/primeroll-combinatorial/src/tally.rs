//! The result of a piece of work as plain numbers, which can be saved whatever the weight.

use alloc::vec::Vec;
use core::iter::repeat;
use core::num::Wrapping;

use crate::parameters::Quantity;
use crate::subtotal::{Carry, Subtotal};
use crate::total::{Counts, Number, Total};

/// The result of the work between two cuts, modulo 2^128. Missing numbers are zero, so the default is that of no work.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// One, or one for each residue in a count by classes. For all the work they are the answer.
    pub values: Vec<u128>,
    /// What the piece adds to a running total, and what its value gains for each unit of that total at its start.
    ///
    /// There is one total for the primes of A and C, and two for those of B. In a count by classes each has a pair for
    /// each residue. A plain count or a sum has one more total for each level of D.
    pub carries: Vec<[u128; 2]>,
}

impl Tally {
    /// Joins the result of the work that comes next. This is associative.
    pub fn merge(self, later: Self, quantity: Quantity) -> Self {
        match quantity {
            Quantity::Count | Quantity::Sum => self.subtotal::<Number>(1).merge(later.subtotal(1)).into(),
            Quantity::Classes(modulus) => {
                self.subtotal::<Counts>(modulus as usize).merge(later.subtotal(modulus as usize)).into()
            }
        }
    }

    /// For totals of `width` numbers each.
    fn subtotal<T: Total>(&self, width: usize) -> Subtotal<T> {
        let carry = |pairs: &[[u128; 2]]| {
            let [total, uses] = [0, 1].map(|side| padded(pairs.iter().map(|pair| pair[side]), width));
            Carry { total, uses }
        };
        let carries = self.carries.chunks(width).map(carry).collect();
        Subtotal { value: padded(self.values.iter().copied(), width), carries }
    }
}

fn padded<T: Total>(numbers: impl Iterator<Item = u128>, width: usize) -> T {
    T::from_numbers(numbers.chain(repeat(0)).take(width).map(Wrapping))
}

impl<T: Total> From<Subtotal<T>> for Tally {
    fn from(subtotal: Subtotal<T>) -> Self {
        let pairs = subtotal.carries.iter().flat_map(|carry| carry.total.numbers().iter().zip(carry.uses.numbers()));
        Self {
            values: subtotal.value.numbers().iter().map(|value| value.0).collect(),
            carries: pairs.map(|(total, uses)| [total.0, uses.0]).collect(),
        }
    }
}
