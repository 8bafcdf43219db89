//! Smooth numbers: the integers from 1 that have no prime factor above a bound.
//!
//! Where they are dense they are sieved, by the lanes of [`dense`]. Where they are [`sparse`] they are built from
//! their primes. A long range is counted by a [`recurrence`]. [`sieve`] chooses, with the help of [`density`].

mod dense;
mod density;
pub(crate) mod numbers;
mod recurrence;
pub(crate) mod sieve;
pub(crate) mod sparse;
