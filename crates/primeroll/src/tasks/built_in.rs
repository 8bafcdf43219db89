//! What the built-in tasks have beyond any reduction.

use std::ops::RangeInclusive;

use crate::reduction::Reduction;

/// A task that the command line can print, and that `merge` knows by its name. No type of another crate is one.
///
/// ```
/// fn print(task: &impl primeroll::tasks::BuiltIn<Input: primeroll::input::Input<Integer = u128>>) {
///     print!("{}", primeroll::Sieve::new().report(task, ..1000).unwrap());
/// }
/// print(&primeroll::tasks::Gaps);
/// ```
pub trait BuiltIn: Reduction + Sized {
    /// The task that has this [`name`](Reduction::name), if it is of this type.
    #[doc(hidden)]
    fn named(name: &str) -> Option<Self>;

    /// The lines that the command prints.
    #[doc(hidden)]
    fn print(&self, value: &Self::Value) -> String;
}

/// How many integers are `done`, or one too few for all of `u128`.
pub(super) fn len(done: &RangeInclusive<u128>) -> u128 {
    primeroll_wide::WideSpan::of(done.clone()).map_or(0, |span| span.len())
}
