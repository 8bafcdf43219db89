//! Numbers in factored form, and the factoring of one number.

pub(crate) mod complete;
pub(crate) mod factorization;
pub(crate) mod factors;
pub(crate) mod partial;
