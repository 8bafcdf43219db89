//! Number theory: arithmetic, ranges, wheels, the primality test, and bounds on the number of primes.

pub(crate) mod arithmetic;
pub(crate) mod bounds;
pub mod float;
pub(crate) mod montgomery;
pub(crate) mod primality;
pub(crate) mod quotient;
pub(crate) mod span;
pub(crate) mod wheel;
