//! Running work on several threads. Nothing here knows what the work is.

mod clock;
mod fold;
mod monitor;
mod pipeline;
mod pool;
mod size;

pub(crate) use clock::Stopwatch;
pub(crate) use fold::PieceLens;
pub(crate) use fold::{HandIn, run_in_order};
pub(crate) use monitor::Monitor;
pub(crate) use monitor::{reported_len, scaled};
pub(crate) use pipeline::{OnPacked, Pipeline, Producer, QUEUE_BYTES, QUEUE_ITEMS};
pub(crate) use pool::for_each_worker;
pub use size::default_threads;
