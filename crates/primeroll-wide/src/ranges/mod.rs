//! Ranges. One window at a time is sieved by small primes, and the candidates that survive are tested in lanes.

mod candidates;
mod cost;
mod jumps;
mod memory;
mod pieces;
mod primes;
mod tester;

pub(crate) use memory::narrow_memory;
pub use pieces::PieceSieve;
pub use primes::Primes;
