//! Whole factorizations: of one number, and of consecutive ones.

mod complete;
mod consecutive;
mod factorization;

pub(crate) use complete::factor;
pub use consecutive::Factorizations;
pub use factorization::Factorization;
