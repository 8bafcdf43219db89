#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod factoring;
#[doc(hidden)]
pub mod internal;
mod numbers;
mod segments;
mod simd;
mod stop;

pub use factoring::factorization::Factorization;
pub use factoring::factors::Factors;
pub use factoring::rho::factor;
pub use numbers::bounds::{nth_prime_bounds, prime_count_bounds};
pub use numbers::primality::{is_prime, next_prime, prev_prime};
pub use segments::primes::Primes;
pub use segments::segment::Segment;
pub use segments::sieve::{Advance, SegmentSieve};
