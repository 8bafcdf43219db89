//! The built-in reductions, for [`Sieve::reduce`](crate::Sieve::reduce) and [`Sieve::report`](crate::Sieve::report).
//!
//! Each takes a range of `u128`.

mod built_in;
mod count;
mod count_by_residue;
mod function_sum;
mod gap_table;
mod gaps;
mod running_totals;
mod sum;

pub use built_in::BuiltIn;
pub use count::Count;
pub use count_by_residue::{CountByResidue, ResidueCounts};
pub use function_sum::FunctionSum;
pub use gap_table::{GapCounts, GapTable};
pub use gaps::{Gaps, RecordGaps};
pub use running_totals::{Cumulative, Rows, RunningTotals};
pub use sum::Sum;
