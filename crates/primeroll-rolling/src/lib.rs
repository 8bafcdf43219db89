#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod buckets;
mod factored;
mod queue;
mod ring;
mod sieve;
pub mod textbook;
mod wheel;

pub use factored::RollingFactorizations;
pub use primeroll_core::Factorization;
pub use sieve::RollingSieve;
