#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod parameters;
mod quotient;
mod sieve;
mod tables;
mod tally;
mod terms;
pub mod textbook;
mod tuning;
mod weight;
mod work;

#[doc(hidden)]
pub use {
    parameters::{MAX_X, ParameterError, Parameters, Quantity},
    tally::{Carry, Tally},
    tuning::Tuning,
    work::{Cut, Estimate, Plan, Schedule},
};

/// How many primes there are up to and including `x`.
///
/// The time grows about fourfold with each power of ten: milliseconds at 1e12, seconds at 1e16 and minutes near 2^64.
/// Memory is about ten megabytes at 1e16, and a hundred near 2^64.
///
/// ```
/// assert_eq!(primeroll_combinatorial::prime_pi(100), 25);
/// ```
pub fn prime_pi(x: u64) -> u64 {
    from_zero(Quantity::Count, x) as u64
}

/// The sum of the primes up to and including `x`. It takes about twice as long as [`prime_pi`].
///
/// ```
/// assert_eq!(primeroll_combinatorial::prime_sum(10), 2 + 3 + 5 + 7);
/// ```
pub fn prime_sum(x: u64) -> u128 {
    from_zero(Quantity::Sum, x)
}

fn from_zero(quantity: Quantity, x: u64) -> u128 {
    let parameters = Parameters::choose(quantity, x.into()).expect("both quantities reach past u64");
    Plan::new(parameters, Tuning::default()).run(Cut::START, Cut::end(&parameters)).value
}
