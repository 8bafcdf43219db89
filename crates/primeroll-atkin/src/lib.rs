#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod form;
mod points;
mod sieve;
mod squares;
mod wheel;

pub use primeroll_core::{Advance, Primes, Segment, SegmentSieve};
pub use sieve::AtkinSieve;
pub use wheel::Wheel;
