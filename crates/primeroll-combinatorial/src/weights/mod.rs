//! What each integer adds to a total: 1 in a count, itself in a sum, and 1 for its class in a count by classes.
//!
//! The terms are written once for all three. They say which leaves there are, and a weight says how to add those up.

mod classes;
mod phi_table;
mod scalars;
mod weight;

pub(crate) use classes::{ByClass, ClassTables, class_bytes};
pub(crate) use phi_table::PhiTable;
pub(crate) use scalars::Scalars;
pub(crate) use weight::{EasyLeaves, HardLeaves, Leaves, PrimePairs, Weight};
