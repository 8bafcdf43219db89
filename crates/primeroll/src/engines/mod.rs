//! The engines behind common interfaces. No other part of this crate names one.

mod batches;
mod combinatorial;
mod count;
mod engine;
mod factored;
mod fill;
mod filter;
mod fold;
mod lister;
mod needs;
mod segments;
mod source;
mod wide;

pub(crate) use combinatorial::{ALL_STEPS, TermShare, fit_parameters};
pub(crate) use count::ParallelCount;
pub use engine::Engine;
pub(crate) use factored::FactoredProducer;
pub(crate) use fill::fill;
pub(crate) use fold::ParallelFold;
pub(crate) use needs::{MIN_MEMORY, Workload};
pub(crate) use segments::for_each_segment;
pub(crate) use source::{MatchProducer, Source};
pub(crate) use wide::{StretchProducer, WideFactorizations, WideFold, WideMatches, WideSource};
