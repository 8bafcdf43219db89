//! What each engine needs for a job, and so what the job gets.

use primeroll_core::internal::{Simd, Span};
use primeroll_eratosthenes::{EratosthenesSieve, Factorizations, Lattice, Selection, Tuning};

use super::engine::Engine;
use super::filter::{REVERSED_BYTES, listed_span};
use super::source::{Request, Usage};
use crate::error::Error;
use crate::memory::{FreeMemory, MemoryBudget, MemoryNeeds};
use crate::options::Resources;
use crate::threads::QUEUE_BYTES;

/// The least memory that any job can be held to.
pub(crate) const MIN_MEMORY: u64 = Tuning::MIN_MEMORY;

/// Below this height the sieving primes are few, and Eratosthenes is quick even on a short range.
const LOW_HEIGHT: u64 = 1 << 36;

/// Fewer integers than this are factored in well under a mebibyte.
const FEW_FACTORIZATIONS: u64 = 1 << 13;

/// The engine that does a `request` below 2^64.
///
/// A second run takes another one. But only Eratosthenes sieves for a selection, and any other could take a million
/// times as long. So there it is Eratosthenes again, with [another tuning](tuning_for).
pub(super) fn engine_for(request: Request<'_>) -> Engine {
    let engine = request.settings.engine;
    if request.selection.has_forms() && Lattice::<u64>::coarsest(request.selection).classes.is_empty() {
        // Their few matches are known without any sieving.
        Engine::Eratosthenes
    } else if !request.settings.is_second_run {
        engine
    } else if engine.lister().is_none() && request.selection.is_all_primes() {
        Engine::IncrementalEratosthenes
    } else {
        Engine::Eratosthenes
    }
}

/// The tuning of Eratosthenes within `budget`. A second run has the plainest kernels, and blocks of another size.
pub(super) fn tuning_for(request: Request<'_>, budget: MemoryBudget) -> Tuning {
    let tuning = Tuning::within(budget.limit);
    match Simd::supported().next().filter(|_| request.settings.is_second_run) {
        Some(simd) => Tuning { simd, block_bytes: tuning.block_bytes / 2, sweep_max: 0, ..tuning },
        None => tuning,
    }
}

/// The budget of an engine whose threads share nothing. Each would like `bytes`, makes do with `least`, and is worth
/// starting for `len` integers.
pub(super) fn simple_budget(request: Request<'_>, bytes: u64, least: u64, len: u128) -> Result<MemoryBudget, Error> {
    let per_thread = bytes + if request.usage == Usage::Fold { 0 } else { QUEUE_BYTES };
    let threads = usize::try_from(request.starts.len() / len).unwrap_or(usize::MAX);
    // Asking the system would be much of a tiny job's time.
    let free = if threads == 0 && bytes <= 4 * MIN_MEMORY { FreeMemory::default() } else { FreeMemory::now() };
    MemoryBudget::new(request.resources(), MemoryNeeds { shared: 0, per_thread, least }, threads, free)
}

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
    Count {
        /// What its threads share beside the sieving primes.
        table_bytes: u64,
    },
    /// The matches, used by the thread that finds them.
    List,
    /// The matches, queued for the caller's thread.
    Stream,
    /// Every integer in factored form.
    Factorizations(Usage),
}

impl Workload {
    /// Counting the matches that start in `starts` by rows, which only Eratosthenes does.
    pub(super) fn count(selection: &Selection, starts: Span) -> Self {
        let list = Self::list(Engine::Eratosthenes, selection, starts);
        let table_bytes = EratosthenesSieve::long_table_memory(&Tuning::default(), selection, list.len, list.height);
        Self { output: Output::Count { table_bytes }, ..list }
    }

    /// Listing the matches that start in `starts`.
    pub(crate) fn list(engine: Engine, selection: &Selection, starts: Span) -> Self {
        let (len, height) = match engine.lister() {
            Some(_) if selection.has_forms() => {
                let listed = listed_span(selection, starts);
                (listed.len(), listed.last)
            }
            _ => (starts.len(), selection.narrow_height(starts)),
        };
        Self { engine, output: Output::List, len, height }
    }

    /// Streaming the matches that start in `starts`.
    pub(crate) fn stream(engine: Engine, selection: &Selection, starts: Span) -> Self {
        Self { output: Output::Stream, ..Self::list(engine, selection, starts) }
    }

    /// Factoring the integers of `span`.
    pub(crate) fn factorizations(span: Span, usage: Usage) -> Self {
        Self { engine: Engine::Eratosthenes, output: Output::Factorizations(usage), len: span.len(), height: span.last }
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
            Output::Factorizations(_) => self.len < FEW_FACTORIZATIONS,
            _ => self.is_eratosthenes() && self.len < 2 * self.integers_per_thread(),
        }
    }

    fn is_eratosthenes(self) -> bool {
        self.engine.lister().is_none()
    }

    /// A thread is not worth starting for fewer integers than this, which take some hundreds of microseconds.
    fn integers_per_thread(self) -> u64 {
        let is_quick = self.is_eratosthenes() && self.height < LOW_HEIGHT;
        match self.output {
            Output::Count { .. } if is_quick => 1 << 22,
            Output::List | Output::Stream if is_quick => 1 << 20,
            _ => 1 << 18,
        }
    }

    fn useful_threads(self) -> usize {
        usize::try_from(self.len / self.integers_per_thread()).unwrap_or(usize::MAX)
    }

    /// What the engine states, and what the task adds to that.
    fn memory_needs(self) -> MemoryNeeds {
        let mut needs = match self.engine.lister() {
            Some(lister) => {
                let needs = lister.memory(self.len, self.height);
                MemoryNeeds { per_thread: needs.per_thread + REVERSED_BYTES, ..needs }
            }
            None => self.eratosthenes_needs(),
        };
        if matches!(self.output, Output::Stream | Output::Factorizations(Usage::Stream(_))) {
            needs.per_thread += QUEUE_BYTES;
        }
        needs
    }

    fn eratosthenes_needs(self) -> MemoryNeeds {
        let Self { output, len, height, .. } = self;
        let tuning = Tuning::default();
        let carried = EratosthenesSieve::carried_memory(&tuning, len, height);
        let (table, per_thread) = match output {
            Output::Count { table_bytes } => (table_bytes, tuning.thread_memory(height, 0).max(carried)),
            Output::List | Output::Stream => (0, tuning.thread_memory(height, 1).max(carried)),
            Output::Factorizations(_) => (0, Factorizations::memory(height)),
        };
        MemoryNeeds { shared: tuning.shared_memory(height) + table, per_thread, least: MIN_MEMORY }
    }
}
