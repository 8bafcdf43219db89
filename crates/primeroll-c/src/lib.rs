//! The C library. It converts arguments and results, and calls the facade.
//!
//! The headers in `include` are its manual, and state what each function needs of its caller. A pointer that may be
//! null arrives as an `Option` of a reference, so only arrays, strings and iterators need `unsafe`.

#![allow(clippy::missing_safety_doc, reason = "the caller is C, and the headers hold the contract")]

mod arguments;
mod functions;
mod int128;
mod iterator;
mod numbers;
mod options;
mod primesieve;
mod ranges;
mod small_primes;
mod status;
mod walk;

use std::ffi::c_char;

pub use functions::*;
pub use int128::*;
pub use iterator::*;
pub use numbers::*;
pub use options::*;
pub use primesieve::*;
pub use ranges::*;
pub use status::*;

/// The crate's version, as a static string.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
