//! Arithmetic modulo one number, written once for `u32`, `u64` and `u128`.

pub(crate) mod euclid;
pub(crate) mod montgomery;
pub(crate) mod word;
