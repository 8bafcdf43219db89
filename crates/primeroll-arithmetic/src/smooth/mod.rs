//! Smooth numbers: the integers from 1 that have no prime factor above a bound.
//!
//! Where they are dense they are sieved, by the lanes of [`dense`]. Where they are [`sparse`] they are built from
//! their primes. [`sieve`] chooses by the estimates of [`density`].

mod dense;
mod density;
pub(crate) mod numbers;
pub(crate) mod sieve;
pub(crate) mod sparse;
