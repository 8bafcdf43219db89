//! Segments of bits, the interface of the sieves that fill them, and the iterator that reads them.

pub(crate) mod buffer;
pub(crate) mod double_buffer;
mod pace;
pub(crate) mod primes;
mod reader;
pub(crate) mod segment;
pub(crate) mod sieve;
pub(crate) mod skip;
pub(crate) mod store;
pub(crate) mod stream;
