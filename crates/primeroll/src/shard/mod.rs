//! Splitting a job among processes, and learning from a scheduler which share is this one's.

mod array;
mod assignment;
mod error;
mod rank;
mod share;
mod variables;

pub use assignment::Assignment;
pub use error::ShardError;
pub use share::Shard;
