#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod block_sieve;
mod cost;
mod function;
mod functions;
mod lanes;
mod sieve;
mod smooth;
mod stretches;
mod sums;
pub mod textbook;
mod tuning;
mod values;

pub use function::ArithmeticFunction;
pub use functions::big_omega::{BigOmega, big_omega};
pub use functions::divisor_count::{DivisorCount, divisor_count};
pub use functions::divisor_sum::{DivisorSum, divisor_sum};
pub use functions::largest_prime_factor::{LargestPrimeFactor, largest_prime_factor};
pub use functions::liouville::{Liouville, liouville};
pub use functions::moebius::{Moebius, moebius};
pub use functions::omega::{Omega, omega};
pub use functions::smallest_prime_factor::{SmallestPrimeFactor, smallest_prime_factor};
pub use functions::square_free::{SquareFree, is_square_free};
pub use functions::totient::{Totient, totient};
pub use primeroll_core::Factorization;
pub use smooth::numbers::{SmoothNumbers, count_smooth, smooth_numbers};
pub use values::{FillError, Values, fill, values};

#[doc(hidden)]
pub use {
    block_sieve::BlockSieve,
    functions::divisor_sum::ShortDivisorSum,
    primeroll_core::internal::Span,
    smooth::{sieve::SmoothSieve, sparse::SparseSmooth},
    tuning::{MIN_MEMORY, Method, Tuning},
};
