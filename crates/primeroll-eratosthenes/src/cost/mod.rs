//! What sieving costs, and the choices that follow from it. Costs are rough nanoseconds; only their ratios matter.

pub(crate) mod constants;
mod factoring;
mod model;
mod rows;

pub(crate) use factoring::factoring_depth;
pub(crate) use model::{CostModel, Counting, RowBits};
pub use rows::RowCosts;
pub(crate) use rows::prime_count;
