//! Finding a divisor of a composite of any width: Pollard's rho, and elliptic curves.

pub(crate) mod curves;
pub(crate) mod ecm;
mod residues;
pub(crate) mod rho;
pub(crate) mod schedule;
pub(crate) mod suyama;
pub(crate) mod word;
