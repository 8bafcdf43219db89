//! The engines behind common interfaces. No other part of this crate names one.

mod batches;
mod blocks;
mod cost;
mod count;
mod engine;
mod factored;
mod fill;
mod fill_values;
mod filter;
mod function;
mod gaps;
mod lister;
mod matches;
mod needs;
mod pace;
mod rows;
mod segments;
mod settings;
mod smooth;
mod source;
mod steps;
mod values;
mod wide;

pub(crate) use batches::Matches;
pub(crate) use blocks::{Block, BlockSource};
pub(crate) use cost::{
    classifying_nanoseconds, counting_nanoseconds, listing_nanoseconds, progression_nanoseconds, summing_nanoseconds,
};
pub(crate) use count::CountSource;
pub use engine::Engine;
pub(crate) use factored::{FactoredBatch, FactoredSource};
pub(crate) use fill::fill;
pub(crate) use fill_values::fill_values;
pub use function::Function;
pub(crate) use function::WithFunction;
pub(crate) use gaps::{GapSource, Neighbours};
pub(crate) use matches::MatchSource;
pub(crate) use needs::MIN_MEMORY;
pub(crate) use segments::for_each_segment;
pub(crate) use settings::Settings;
pub(crate) use source::{Crew, Request, Source};
pub(crate) use source::{Usage, check_listing_engine, check_wide_engine};
pub(crate) use steps::Steps;
pub(crate) use values::ValueSource;
