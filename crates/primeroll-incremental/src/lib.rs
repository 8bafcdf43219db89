#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod interval;
mod pacing;
mod scheduler;

pub use pacing::Statistics;
#[cfg(feature = "atkin")]
pub use primeroll_atkin::AtkinSieve;
pub use primeroll_core::{Advance, Segment, SegmentSieve};
#[cfg(feature = "eratosthenes")]
pub use primeroll_eratosthenes::EratosthenesSieve;
pub use scheduler::Incremental;
