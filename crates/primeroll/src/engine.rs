//! The engines by name, and the memory that each needs.

use primeroll_atkin::AtkinSieve;
use primeroll_core::arithmetic::floor_sqrt;
use primeroll_core::{SegmentSieve, prime_count_bounds};
use primeroll_eratosthenes::Tuning;

use crate::memory::Needs;

/// The longest piece for an engine that only runs upwards, when its primes are wanted downwards.
pub(crate) const REVERSED_LEN: u64 = 1 << 24;

/// Which algorithm finds the primes. All give the same results.
///
/// ```
/// use primeroll::{Engine, Sieve};
/// assert_eq!(Sieve::new().engine(Engine::Rolling).count(..100)?, 25);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest one, which is Eratosthenes.
    #[default]
    Auto,
    /// The segmented sieve of Eratosthenes. Only this one sieves for a selection; the others filter their primes.
    Eratosthenes,
    /// The rolling sieve. On a narrow range it is the fixed-size variant.
    Rolling,
    /// The Atkin-Bernstein sieve. Any range above 1e17 takes it seconds.
    Atkin,
    /// The Atkin-Bernstein sieve under the scheduler.
    IncrementalAtkin,
    /// The sieve of Eratosthenes under the scheduler.
    IncrementalEratosthenes,
}

impl Engine {
    pub(crate) fn is_eratosthenes(self) -> bool {
        matches!(self, Self::Auto | Self::Eratosthenes)
    }

    /// The memory for values up to `height`, to list them in order or only to count them.
    pub(crate) fn needs(self, height: u64, ordered: bool) -> Needs {
        let (tuning, root) = (Tuning::default(), floor_sqrt(height));
        let store = tuning.shared_memory(height);
        let atkin = 3 * AtkinSieve::default().segment_len(height) / 30 + Tuning::MIN_MEMORY;
        let least_atkin = 2 * store + 2 * Tuning::MIN_MEMORY;
        let reversed = if ordered { REVERSED_LEN } else { 0 };
        match self {
            Self::Auto | Self::Eratosthenes => Needs::new(store, tuning.thread_memory(height, ordered)),
            Self::Rolling => Needs {
                least: 2 * Tuning::MIN_MEMORY,
                ..Needs::new(0, store + 10 * prime_count_bounds(root).end() + (2 << 20) + reversed)
            },
            Self::Atkin => Needs { least: least_atkin, ..Needs::new(0, store + atkin + reversed) },
            Self::IncrementalAtkin => {
                Needs { least: least_atkin, ..Needs::new(0, store + SCHEDULER_FACTOR * atkin + reversed) }
            }
            Self::IncrementalEratosthenes => {
                Needs::new(0, store + SCHEDULER_FACTOR * tuning.thread_memory(height, true) + reversed)
            }
        }
    }
}

/// How many times its sieve's memory a scheduler takes, with two segments and their lists of primes.
pub(crate) const SCHEDULER_FACTOR: u64 = 16;
