//! The built-in reductions, for [`Sieve::reduce`](crate::Sieve::reduce) and [`Sieve::report`](crate::Sieve::report).
//!
//! Each takes a range of `u128`.

mod built_in;
mod count;
mod function_sum;
mod gaps;
mod sum;

pub use built_in::BuiltIn;
pub use count::Count;
pub use function_sum::FunctionSum;
pub use gaps::{Gaps, RecordGaps};
pub use sum::Sum;
