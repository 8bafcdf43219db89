#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod bounds;
mod groups;
mod integers;
mod parameters;
mod tables;
mod tally;
mod terms;
pub mod textbook;
mod totals;
mod tuning;
mod wheel;
mod work;

#[doc(hidden)]
pub use {
    bounds::is_plausible,
    parameters::{Function, ParameterError, Parameters},
    tally::{Carry, Tally},
    tuning::Tuning,
    work::{Cut, Evaluator, Schedule},
};

/// Mertens's function: the sum of the Moebius function from 1 to `x`.
///
/// The time grows nearly fivefold with each power of ten: milliseconds at 1e11, seconds at 1e15 and minutes at 1e18.
/// Memory is some megabytes, and a byte more for each twenty integers up to the root of `x`.
///
/// ```
/// assert_eq!(primeroll_summatory::mertens(10), -1);
/// ```
pub fn mertens(x: u64) -> i64 {
    from_zero(Function::Moebius, x) as i64
}

/// The sum of Liouville's function from 1 to `x`. It takes a few times as long as [`mertens`], and about as much memory.
///
/// ```
/// // Polya conjectured that it is never positive after 1.
/// assert_eq!(primeroll_summatory::liouville_sum(906_150_257), 1);
/// ```
pub fn liouville_sum(x: u64) -> i64 {
    from_zero(Function::Liouville, x) as i64
}

/// The sum of Euler's totient from 1 to `x`. It takes several times as long as [`mertens`], and about as much memory.
///
/// ```
/// assert_eq!(primeroll_summatory::totient_sum(5), 1 + 1 + 2 + 2 + 4);
/// ```
pub fn totient_sum(x: u64) -> u128 {
    from_zero(Function::Totient, x)
}

/// How many integers from 1 to `x` are square-free. It takes under a second, and about ten megabytes at most.
///
/// ```
/// assert_eq!(primeroll_summatory::square_free_count(10), 7);
/// ```
pub fn square_free_count(x: u64) -> u64 {
    from_zero(Function::SquareFree, x) as u64
}

/// How many divisors the integers from 1 to `x` have in all. It takes one division for each integer up to the root.
///
/// ```
/// assert_eq!(primeroll_summatory::divisor_count_sum(4), 1 + 2 + 2 + 3);
/// ```
pub fn divisor_count_sum(x: u64) -> u128 {
    from_zero(Function::DivisorCount, x)
}

/// The sum of the divisors of all integers from 1 to `x`. It takes one division for each integer up to the root.
///
/// ```
/// assert_eq!(primeroll_summatory::divisor_sum_sum(4), 1 + 3 + 4 + 7);
/// ```
pub fn divisor_sum_sum(x: u64) -> u128 {
    from_zero(Function::DivisorSum, x)
}

/// The sum modulo 2^128.
fn from_zero(function: Function, x: u64) -> u128 {
    let parameters = Parameters::choose(function, x);
    let tally = Evaluator::new(parameters, Tuning::default(), None)
        .and_then(|evaluator| evaluator.run(Cut::START, Cut::end(&parameters)));
    tally.expect("there is no flag to stop it").value
}
