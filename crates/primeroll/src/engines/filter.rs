//! The engines that find every prime in ascending order, and leave the selection to a filter.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_atkin::AtkinSieve;
use primeroll_core::internal::{Span, floor_sqrt};
use primeroll_core::{Primes, SegmentSieve, is_prime};
use primeroll_eratosthenes::{EratosthenesSieve, Selection};
use primeroll_incremental::Incremental;
use primeroll_rolling::RollingSieve;

use super::batches::{Visit, in_batches};
use super::needs::{REVERSED_LEN, SCHEDULER_FACTOR, tuning_within};
use crate::options::Order;
use crate::threads::PieceLens;

/// How many segments make a piece for the engines that start anew for each.
const SEGMENTS_PER_PIECE: u64 = 8;

/// A pattern's members this close to its first come from the engine. Farther ones are tested.
const LOOKAHEAD: u64 = 1 << 16;

/// The sieving primes of a rolling sieve on a piece too narrow to pay for all of them.
const NARROW_ROLLING_DEPTH: u32 = 50_000;

/// Which of those engines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Algorithm {
    Rolling,
    Atkin,
    IncrementalAtkin,
    IncrementalEratosthenes,
}

/// An engine that finds all primes, which are then filtered by the selection.
#[derive(Clone)]
pub(crate) struct Filter {
    algorithm: Algorithm,
    selection: Selection,
    memory_limit: Option<u64>,
}

impl Filter {
    pub(super) fn new(algorithm: Algorithm, selection: &Selection, memory_limit: Option<u64>) -> Self {
        Self { algorithm, selection: selection.clone(), memory_limit }
    }

    /// The memory for the sieve's own buffers, if it is limited.
    fn buffer_limit(&self) -> Option<u64> {
        let half = self.memory_limit? / 2;
        match self.algorithm {
            Algorithm::Rolling | Algorithm::Atkin => Some(half),
            Algorithm::IncrementalAtkin | Algorithm::IncrementalEratosthenes => Some(half / SCHEDULER_FACTOR),
        }
    }

    fn rolling(&self, span: Span) -> RollingSieve {
        let is_narrow = span.len() < floor_sqrt(span.last) / 16;
        let depth = match self.buffer_limit() {
            _ if is_narrow => NARROW_ROLLING_DEPTH,
            Some(bytes) => u32::try_from(bytes / 4).unwrap_or(u32::MAX),
            None => u32::MAX,
        };
        RollingSieve::fixed_size(span.first, depth)
    }

    fn atkin(&self) -> AtkinSieve {
        match self.buffer_limit() {
            Some(bytes) => AtkinSieve::default().with_memory_limit(bytes / 8),
            None => AtkinSieve::default(),
        }
    }

    fn eratosthenes(&self) -> EratosthenesSieve {
        EratosthenesSieve::tuned(tuning_within(self.buffer_limit()))
    }

    pub(super) fn piece_lens(&self, first: u64, order: Order) -> PieceLens {
        let (least, segment_len) = match self.algorithm {
            Algorithm::Rolling => (0, floor_sqrt(first).max(1 << 23)),
            Algorithm::Atkin | Algorithm::IncrementalAtkin => (floor_sqrt(first), self.atkin().segment_len(first)),
            Algorithm::IncrementalEratosthenes => (0, self.eratosthenes().segment_len(first)),
        };
        let mut best = SEGMENTS_PER_PIECE * segment_len;
        if order == Order::Descending {
            // All of a piece's matches are held, to be reversed.
            best = best.min(REVERSED_LEN);
            if let Some(bytes) = self.memory_limit {
                best = best.min(bytes / 8);
            }
        }
        PieceLens { least: least.max(1 << 12), best }
    }

    /// Whether [`count_bits`](Self::count_bits) gives the number of matches.
    pub(super) fn can_count_bits(&self) -> bool {
        self.algorithm == Algorithm::Atkin && self.selection == Selection::default()
    }

    /// Counts primes without listing them. `go_on` is asked before each segment.
    pub(super) fn count_bits(&self, piece: Span, go_on: impl Fn() -> ControlFlow<()>) -> ControlFlow<(), u64> {
        let mut sieve = self.atkin();
        let mut count = 0;
        let mut rest = Some(piece);
        while let Some(span) = rest {
            go_on()?;
            let segment = span.prefix(sieve.segment_len(span.first));
            count += sieve.count(segment.range());
            rest = span.above(segment.last);
        }
        ControlFlow::Continue(count)
    }

    /// Passes the matches that start in `piece` to `visit`, ascending, until that breaks.
    pub(super) fn run(&self, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let span = Span { last: piece.last + self.selection.width().min(LOOKAHEAD), ..piece };
        match self.algorithm {
            Algorithm::Rolling => self.select(self.rolling(span).take_while(|&prime| prime <= span.last), piece, visit),
            Algorithm::Atkin => self.select(Primes::new(self.atkin(), span.range()), piece, visit),
            Algorithm::IncrementalAtkin => {
                self.select(Incremental::with_sieve(self.atkin(), span.range()), piece, visit)
            }
            Algorithm::IncrementalEratosthenes => {
                self.select(Incremental::with_sieve(self.eratosthenes(), span.range()), piece, visit)
            }
        }
    }

    fn select(&self, primes: impl Iterator<Item = u64>, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        if self.selection == Selection::default() {
            return in_batches(primes, visit);
        }
        let mut primes = primes.fuse();
        // The primes after the start in hand, as far as its members reach.
        let mut window = VecDeque::new();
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
