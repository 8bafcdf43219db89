//! What the inline functions of `primesieve.h` call. It behaves as libprimesieve 12.15 does, down to its clamps.

mod arrays;
mod errors;
mod iterator;
mod jobs;
mod settings;

pub use arrays::*;
pub use iterator::*;
pub use jobs::*;
pub use settings::*;
