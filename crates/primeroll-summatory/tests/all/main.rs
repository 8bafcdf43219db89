//! The crate's tests, in one program.

mod common;
mod memory;
mod pieces;
mod values;
