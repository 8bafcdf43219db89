//! The engines that find every prime in ascending order, and leave the selection to a filter.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_atkin::AtkinSieve;
use primeroll_core::arithmetic::floor_sqrt;
use primeroll_core::span::Span;
use primeroll_core::{Primes, SegmentSieve, is_prime};
use primeroll_eratosthenes::EratosthenesSieve;
use primeroll_incremental::Incremental;
use primeroll_rolling::RollingSieve;

use crate::engine::{REVERSED_LEN, SCHEDULER_FACTOR};
use crate::memory::Grant;
use crate::source::{Visit, in_batches};
use crate::{Engine, Order, Selection};

/// How many segments make a piece for the engines that start anew for each.
const SEGMENTS_PER_PIECE: u64 = 8;

/// A pattern's members this close to its first come from the engine. Farther ones are tested.
const LOOKAHEAD: u64 = 1 << 16;

/// The sieving primes of a rolling sieve on a piece too narrow to pay for all of them.
const NARROW_ROLLING_DEPTH: u32 = 50_000;

/// An engine that finds all primes, which are then filtered by the selection.
#[derive(Clone)]
pub(crate) struct Filter {
    engine: Engine,
    selection: Selection,
    grant: Grant,
}

impl Filter {
    pub(crate) fn new(engine: Engine, selection: &Selection, grant: Grant) -> Self {
        Self { engine, selection: selection.clone(), grant }
    }

    /// The memory for the engine's own buffers, if it is limited.
    fn room(&self) -> Option<u64> {
        let scheduled = matches!(self.engine, Engine::IncrementalAtkin | Engine::IncrementalEratosthenes);
        self.grant.squeeze.map(|bytes| bytes / 2 / if scheduled { SCHEDULER_FACTOR } else { 1 })
    }

    fn atkin(&self) -> AtkinSieve {
        self.room().into_iter().fold(AtkinSieve::default(), |sieve, bytes| sieve.with_memory_limit(bytes / 8))
    }

    fn eratosthenes(&self) -> EratosthenesSieve {
        EratosthenesSieve::tuned(Grant { squeeze: self.room(), ..self.grant }.tuning())
    }

    pub(crate) fn piece_lens(&self, first: u64, order: Order) -> (u64, u64) {
        let (opening, segment_len) = match self.engine {
            Engine::Atkin | Engine::IncrementalAtkin => (floor_sqrt(first), self.atkin().segment_len(first)),
            Engine::Rolling => (0, floor_sqrt(first).max(1 << 23)),
            _ => (0, self.eratosthenes().segment_len(first)),
        };
        let longest = if order == Order::Descending {
            self.grant.squeeze.map_or(REVERSED_LEN, |bytes| REVERSED_LEN.min(bytes / 8))
        } else {
            u64::MAX
        };
        (opening.max(1 << 12), longest.min(SEGMENTS_PER_PIECE * segment_len))
    }

    /// Counts without listing, where the engine's bits allow it. `go_on` is asked before each segment.
    pub(crate) fn count_bits(&self, piece: Span, go_on: impl Fn() -> ControlFlow<()>) -> Option<ControlFlow<(), u64>> {
        (self.engine == Engine::Atkin && self.selection == Selection::default()).then(|| {
            let (mut sieve, mut rest, mut count) = (self.atkin(), Some(piece), 0);
            while let Some(span) = rest {
                go_on()?;
                let segment = span.prefix(sieve.segment_len(span.first));
                (count, rest) = (count + sieve.count(segment.range()), span.above(segment.last));
            }
            ControlFlow::Continue(count)
        })
    }

    pub(crate) fn run(&self, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let span = Span { last: piece.last + self.selection.width().min(LOOKAHEAD), ..piece };
        match self.engine {
            Engine::Rolling => {
                let narrow = span.len() < floor_sqrt(span.last) / 16;
                let fitting = self.room().map_or(u32::MAX, |bytes| u32::try_from(bytes / 4).unwrap_or(u32::MAX));
                let sieve = RollingSieve::fixed_size(span.first, if narrow { NARROW_ROLLING_DEPTH } else { fitting });
                self.select(sieve.take_while(|&prime| prime <= span.last), piece, visit)
            }
            Engine::Atkin => self.select(Primes::new(self.atkin(), span.range()), piece, visit),
            Engine::IncrementalAtkin => self.select(Incremental::with_sieve(self.atkin(), span.range()), piece, visit),
            _ => self.select(Incremental::with_sieve(self.eratosthenes(), span.range()), piece, visit),
        }
    }

    fn select(&self, primes: impl Iterator<Item = u64>, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        if self.selection == Selection::default() {
            return in_batches(primes, visit);
        }
        let (mut primes, mut window) = (primes.fuse(), VecDeque::new());
        let reach = self.selection.width().min(LOOKAHEAD);
        let matches = std::iter::from_fn(|| {
            loop {
                let start = window.pop_front().or_else(|| primes.next()).filter(|&start| start <= piece.last)?;
                while window.back().unwrap_or(&start) < &(start + reach) {
                    let Some(prime) = primes.next() else { break };
                    window.push_back(prime);
                }
                let is_member =
                    |n| n == start || if n - start <= reach { window.binary_search(&n).is_ok() } else { is_prime(n) };
                if self.selection.is_match_by(start, is_member) {
                    return Some(start);
                }
            }
        });
        in_batches(matches, visit)
    }
}
