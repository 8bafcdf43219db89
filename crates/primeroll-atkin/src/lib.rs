#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

extern crate alloc;

mod form;
#[expect(unsafe_code, reason = "the one kernel")]
mod interleaved;
mod points;
mod sieve;
mod squares;
mod wheel;

pub use primeroll_core::{Advance, Primes, Segment, SegmentSieve};
pub use sieve::AtkinSieve;
pub use wheel::Wheel;
