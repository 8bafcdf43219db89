//! Picking a selection's matches out of all primes, for the engines that cannot sieve for them.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_core::is_prime;
use primeroll_eratosthenes::Selection;

use super::batches::{BATCH_LEN, Fill, Matches, Visit, VisitCount, in_batches, one_by_one};
use super::lister::Lister;
use crate::options::Order;
use crate::threads::PieceLens;

/// The bytes for a piece's matches when they are wanted downwards, and so are all held. They take two for each integer
/// at most.
pub(super) const REVERSED_BYTES: u64 = 1 << 24;

/// How many segments make a piece for the engines that start anew for each.
const SEGMENTS_PER_PIECE: u128 = 8;

/// A pattern's members this close to its first come from the engine. Farther ones are tested.
const LOOKAHEAD: u64 = 1 << 16;

/// An engine that finds all primes, which are then filtered by the selection.
#[derive(Clone, Debug)]
pub(super) struct Filter {
    lister: &'static dyn Lister,
    selection: Selection,
    memory_limit: Option<u64>,
}

impl Filter {
    pub(super) fn new(lister: &'static dyn Lister, selection: &Selection, memory_limit: Option<u64>) -> Self {
        Self { lister, selection: selection.clone(), memory_limit }
    }

    pub(super) fn piece_lens(&self, first: u64, order: Order) -> PieceLens {
        let PieceLens { least, best: segment_len } = self.lister.segment_lens(first, self.memory_limit);
        let mut best = SEGMENTS_PER_PIECE * segment_len;
        if order == Order::Descending {
            // All of a piece's matches are held, to be reversed.
            best = best.min((REVERSED_BYTES / 2).into());
            if let Some(bytes) = self.memory_limit {
                best = best.min((bytes / 16).into());
            }
        }
        PieceLens { least: least.max(1 << 12), best }
    }

    pub(super) fn keeps_all(&self) -> bool {
        self.selection.is_all_primes()
    }

    /// Tells `visit` how many primes each part of `piece` holds.
    pub(super) fn count_primes(&self, piece: Span, visit: VisitCount<'_>) -> ControlFlow<()> {
        self.lister.count(piece, self.memory_limit, visit)
    }

    /// Passes the matches that start in `piece` to `visit`, ascending, until that breaks.
    pub(super) fn run(&self, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let span = Span { last: piece.last + self.selection.width().min(LOOKAHEAD), ..piece };
        let primes = &mut *self.lister.primes(span, self.memory_limit);
        if self.keeps_all() { in_batches(primes, visit) } else { self.select(primes, piece, visit) }
    }

    fn select(&self, primes: &mut dyn Fill, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let mut primes = one_by_one(primes);
        // The primes after the start in hand, as far as its members reach.
        let mut window = VecDeque::new();
        let reach = self.selection.width().min(LOOKAHEAD);
        let mut matches = Vec::new();
        // A batch has the matches among so many primes, however few those are, so that a stop never waits for them.
        for looked_at in 1_u64.. {
            let Some(start) = window.pop_front().or_else(|| primes.next()).filter(|&start| start <= piece.last) else {
                break;
            };
            while window.back().unwrap_or(&start) < &(start + reach) {
                let Some(prime) = primes.next() else { break };
                window.push_back(prime);
            }
            let is_member =
                |n| n == start || if n - start <= reach { window.binary_search(&n).is_ok() } else { is_prime(n) };
            if self.selection.is_match_by(start, is_member) {
                matches.push(start);
            }
            if looked_at % BATCH_LEN as u64 == 0 {
                visit(Matches::of_words(&matches), start.into())?;
                matches.clear();
            }
        }
        visit(Matches::of_words(&matches), piece.last.into())
    }
}
