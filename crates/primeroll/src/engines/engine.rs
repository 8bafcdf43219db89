//! The engines by name, and how each is run. A new engine is added here, and nowhere else in this crate.

use std::ops::ControlFlow;

use primeroll_atkin::AtkinSieve;
use primeroll_core::internal::{Span, floor_sqrt};
use primeroll_core::{Primes, SegmentSieve};
use primeroll_eratosthenes::{EratosthenesSieve, Tuning};
use primeroll_incremental::{Incremental, SEGMENTS};
use primeroll_rolling::RollingSieve;

use super::batches::{Fill, VisitCount};
use super::lister::Lister;
use crate::memory::MemoryNeeds;
use crate::threads::PieceLens;

/// The sieving primes of a rolling sieve on a piece too narrow to pay for all of them.
const NARROW_ROLLING_DEPTH: u32 = 50_000;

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
    /// The fastest one: Eratosthenes, or the combinatorial engine where its estimated time is less.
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
    /// Gourdon's method, which counts or sums from zero to each end of a range without finding the primes. It also
    /// serves [`nth`](crate::Sieve::nth) and the sums that [`summatory`](crate::summatory) lists, and refuses all else.
    Combinatorial,
}

impl Engine {
    /// Whether it sieves above 2^64.
    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::Auto | Self::Eratosthenes)
    }

    /// What finds its primes. `None` for Eratosthenes, which the tasks run directly, since it can do far more.
    /// It also sieves the short way that is left after a count from zero.
    pub(super) fn lister(self) -> Option<&'static dyn Lister> {
        match self {
            Self::Auto | Self::Eratosthenes | Self::Combinatorial => None,
            Self::Rolling => Some(&Rolling),
            Self::Atkin => Some(&Atkin),
            Self::IncrementalAtkin => Some(&IncrementalAtkin),
            Self::IncrementalEratosthenes => Some(&IncrementalEratosthenes),
        }
    }

    /// Whether it allows the combinatorial method.
    pub(crate) fn may_count_from_zero(self) -> bool {
        matches!(self, Self::Auto | Self::Combinatorial)
    }
}

#[derive(Debug)]
struct Rolling;

impl Lister for Rolling {
    fn memory(&self, _len: u64, height: u64) -> MemoryNeeds {
        MemoryNeeds { shared: 0, per_thread: RollingSieve::memory(height), least: RollingSieve::LEAST_MEMORY }
    }

    fn segment_lens(&self, first: u64, _limit: Option<u64>) -> PieceLens {
        PieceLens::new(0, floor_sqrt(first).max(1 << 23))
    }

    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill> {
        let sieve = RollingSieve::fixed_size(span.first, rolling_depth(span, limit));
        Box::new(sieve.take_while(move |&prime| prime <= span.last))
    }
}

/// The largest prime that a rolling sieve should keep for `span`, within a `limit` on its memory.
pub(super) fn rolling_depth(span: Span, limit: Option<u64>) -> u32 {
    let is_narrow = span.len() < floor_sqrt(span.last) / 16;
    if is_narrow { NARROW_ROLLING_DEPTH } else { limit.map_or(u32::MAX, RollingSieve::depth_within) }
}

#[derive(Debug)]
struct Atkin;

impl Lister for Atkin {
    fn memory(&self, _len: u64, height: u64) -> MemoryNeeds {
        atkin_memory(height, 1)
    }

    fn segment_lens(&self, first: u64, limit: Option<u64>) -> PieceLens {
        PieceLens::new(floor_sqrt(first), atkin_within(limit, 1).segment_len(first))
    }

    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill> {
        Box::new(Primes::new(atkin_within(limit, 1), span.range()))
    }

    fn count(&self, span: Span, limit: Option<u64>, visit: VisitCount<'_>) -> ControlFlow<()> {
        let mut sieve = atkin_within(limit, 1);
        let mut rest = Some(span);
        while let Some(span) = rest {
            let segment = span.prefix(sieve.segment_len(span.first));
            visit(sieve.count(segment.range()).into(), segment.last.into())?;
            rest = span.above(segment.last);
        }
        ControlFlow::Continue(())
    }
}

#[derive(Debug)]
struct IncrementalAtkin;

impl Lister for IncrementalAtkin {
    fn memory(&self, _len: u64, height: u64) -> MemoryNeeds {
        atkin_memory(height, SEGMENTS)
    }

    fn segment_lens(&self, first: u64, limit: Option<u64>) -> PieceLens {
        PieceLens::new(floor_sqrt(first), atkin_within(limit, SEGMENTS).segment_len(first))
    }

    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill> {
        Box::new(Incremental::with_sieve(atkin_within(limit, SEGMENTS), span.range()))
    }
}

fn atkin_memory(height: u64, segments: u64) -> MemoryNeeds {
    let per_thread = AtkinSieve::default().memory(height, segments);
    MemoryNeeds { shared: 0, per_thread, least: AtkinSieve::least_memory(height) }
}

fn atkin_within(limit: Option<u64>, segments: u64) -> AtkinSieve {
    match limit {
        Some(bytes) => AtkinSieve::default().within_memory(bytes, segments),
        None => AtkinSieve::default(),
    }
}

#[derive(Debug)]
struct IncrementalEratosthenes;

impl IncrementalEratosthenes {
    fn sieve(limit: Option<u64>) -> EratosthenesSieve {
        EratosthenesSieve::tuned(Tuning::within(limit.map(|bytes| bytes / SEGMENTS)))
    }
}

impl Lister for IncrementalEratosthenes {
    fn memory(&self, len: u64, height: u64) -> MemoryNeeds {
        let tuning = Tuning::default();
        let by_rows = tuning.shared_memory(height) + tuning.thread_memory(height, SEGMENTS);
        let per_thread = by_rows + EratosthenesSieve::carried_memory(&tuning, len, height);
        MemoryNeeds { shared: 0, per_thread, least: Tuning::MIN_MEMORY }
    }

    fn segment_lens(&self, first: u64, limit: Option<u64>) -> PieceLens {
        // Each piece starts slowly, and admits the sieving primes anew.
        PieceLens::new(0, 8 * Self::sieve(limit).segment_len(first))
    }

    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill> {
        Box::new(Incremental::with_sieve(Self::sieve(limit), span.range()))
    }
}
