//! Probable-prime tests. A number that fails one is composite; one that passes has no proof yet.
//!
//! The strong test to base 2 and then the Lucas test make up the Baillie-PSW test. Each has a form for one number, and
//! one for many in lanes.

mod exponents;
mod lucas_lanes;
mod single;
mod strong_lanes;
#[cfg(test)]
mod tests;

pub(crate) use lucas_lanes::are_lucas_probable_primes;
pub(crate) use primeroll_core::internal::least_discriminant;
pub(crate) use single::{is_lucas_probable_prime, is_strong, is_strong_to_base_two};
pub(crate) use strong_lanes::{SMALL_BASE_LIMIT, are_strong_to_base_two, are_strong_to_small_bases};
