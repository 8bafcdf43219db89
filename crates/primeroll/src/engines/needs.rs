//! What each engine needs for a job, and so what the job gets.

use primeroll_atkin::AtkinSieve;
use primeroll_core::internal::{Span, floor_sqrt};
use primeroll_core::{SegmentSieve, prime_count_bounds};
use primeroll_eratosthenes::{Factorizations, Selection, Tuning};

use super::engine::Engine;
use crate::error::Error;
use crate::memory::{FreeMemory, MemoryBudget, MemoryNeeds};
use crate::options::Resources;
use crate::threads::QUEUE_BYTES;

/// The least memory that any job can be held to.
pub(crate) const MIN_MEMORY: u64 = Tuning::MIN_MEMORY;

/// How many times its sieve's memory a scheduler takes, with two segments and their lists of primes.
pub(super) const SCHEDULER_FACTOR: u64 = 16;

/// The longest piece for an engine that only runs upwards, when its primes are wanted downwards.
pub(super) const REVERSED_LEN: u64 = 1 << 24;

/// Below this height the sieving primes are few, and Eratosthenes is quick even on a short range.
const LOW_HEIGHT: u64 = 1 << 36;

/// Fewer integers than this are factored in well under a mebibyte.
const FEW_FACTORIZATIONS: u64 = 1 << 13;

/// What an engine is asked to do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workload {
    engine: Engine,
    output: Output,
    /// How many integers there are to sieve.
    len: u64,
    /// The largest number that it deals with.
    height: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Output {
    /// The number of matches, which Eratosthenes finds without putting them in order.
    Count,
    /// The matches, used by the thread that finds them.
    List,
    /// The matches, queued for the caller's thread.
    Stream,
    /// Every integer in factored form, queued likewise.
    Factorizations,
}

impl Workload {
    /// Counting the matches that start in `starts` by rows, which only Eratosthenes does.
    pub(super) fn count(selection: &Selection, starts: Span) -> Self {
        Self { output: Output::Count, ..Self::list(Engine::Eratosthenes, selection, starts) }
    }

    /// Listing the matches that start in `starts`.
    pub(crate) fn list(engine: Engine, selection: &Selection, starts: Span) -> Self {
        Self { engine, output: Output::List, len: starts.len(), height: starts.last + selection.width() }
    }

    /// Streaming them.
    pub(crate) fn stream(engine: Engine, selection: &Selection, starts: Span) -> Self {
        Self { output: Output::Stream, ..Self::list(engine, selection, starts) }
    }

    /// Streaming the integers of `span` in factored form.
    pub(crate) fn factorizations(span: Span) -> Self {
        Self { engine: Engine::Eratosthenes, output: Output::Factorizations, len: span.len(), height: span.last }
    }

    /// The threads and the memory that it gets.
    pub(crate) fn budget(self, resources: Resources) -> Result<MemoryBudget, Error> {
        // Asking the system would be much of a tiny job's time. One that is held to the least has nothing to give up.
        let ask = !self.is_tiny() && resources.memory_limit != Some(MIN_MEMORY);
        let free = if ask { FreeMemory::now() } else { FreeMemory::default() };
        MemoryBudget::new(resources, self.memory_needs(), self.useful_threads(), free)
    }

    /// Whether it is so short that it takes about [`MIN_MEMORY`] at most, whatever the height.
    fn is_tiny(self) -> bool {
        match self.output {
            Output::Factorizations => self.len < FEW_FACTORIZATIONS,
            _ => self.is_eratosthenes() && self.len < 2 * self.integers_per_thread(),
        }
    }

    fn is_eratosthenes(self) -> bool {
        matches!(self.engine, Engine::Auto | Engine::Eratosthenes)
    }

    /// A thread is not worth starting for fewer integers than this, which take some hundreds of microseconds.
    fn integers_per_thread(self) -> u64 {
        let is_quick = self.is_eratosthenes() && self.height < LOW_HEIGHT;
        match self.output {
            Output::Count if is_quick => 1 << 22,
            Output::List | Output::Stream if is_quick => 1 << 20,
            _ => 1 << 18,
        }
    }

    fn useful_threads(self) -> usize {
        if !cfg!(feature = "rayon") {
            return 1;
        }
        usize::try_from(self.len / self.integers_per_thread()).unwrap_or(usize::MAX)
    }

    /// Every estimate of an engine's memory is here.
    fn memory_needs(self) -> MemoryNeeds {
        let Self { engine, output, height, .. } = self;
        let tuning = Tuning::default();
        let sieving_primes = tuning.shared_memory(height);
        let eratosthenes = tuning.thread_memory(height, output != Output::Count);
        let atkin = 3 * AtkinSieve::default().segment_len(height) / 30 + MIN_MEMORY;
        let least_atkin = 2 * sieving_primes + 2 * MIN_MEMORY;

        // Only the threads of Eratosthenes share their sieving primes.
        let shared = |per_thread| MemoryNeeds { shared: sieving_primes, per_thread, least: MIN_MEMORY };
        let unshared =
            |bytes, least| MemoryNeeds { shared: 0, per_thread: sieving_primes + bytes + REVERSED_LEN, least };
        let mut needs = match engine {
            _ if output == Output::Factorizations => shared(16 * Factorizations::stretch_len(height) + MIN_MEMORY),
            Engine::Auto | Engine::Eratosthenes => shared(eratosthenes),
            Engine::Rolling => {
                let ring = 10 * prime_count_bounds(floor_sqrt(height)).end() + (2 << 20);
                unshared(ring, 2 * MIN_MEMORY)
            }
            Engine::Atkin => unshared(atkin, least_atkin),
            Engine::IncrementalAtkin => unshared(SCHEDULER_FACTOR * atkin, least_atkin),
            Engine::IncrementalEratosthenes => unshared(SCHEDULER_FACTOR * eratosthenes, MIN_MEMORY),
        };
        if matches!(output, Output::Stream | Output::Factorizations) {
            needs.per_thread += QUEUE_BYTES;
        }
        needs
    }
}

/// The sizes with which a sieve of Eratosthenes keeps within `limit` bytes, if there is a limit.
pub(super) fn tuning_within(limit: Option<u64>) -> Tuning {
    match limit {
        Some(bytes) => Tuning::default().within_memory(bytes),
        None => Tuning::default(),
    }
}
