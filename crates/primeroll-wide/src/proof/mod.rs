//! Proofs of primality. None of them trusts an earlier test, unless it says so.
//!
//! Below 2^64 the Baillie-PSW test is exact, and below 3.3e24 so are the strong tests to [fixed bases](bases). Above
//! that a proof takes factors of the [neighbours](neighbour) `n - 1` and `n + 1`. [Witnesses](witnesses) show that
//! every prime factor of `n` is 1 or -1 modulo those, and then a [bound](bound) leaves no room for two such factors.

mod bases;
mod bound;
mod deep_trial;
mod neighbour;
mod prover;
#[cfg(test)]
mod tests;
mod witnesses;

pub(crate) use bases::{BASES_LIMIT, are_strong_to_odd_bases};
pub(crate) use prover::{prove, prove_from_small_factors};
