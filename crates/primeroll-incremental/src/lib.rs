#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod batch;
mod scheduler;
mod statistics;

#[cfg(feature = "atkin")]
pub use primeroll_atkin::AtkinSieve;
pub use primeroll_core::{Advance, Segment, SegmentSieve};
#[cfg(feature = "eratosthenes")]
pub use primeroll_eratosthenes::EratosthenesSieve;
pub use scheduler::Incremental;
pub use statistics::Statistics;

/// How many of its sieve's segments a scheduler holds. It takes next to no other memory.
#[doc(hidden)]
pub const SEGMENTS: u64 = 2;
