#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

extern crate alloc;

mod arithmetic;
mod certainty;
mod factor_sieve;
mod factoring;
mod functions;
mod gaps;
mod lanes;
mod primality;
mod probable;
mod proof;
mod ranges;
mod search;
mod span;
mod splitting;
mod sum;

pub use certainty::Certainty;
pub use factoring::{Factorization, Factorizations};
pub use functions::{count, factor, factorizations, gaps, is_prime, next_prime, prev_prime, primes, sum};
pub use gaps::Gap;
pub use primeroll_core::Factors;
pub use primeroll_eratosthenes::{Selection, SelectionError};
pub use ranges::Primes;
pub use search::Search;
pub use sum::Sum;

#[doc(hidden)]
pub use {gaps::RecordGaps, ranges::PieceSieve, span::WideSpan};
