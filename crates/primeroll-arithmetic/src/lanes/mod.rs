//! The kinds of cell that several functions share.

pub(crate) mod logs;
pub(crate) mod number;
pub(crate) mod pairs;
pub(crate) mod totals;
