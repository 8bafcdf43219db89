//! Number theory: arithmetic, ranges, wheels, trial division, and bounds on the number of primes.

pub(crate) mod arithmetic;
pub(crate) mod bounds;
pub mod float;
pub(crate) mod quotient;
pub(crate) mod span;
pub(crate) mod trial;
pub(crate) mod wheel;
