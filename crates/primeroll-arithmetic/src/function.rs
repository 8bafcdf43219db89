//! What the ten functions have in common.

use core::fmt::Debug;

use primeroll_core::{Factorization, factor};

use crate::sieve::LaneChoice;

/// Keeps other crates from implementing [`ArithmeticFunction`].
pub trait Sealed {}

/// A function of the positive integers that can be sieved over a range. Each is 0 at 0. The trait is sealed.
///
/// ```
/// use primeroll_arithmetic::{ArithmeticFunction, DivisorCount, values};
///
/// fn table<F: ArithmeticFunction>(function: F) -> String {
///     format!("{}: {:?}", F::NAME, values(function, 1..=6).collect::<Vec<_>>())
/// }
/// assert_eq!(table(DivisorCount), "divisor-count: [1, 2, 2, 3, 2, 4]");
/// ```
pub trait ArithmeticFunction: Sealed + Copy + Default + Debug + Send + Sync + 'static {
    /// A type that holds the value at every `u64`.
    type Value: Copy + Default + Debug + PartialEq + Send + Sync + 'static;

    /// The function's name, as the command line spells it.
    const NAME: &'static str;

    /// The value at an integer whose factors are known.
    fn of(factorization: &Factorization) -> Self::Value;

    /// The exact sum of values of this function.
    #[doc(hidden)]
    fn sum(values: &[Self::Value]) -> i128;

    /// A value of this function, in the type of its sums.
    #[doc(hidden)]
    fn widen(value: Self::Value) -> i128;

    /// The lane that sieves integers up to `last`.
    #[doc(hidden)]
    fn lane(last: u64) -> LaneChoice<Self::Value>;
}

/// The value of `F` at `n`, by factoring it.
pub(crate) fn at<F: ArithmeticFunction>(n: u64) -> F::Value {
    factor(n).map_or_else(F::Value::default, |factorization| F::of(&factorization))
}
