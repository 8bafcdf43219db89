//! The crate's tests through its interface. They are one program, so that the generic checks are compiled once.

#[macro_use]
mod common;

mod functions;
mod memory;
mod pari;
mod smooth;
