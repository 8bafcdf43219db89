//! The kinds of cell that several functions share.

pub(crate) mod logs;
pub(crate) mod pairs;
pub(crate) mod word;
