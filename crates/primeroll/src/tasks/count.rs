//! How many matches there are.

use std::ops::RangeInclusive;

use primeroll_combinatorial::Quantity;
use primeroll_eratosthenes::Selection;

use super::built_in::{BuiltIn, len};
use crate::engines::{counting_nanoseconds, progression_nanoseconds};
use crate::error::ReductionError;
use crate::from_zero::{Gourdon, SharedFactor, Shortcut, Sieving};
use crate::input::Counts;
use crate::reduction::Reduction;
use crate::total::Total;

/// How many primes or matches there are. All primes, or those of a progression with a modulus up to 4096, are counted
/// from zero where that is faster, up to 1e24.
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
        if selection.is_all_primes() {
            return Some(Shortcut::new(Gourdon(Quantity::Count), |values| values[0].into(), counting_nanoseconds));
        }
        selection.is_lone_prime().then(|| progression_shortcut(selection.modulus(), selection.residue()))
    }
}

fn progression_shortcut(modulus: u128, residue: u128) -> Shortcut<Total> {
    if let Some(shared_factor) = SharedFactor::of(modulus, residue) {
        return Shortcut::new(shared_factor, |values| values[0].into(), counting_nanoseconds)
            .with_sieving(Sieving::Never);
    }
    let formula = Gourdon::by_classes(modulus);
    let classes = formula.0.classes().unwrap_or(1).into();
    let conversion = move |values: &[u128]| values.get(residue as usize).copied().unwrap_or(0).into();
    Shortcut::new(formula, conversion, move |span| progression_nanoseconds(span, classes)).with_sieving(Sieving::Any)
}

impl BuiltIn for Count {
    fn named(name: &str) -> Option<Self> {
        (name == Self.name()).then_some(Self)
    }

    fn print(&self, count: &Total) -> String {
        format!("{count}\n")
    }
}
