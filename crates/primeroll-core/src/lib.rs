#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod estimate;
mod factoring;
#[doc(hidden)]
pub mod internal;
mod modular;
mod numbers;
mod primality;
mod segments;
mod simd;
mod splitting;
mod stop;

pub use factoring::complete::factor;
pub use factoring::factorization::Factorization;
pub use factoring::factors::Factors;
pub use numbers::bounds::{nth_prime_bounds, prime_count_bounds};
pub use primality::{is_prime, next_prime, prev_prime};
pub use segments::primes::Primes;
pub use segments::segment::Segment;
pub use segments::sieve::{Advance, SegmentSieve};
