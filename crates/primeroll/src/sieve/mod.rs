//! Everything that a [`Sieve`] can do. Each call checks the options, and hands plain values to the parts beneath.

mod options;
mod points;
mod results;
mod runs;
mod streams;

pub use options::Sieve;
