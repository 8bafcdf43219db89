#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(feature = "serde"),
    allow(dead_code, reason = "each method says how it is saved, with or without files")
)]

mod encoding;
mod engines;
mod error;
mod float_sum;
mod from_zero;
mod functions;
pub mod input;
mod jobs;
mod memory;
#[cfg(feature = "serde")]
mod merge;
mod nth;
mod options;
mod points;
mod reduction;
mod report;
mod shard;
mod sieve;
#[cfg(feature = "serde")]
mod state;
pub mod system;
mod table;
pub mod tasks;
mod threads;
mod total;

pub use engines::{Engine, Function};
#[cfg(feature = "serde")]
pub use error::StateError;
pub use error::{Error, ReductionError};
pub use float_sum::FloatSum;
pub use functions::{are_prime, count, mertens, nth_prime};
#[cfg(feature = "serde")]
pub use merge::{merge, merge_with};
pub use options::{Order, Progress, Split};
#[doc(hidden)]
pub use points::small_prime_count;
pub use points::{Element, Points, Query};
pub use primeroll_arithmetic as arithmetic;
pub use primeroll_atkin as atkin;
pub use primeroll_combinatorial as combinatorial;
pub use primeroll_combinatorial::{li, riemann_r};
pub use primeroll_core::{
    Factorization, Factors, factor, is_prime, next_prime, nth_prime_bounds, prev_prime, prime_count_bounds,
};
pub use primeroll_eratosthenes as eratosthenes;
pub use primeroll_eratosthenes::{Factorizations, Selection, SelectionError, factorizations, primes};
pub use primeroll_incremental as incremental;
pub use primeroll_rolling as rolling;
pub use primeroll_summatory as summatory;
pub use primeroll_wide as wide;
pub use reduction::Reduction;
pub use report::{Gap, Report, Task};
pub use shard::{Assignment, Shard, ShardError};
pub use sieve::Sieve;
pub use table::PrimeTable;
pub use total::Total;

/// The iterator that [`primes`] returns.
///
/// Beyond [`Iterator`], it can [skip to a value](eratosthenes::Primes::skip_to) and
/// [fill a buffer](eratosthenes::Primes::fill).
///
/// ```
/// let mut primes: primeroll::Primes = primeroll::primes(..);
/// primes.skip_to(1000);
/// let mut buffer = [0; 3];
/// assert_eq!((primes.fill(&mut buffer), buffer), (3, [1009, 1013, 1019]));
/// ```
pub type Primes = eratosthenes::Primes<eratosthenes::EratosthenesSieve>;

/// Runs the manual's Rust examples.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/equivalents.md")]
#[cfg_attr(feature = "serde", doc = include_str!("../../../docs/long-runs.md"))]
struct Manual;
