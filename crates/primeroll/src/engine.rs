//! The engines, behind one interface: give a piece of the range, get its matches in batches.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_atkin::AtkinSieve;
use primeroll_core::arithmetic::floor_sqrt;
use primeroll_core::span::Span;
use primeroll_core::{Primes, SegmentSieve, is_prime, prime_count_bounds};
use primeroll_eratosthenes::{EratosthenesSieve, Tuning};
use primeroll_incremental::Incremental;
use primeroll_rolling::RollingSieve;

use crate::memory::{Grant, Needs};
use crate::{Order, Selection};

/// How many matches are handed over at once.
const BATCH: usize = 1024;

/// How many segments make a piece for the engines that start anew for each.
const SEGMENTS_PER_PIECE: u64 = 8;

/// The longest piece for an engine that only runs upwards, when its primes are wanted downwards.
const REVERSED_LEN: u64 = 1 << 24;

/// A pattern's members this close to its first come from the engine. Farther ones are tested.
const LOOKAHEAD: u64 = 1 << 16;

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
const SCHEDULER_FACTOR: u64 = 16;

impl Grant {
    pub(crate) fn tuning(self) -> Tuning {
        self.squeeze.map_or_else(Tuning::default, |bytes| Tuning::default().within_memory(bytes))
    }
}

/// One thread's engine.
#[derive(Clone)]
pub(crate) enum Source {
    /// Eratosthenes keeps its sieving primes from piece to piece.
    Sieving(Primes<EratosthenesSieve>),
    Filtering(Filter),
}

/// An engine that finds all primes, which are then filtered by the selection.
#[derive(Clone)]
pub(crate) struct Filter {
    engine: Engine,
    selection: Selection,
    grant: Grant,
}

impl Source {
    pub(crate) fn new(engine: Engine, selection: &Selection, grant: Grant) -> Self {
        if engine.is_eratosthenes() {
            Self::Sieving(Primes::new(EratosthenesSieve::selecting(selection, grant.tuning()), 0..0))
        } else {
            Self::Filtering(Filter { engine, selection: selection.clone(), grant })
        }
    }

    /// Finds the sieving primes for `starts` now, so that clones share them.
    pub(crate) fn prepare(&mut self, starts: Span) {
        if let Self::Sieving(primes) = self {
            primes.sieve_mut().prepare(starts);
        }
    }

    /// The shortest piece at `first` that is not mostly overhead, and the best.
    pub(crate) fn piece_lens(&mut self, first: u64, order: Order) -> (u64, u64) {
        match self {
            Self::Sieving(primes) => (primes.sieve_mut().opening_len(first), primes.sieve_mut().segment_len(first)),
            Self::Filtering(filter) => filter.piece_lens(first, order),
        }
    }

    /// Passes the matches that start in `piece` to `visit`, until that breaks.
    pub(crate) fn run(
        &mut self,
        piece: Span,
        order: Order,
        visit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match (self, order) {
            (Self::Sieving(primes), Order::Ascending) => {
                primes.restart(piece);
                loop {
                    match primes.next_batch(usize::MAX) {
                        [] => return ControlFlow::Continue(()),
                        batch => visit(batch)?,
                    }
                }
            }
            (Self::Sieving(primes), Order::Descending) => {
                primes.restart(piece);
                in_batches(primes.rev(), visit)
            }
            (Self::Filtering(filter), Order::Ascending) => filter.run(piece, visit),
            (Self::Filtering(filter), Order::Descending) => {
                let mut matches = Vec::new();
                filter.run(piece, &mut |batch| {
                    matches.extend_from_slice(batch);
                    ControlFlow::Continue(())
                })?;
                in_batches(matches.into_iter().rev(), visit)
            }
        }
    }

    /// How many matches start in `piece`. `go_on` is asked now and then.
    pub(crate) fn count(&mut self, piece: Span, go_on: impl Fn() -> ControlFlow<()>) -> ControlFlow<(), u64> {
        let mut count = 0;
        match self {
            // Atkin's bits can be counted as they are.
            Self::Filtering(filter) if filter.engine == Engine::Atkin && filter.selection == Selection::default() => {
                let (mut sieve, mut rest) = (filter.atkin(), Some(piece));
                while let Some(span) = rest {
                    go_on()?;
                    let segment = span.prefix(sieve.segment_len(span.first));
                    (count, rest) = (count + sieve.count(segment.range()), span.above(segment.last));
                }
            }
            _ => self.run(piece, Order::Ascending, &mut |batch| {
                count += batch.len() as u64;
                go_on()
            })?,
        }
        ControlFlow::Continue(count)
    }
}

impl Filter {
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

    fn piece_lens(&self, first: u64, order: Order) -> (u64, u64) {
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

    fn run(&self, piece: Span, visit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()> {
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

    fn select(
        &self,
        primes: impl Iterator<Item = u64>,
        piece: Span,
        visit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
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

fn in_batches(
    mut items: impl Iterator<Item = u64>,
    visit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut batch = [0; BATCH];
    loop {
        let len = batch.iter_mut().zip(&mut items).map(|(slot, item)| *slot = item).count();
        if len > 0 {
            visit(&batch[..len])?;
        }
        if len < BATCH {
            return ControlFlow::Continue(());
        }
    }
}
