#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod engines;
mod error;
mod functions;
mod memory;
mod options;
mod shard;
mod sieve;
#[cfg(feature = "serde")]
mod state;
mod table;
mod tasks;
mod threads;

pub use engines::Engine;
pub use error::Error;
#[cfg(feature = "serde")]
pub use error::StateError;
pub use functions::{count, nth_prime};
#[cfg(feature = "serde")]
pub use options::Split;
pub use options::{Order, Progress};
pub use primeroll_atkin as atkin;
pub use primeroll_combinatorial as combinatorial;
pub use primeroll_core::{
    Factorization, factor, is_prime, next_prime, nth_prime_bounds, prev_prime, prime_count_bounds,
};
pub use primeroll_eratosthenes as eratosthenes;
pub use primeroll_eratosthenes::{Factorizations, Selection, SelectionError, factorizations, primes};
pub use primeroll_incremental as incremental;
pub use primeroll_rolling as rolling;
pub use primeroll_wide as wide;
pub use shard::{Shard, ShardError};
pub use sieve::Sieve;
#[cfg(feature = "serde")]
pub use state::merge;
pub use table::PrimeTable;
pub use tasks::{Gap, Report, Task};

/// What the command line reports, and the benchmarks record.
#[doc(hidden)]
pub mod machine {
    pub use primeroll_core::internal::Caches;
    pub use primeroll_core::internal::{Simd, are_prime};

    pub use crate::memory::check_free_memory;
    pub use crate::shard::Assignment;
    pub use crate::threads::default_threads;
}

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
