//! What is asked about each of many integers, and what it costs. [`Sieve::fill_at`](crate::Sieve::fill_at) answers.

mod cost;
mod cursor;
mod element;
mod query;
mod set;
mod small_counts;

pub(crate) use cost::Costs;
pub(crate) use cursor::Cursor;
pub use element::Element;
pub(crate) use element::convert;
pub use query::Query;
pub use set::Points;
pub use small_counts::small_prime_count;
