#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod bins;
mod carried;
mod carrying;
mod cost;
mod count;
mod factored;
mod feed;
mod form;
mod lattice;
mod matches;
mod numbers;
mod polling;
mod row;
mod selection;
mod sieve;
mod sieving_primes;
mod stream;
pub mod textbook;
mod tuning;
mod wide_rows;
mod woven;

use core::ops::RangeBounds;

pub use factored::Factorizations;
pub use matches::Matches;
pub use primeroll_core::{Advance, Factorization, Factors, Primes, Segment, SegmentSieve};
pub use selection::{Selection, SelectionError};
pub use sieve::EratosthenesSieve;

#[doc(hidden)]
pub use polling::POLL_WORK;
#[doc(hidden)]
pub use {
    bins::Bin,
    cost::RowCosts,
    count::{CountPlan, CountWorkspace},
    form::Form,
    lattice::{Class, Lattice},
    numbers::reciprocal_sum_bound,
    row::Progression,
    tuning::Tuning,
    wide_rows::{WideRow, WideRows},
};

/// The primes of `range`, ascending, or descending with `rev`. `primes(..)` needs no bound.
///
/// The first prime comes within a millisecond at any height, and no later call takes as long. A prime costs a few
/// nanoseconds on average. Memory grows with the square root of the height: a long run takes 25 MB at 1e15, and 0.4 GB
/// at 1e18.
///
/// ```
/// # use primeroll_eratosthenes::primes;
/// assert!(primes(10..).take(3).eq([11, 13, 17]));
/// assert_eq!(primes(..).next_back(), Some(u64::MAX - 58));
/// ```
pub fn primes(range: impl RangeBounds<u64>) -> Primes<EratosthenesSieve> {
    Primes::new(EratosthenesSieve::default(), range)
}

/// How many primes `range` holds. The time follows the range's width.
///
/// ```
/// assert_eq!(primeroll_eratosthenes::count(..=100), 25);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    EratosthenesSieve::default().count(range)
}

/// The integers of `range` in factored form, ascending. 0 is skipped.
///
/// Each costs some tens of nanoseconds. A range that is narrow for its height is factored number by number
/// instead, so the first comes at once. Memory grows with the square root of the height, to about 350 MB.
///
/// ```
/// # use primeroll_eratosthenes::factorizations;
/// let largest: Vec<_> = factorizations(8..=10).map(|f| f.largest_prime_factor()).collect();
/// assert_eq!(largest, [Some(2), Some(3), Some(5)]);
/// ```
pub fn factorizations(range: impl RangeBounds<u64>) -> Factorizations {
    Factorizations::new(range)
}
