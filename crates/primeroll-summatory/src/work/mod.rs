//! The work as a whole: how it is cut into pieces, what they cost, and how one is done.

mod cost;
mod cut;
mod estimate;
mod evaluator;
mod schedule;

pub use cut::Cut;
pub use evaluator::Evaluator;
pub use schedule::Schedule;
