//! What can be asked about a range, and how each answer is put together from an engine's work.

mod difference;
mod gaps;
mod job;
mod method;
mod nth;
mod refusals;
mod report;
mod riemann;
mod runner;
mod stream;

pub use gaps::Gap;
pub use job::Task;
pub(crate) use job::{Job, Sharing, shard_starts};
pub(crate) use method::{Settings, run_unsaved};
pub(crate) use nth::nth_after;
pub(crate) use refusals::{check_has_result, check_job, check_listing};
pub use report::Report;
pub(crate) use report::Summary;
pub(crate) use stream::{factorization_producer, match_producer, stream_wide, stream_wide_factorizations};
#[cfg(feature = "serde")]
pub(crate) use {
    difference::{Difference, best_parameters, ends},
    job::shard_steps,
    method::Method,
    runner::Runner,
};
