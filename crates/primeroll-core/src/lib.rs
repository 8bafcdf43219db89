#![doc = include_str!("../README.md")]

mod bounds;
mod factorization;
mod primality;
mod primes;
mod rho;
mod segment;
mod sieve;

// Shared with the other primeroll crates, which pin this one's exact version. Not for users.
#[doc(hidden)]
pub mod arithmetic;
#[doc(hidden)]
pub mod buffer;
#[doc(hidden)]
pub mod cache;
#[doc(hidden)]
pub mod factoring;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod span;
#[doc(hidden)]
pub mod store;
#[doc(hidden)]
pub mod wheel;

pub use bounds::{nth_prime_bounds, prime_count_bounds};
pub use factorization::Factorization;
pub use primality::{is_prime, next_prime, prev_prime};
pub use primes::Primes;
pub use rho::factor;
pub use segment::Segment;
pub use sieve::{Advance, SegmentSieve};

#[doc(hidden)]
pub use {
    bounds::{PRIME_COUNT_U64, reciprocal_sum_bound, span_count_bounds},
    primes::skip_by_counting,
};
