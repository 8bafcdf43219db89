//! The sum of an arithmetic function's values.

use std::ops::RangeInclusive;

use primeroll_eratosthenes::Selection;

use super::built_in::{BuiltIn, len};
use crate::engines::{Block, Function, summing_nanoseconds};
use crate::error::ReductionError;
use crate::from_zero::{Shortcut, Summatory};
use crate::input::Blocks;
use crate::reduction::Reduction;
use crate::total::Total;

/// The sum of a function over every integer of the range.
///
/// A wide range is summed from zero, without its values, for the functions that [`summatory`](crate::summatory) lists.
///
/// ```
/// use primeroll::{Function, Sieve, tasks::FunctionSum};
///
/// assert_eq!(Sieve::new().reduce(&FunctionSum(Function::Moebius), ..=10_000)?.to_i128(), Some(-23));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FunctionSum(pub Function);

impl Reduction for FunctionSum {
    type Input = Blocks;
    type Value = Total;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        format!("sum-of-{}", self.0)
    }

    fn input(&self) -> Blocks {
        Blocks(self.0)
    }

    fn empty(&self) -> Total {
        Total::default()
    }

    fn add(&self, sum: &mut Total, block: &dyn Block) -> Result<(), ReductionError> {
        Ok(sum.add(block.sum(block.span()))?)
    }

    fn merge(&self, lower: &mut Total, upper: Total) -> Result<(), ReductionError> {
        Ok(lower.add(upper)?)
    }

    fn is_possible(&self, sum: &Total, done: RangeInclusive<u128>) -> bool {
        match self.0 {
            Function::Moebius | Function::Liouville => {
                sum.to_i128().is_some_and(|sum| sum.unsigned_abs() <= len(&done))
            }
            _ if done.is_empty() => *sum == Total::default(),
            _ => *sum >= Total::default(),
        }
    }

    fn shortcut(&self, selection: &Selection) -> Option<Shortcut<Total>> {
        let function = self.0;
        let method = Summatory::of(function).filter(|_| selection.is_all_primes())?;
        Some(Shortcut::new(
            method,
            move |values| method.total(values[0]),
            move |span| summing_nanoseconds(function, span),
        ))
    }
}

impl BuiltIn for FunctionSum {
    fn named(name: &str) -> Option<Self> {
        Function::ALL.iter().copied().map(Self).find(|task| task.name() == name)
    }

    fn print(&self, sum: &Total) -> String {
        format!("{sum}\n")
    }
}
