//! Segments of bits that can tell the weight of all that lies below any place in them.
//!
//! A byte holds eight of thirty integers, as in the other engines. The primes come from the sieve of Eratosthenes.
//! Only D crosses off by itself, because it must look at the bits after each prime.

mod cell;
mod counting;
mod multiples;
mod window;
mod words;

pub(crate) use cell::{Identity, One, Scalar, WORD_SPAN};
pub(crate) use counting::{BLOCK_SPAN, CountingSieve};
pub(crate) use multiples::{Multiples, Pattern};
pub(crate) use window::Window;
pub(crate) use words::WordTotals;
