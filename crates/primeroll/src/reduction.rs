//! The one shape of every task.

use std::ops::RangeInclusive;

use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, ReductionError};
use crate::from_zero::Shortcut;
use crate::input::Input;

/// A way to reduce a range to one value. [`Sieve::reduce`](crate::Sieve::reduce) runs it with threads, progress,
/// cancelling, saved state and shards.
///
/// The range is cut into parts. Each part's batches are added in ascending order to an [`empty`](Self::empty) value,
/// and the parts' values are merged in ascending order. Where the cuts fall depends on the threads, the shards and the
/// clock, so the result must not: [`merge`](Self::merge) must be associative, though it need not commute. Adding floats
/// is not quite that. Add them in a [`FloatSum`](crate::FloatSum), and every run gives the same bits.
///
/// An error in `add` or `merge` ends the job with [`Error::Reduction`](crate::Error::Reduction), and a panic goes on to
/// the caller. Neither harms what has been saved.
///
/// ```
/// use primeroll::{Reduction, ReductionError, Sieve, input::Primes};
///
/// /// How many primes end in each digit.
/// struct LastDigits;
///
/// impl Reduction for LastDigits {
///     type Input = Primes;
///     type Value = [u64; 10];
///
///     fn name(&self) -> String {
///         "last digits".into()
///     }
///
///     fn empty(&self) -> [u64; 10] {
///         [0; 10]
///     }
///
///     fn add(&self, counts: &mut [u64; 10], primes: &[u64]) -> Result<(), ReductionError> {
///         primes.iter().for_each(|prime| counts[(prime % 10) as usize] += 1);
///         Ok(())
///     }
///
///     fn merge(&self, lower: &mut [u64; 10], upper: [u64; 10]) -> Result<(), ReductionError> {
///         lower.iter_mut().zip(upper).for_each(|(count, more)| *count += more);
///         Ok(())
///     }
/// }
///
/// assert_eq!(Sieve::new().reduce(&LastDigits, ..100)?, [0, 5, 1, 7, 0, 1, 0, 6, 0, 5]);
/// # Ok::<(), primeroll::Error>(())
/// ```
pub trait Reduction: Sync {
    /// What it consumes: one of the [inputs](crate::input).
    type Input: Input;

    /// The result for some consecutive integers. It is saved by serde, and comes back bit for bit.
    ///
    /// A [check](crate::Sieve::check) compares what would be saved. So a set in it should be a `BTreeSet`, which has an
    /// order. Any map will do.
    type Value: Serialize + DeserializeOwned + Send;

    /// What tells its saved state from any other's. It should hold every parameter that the result depends on.
    fn name(&self) -> String;

    /// The result for no integers.
    fn empty(&self) -> Self::Value;

    /// Takes in the `batch` that comes next after all that `value` has.
    ///
    /// # Errors
    /// Any that should end the job.
    fn add(&self, value: &mut Self::Value, batch: <Self::Input as Input>::Batch<'_>) -> Result<(), ReductionError>;

    /// Joins to `lower` the result for the integers that come next.
    ///
    /// # Errors
    /// Any that should end the job.
    fn merge(&self, lower: &mut Self::Value, upper: Self::Value) -> Result<(), ReductionError>;

    /// Whether a saved `value` could be the result for the integers that are `done`, which may be none. If not, its file
    /// is called damaged. A checksum has already ruled out accidents, so by default any value will do.
    fn is_possible(&self, value: &Self::Value, done: RangeInclusive<u128>) -> bool {
        _ = (value, done);
        true
    }

    /// Whether it is one of this crate's, whose names are kept apart from those of users.
    #[doc(hidden)]
    const IS_BUILT_IN: bool = false;

    /// The input, where that has parameters.
    #[doc(hidden)]
    fn input(&self) -> Self::Input {
        Self::Input::default()
    }

    /// The way to get the result for `selection` without visiting the integers, if there is one.
    #[doc(hidden)]
    fn shortcut(&self, _selection: &Selection) -> Option<Shortcut<Self::Value>> {
        None
    }

    /// Refuses a range that it cannot do.
    #[doc(hidden)]
    fn check_range(&self, _span: WideSpan) -> Result<(), Error> {
        Ok(())
    }

    /// Is told what a shard's whole `value` stands for, each time that has grown.
    #[doc(hidden)]
    fn cover(&self, _value: &mut Self::Value, _covered: Covered) -> Result<(), ReductionError> {
        Ok(())
    }
}

/// The integers that a shard has dealt with. A match is among them if its last member is.
#[derive(Clone, Copy, Debug)]
pub struct Covered {
    pub(crate) span: WideSpan,
    /// Whether the shard has no others.
    pub(crate) is_all: bool,
    /// Whether no check is still to come, so that the value may be shown.
    pub(crate) is_certain: bool,
    /// The end of the whole job's range.
    pub(crate) stop: u128,
}
