//! One computation as independent pieces of work, for threads, saved state and shards alike.
//!
//! A piece is the work between two [`Cut`]s, and takes a slice of every term. So all pieces are alike, and an error
//! in the estimate of one term's cost against another's upsets neither their balance nor a progress bar.

mod cost;
mod cut;
mod estimate;
mod evaluator;
mod schedule;

pub use cut::Cut;
pub use evaluator::Evaluator;
pub use schedule::Schedule;
