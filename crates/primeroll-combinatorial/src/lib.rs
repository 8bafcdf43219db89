#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod logarithmic_integral;
mod parameters;
mod prime_bytes;
mod sieve;
mod subtotal;
mod tables;
mod tally;
mod terms;
pub mod textbook;
mod total;
mod tuning;
mod weights;
mod work;

pub use logarithmic_integral::{li, riemann_r};
#[doc(hidden)]
pub use {
    logarithmic_integral::is_plausible_count,
    parameters::{MAX_MODULUS, MAX_X, ParameterError, Parameters, Quantity},
    tally::Tally,
    tuning::Tuning,
    work::{Cut, Evaluator, Schedule},
};

/// How many primes there are up to and including `x`.
///
/// The time grows about fourfold with each power of ten: milliseconds at 1e12, seconds at 1e16 and minutes near 2^64.
/// Memory is about ten megabytes at 1e16, and a hundred near 2^64.
///
/// ```
/// assert_eq!(primeroll_combinatorial::prime_pi(100), 25);
/// ```
///
/// # Panics
/// If the count is farther from [`li`] than is proved possible, which shows a fault in the hardware or in this crate.
pub fn prime_pi(x: u64) -> u64 {
    let count = from_zero(Quantity::Count, x);
    assert!(is_plausible_count(x.into(), count), "there cannot be {count} primes up to {x}");
    count as u64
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
    let evaluator = Evaluator::new(parameters, Tuning::default(), None);
    let tally = evaluator.and_then(|evaluator| evaluator.run(Cut::START, Cut::end(&parameters)));
    tally.expect("there is no flag to stop it").values[0]
}
