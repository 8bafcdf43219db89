//! What can be asked about a range, and how each answer is put together from an engine's work.

mod gaps;
mod job;
mod nth;
mod report;
mod runner;
mod stream;

pub use gaps::Gap;
#[cfg(feature = "serde")]
pub(crate) use gaps::RecordGaps;
pub use job::Task;
pub(crate) use job::{Job, shard_starts};
pub(crate) use nth::nth_after;
pub use report::Report;
pub(crate) use report::Summary;
pub(crate) use runner::Runner;
pub(crate) use stream::{factorization_producer, match_producer};
