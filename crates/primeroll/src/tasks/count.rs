//! How many matches there are.

use std::ops::RangeInclusive;

use primeroll_combinatorial::Quantity;
use primeroll_eratosthenes::Selection;

use super::built_in::{BuiltIn, len};
use crate::engines::counting_nanoseconds;
use crate::error::ReductionError;
use crate::from_zero::{Gourdon, Shortcut};
use crate::input::Counts;
use crate::reduction::Reduction;
use crate::total::Total;

/// How many primes or matches there are. All primes are counted from zero where that is faster, up to 1e24.
///
/// ```
/// let count = primeroll::Sieve::new().reduce(&primeroll::tasks::Count, 1 << 100..(1 << 100) + 1000)?;
/// assert_eq!(count.to_u128(), Some(12));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Count;

impl Reduction for Count {
    type Input = Counts;
    type Value = Total;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        "count".into()
    }

    fn empty(&self) -> Total {
        Total::default()
    }

    fn add(&self, count: &mut Total, more: u128) -> Result<(), ReductionError> {
        Ok(count.add(more)?)
    }

    fn merge(&self, lower: &mut Total, upper: Total) -> Result<(), ReductionError> {
        Ok(lower.add(upper)?)
    }

    fn is_possible(&self, count: &Total, done: RangeInclusive<u128>) -> bool {
        // One short keeps the count of all of `u64` in a word. Only linear forms match at 0, and never 256 times in a row.
        let misses = u128::from(done.contains(&0) && done.contains(&255));
        count.to_u128().is_some_and(|count| count <= len(&done) - misses)
    }

    fn shortcut(&self, selection: &Selection) -> Option<Shortcut<Total>> {
        let shortcut = || Shortcut::new(Gourdon(Quantity::Count), |values| values[0].into(), counting_nanoseconds);
        selection.is_all_primes().then(shortcut)
    }
}

impl BuiltIn for Count {
    fn named(name: &str) -> Option<Self> {
        (name == Self.name()).then_some(Self)
    }

    fn print(&self, count: &Total) -> String {
        format!("{count}\n")
    }
}
