//! Running work on several threads. Nothing here knows what the work is.

mod fold;
mod monitor;
mod pipeline;
mod pool;
mod size;
mod stretch;

pub(crate) use fold::{PieceLens, deliver_pieces, fold_pieces};
pub(crate) use monitor::{Monitor, reported_len};
pub(crate) use pipeline::{OnPacked, Pipeline, Producer, QUEUE_BYTES, QUEUE_ITEMS};
pub(crate) use pool::for_each_worker;
pub use size::default_threads;
pub(crate) use stretch::Stretch;
