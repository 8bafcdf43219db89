//! The sum of the matches.

use std::ops::RangeInclusive;

use primeroll_combinatorial::Quantity;
use primeroll_eratosthenes::Selection;

use super::built_in::{BuiltIn, len};
use crate::engines::{Matches, listing_nanoseconds};
use crate::error::ReductionError;
use crate::from_zero::{Gourdon, Shortcut};
use crate::input::Offsets;
use crate::reduction::Reduction;
use crate::total::Total;

/// The sum of the primes, or of the smallest member of each match. All primes are summed from zero where that is
/// faster, up to 2^64. See [`Total`] for an example.
#[derive(Clone, Copy, Debug)]
pub struct Sum;

impl Reduction for Sum {
    type Input = Offsets;
    type Value = Total;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        "sum".into()
    }

    fn empty(&self) -> Total {
        Total::default()
    }

    fn add(&self, sum: &mut Total, Matches { base, offsets }: Matches<'_>) -> Result<(), ReductionError> {
        // Adding the high and low halves apart needs no carries, and so vectorises.
        let (mut high, mut low) = (0, 0);
        for offset in offsets {
            high += offset >> 32;
            low += offset & 0xffff_ffff;
        }
        if base > 0 {
            offsets.iter().try_for_each(|_| sum.add(base))?;
        }
        Ok(sum.add((u128::from(high) << 32) + u128::from(low))?)
    }

    fn merge(&self, lower: &mut Total, upper: Total) -> Result<(), ReductionError> {
        Ok(lower.add(upper)?)
    }

    fn is_possible(&self, sum: &Total, done: RangeInclusive<u128>) -> bool {
        let Some(sum) = sum.to_sum() else { return false };
        match len(&done).checked_mul(*done.end()) {
            Some(most) => sum <= most.into(),
            None => sum.halves().0 < len(&done),
        }
    }

    fn shortcut(&self, selection: &Selection) -> Option<Shortcut<Total>> {
        let shortcut = || Shortcut::new(Gourdon(Quantity::Sum), |values| values[0].into(), listing_nanoseconds);
        selection.is_all_primes().then(shortcut)
    }
}

impl BuiltIn for Sum {
    fn named(name: &str) -> Option<Self> {
        (name == Self.name()).then_some(Self)
    }

    fn print(&self, sum: &Total) -> String {
        format!("{sum}\n")
    }
}
