#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod builder;
mod engine;
mod error;
mod filter;
mod job;
mod memory;
mod nth;
mod pipeline;
mod progress;
mod reduce;
mod report;
mod shard;
mod source;
#[cfg(feature = "serde")]
mod state;
mod stream;
mod table;
mod threads;

use std::ops::RangeBounds;

pub use builder::Sieve;
pub use engine::Engine;
pub use error::Error;
pub use primeroll_atkin as atkin;
pub use primeroll_core::{
    Factorization, factor, is_prime, next_prime, nth_prime_bounds, prev_prime, prime_count_bounds,
};
pub use primeroll_eratosthenes as eratosthenes;
pub use primeroll_eratosthenes::{Factorizations, Selection, SelectionError, factorizations, primes};
pub use primeroll_incremental as incremental;
pub use primeroll_rolling as rolling;
pub use progress::Progress;
pub use report::{Gap, Report, Task};
pub use shard::{Shard, ShardError};
#[cfg(feature = "serde")]
pub use state::{StateError, merge};
pub use stream::Order;
pub use table::PrimeTable;

/// What the command line reports, and the benchmarks record.
#[doc(hidden)]
pub mod machine {
    pub use primeroll_core::cache::Caches;
    pub use primeroll_core::simd::Simd;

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

/// How many primes `range` holds, counted on all cores.
///
/// The time follows the range's width: about a tenth of a second of one core for each billion integers at first,
/// rising to one second near 2^64.
///
/// ```
/// assert_eq!(primeroll::count(..=100), 25);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    let range = (range.start_bound().cloned(), range.end_bound().cloned());
    // The defaults can only fail for want of threads.
    Sieve::new().count(range).unwrap_or_else(|_| eratosthenes::count(range))
}

/// The `n`th prime, counting 2 as the first. `None` for 0, and at once beyond the last `u64` prime.
///
/// Costs as much as [`count`] up to that prime.
///
/// ```
/// assert_eq!(primeroll::nth_prime(1), Some(2));
/// assert_eq!(primeroll::nth_prime(25), Some(97));
/// assert_eq!(primeroll::nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    Sieve::new().nth(n, 0).or_else(|_| Sieve::new().threads(1).nth(n, 0)).ok().flatten()
}

/// Runs the manual's Rust examples.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/equivalents.md")]
#[cfg_attr(feature = "serde", doc = include_str!("../../../docs/long-runs.md"))]
struct Manual;
