//! The weight that counts each integer in its residue class, and is zero where that shares a factor with the modulus.
//!
//! M. Deléglise, P. Dusart and X.-F. Roblot, *Counting primes in residue classes* (2004), treat one class at a time.
//! Here all go at once, for vectors make that cheap. A sum is kept by the classes of both its factors, and only then
//! moved to the classes of their products.

mod accumulator;
mod by_class;
mod easy;
mod group;
mod hard;
mod lanes;
mod memory;
mod pairs;
mod phi;
mod sieve;
mod start;
mod strip;

pub(crate) use by_class::{ByClass, ClassTables};
pub(crate) use memory::class_bytes;
