//! A file for each function: its value from a factorisation, and its lane in the sieve.

pub(crate) mod big_omega;
pub(crate) mod divisor_count;
pub(crate) mod divisor_sum;
pub(crate) mod largest_prime_factor;
pub(crate) mod liouville;
pub(crate) mod moebius;
pub(crate) mod omega;
pub(crate) mod smallest_prime_factor;
pub(crate) mod square_free;
pub(crate) mod totient;
