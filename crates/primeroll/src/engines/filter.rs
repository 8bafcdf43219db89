//! Picking a selection's matches out of all primes, for the engines that cannot sieve for them.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_core::is_prime;
use primeroll_eratosthenes::Selection;

use super::batches::{Fill, Visit, in_batches, one_by_one};
use super::lister::Lister;
use crate::options::Order;
use crate::threads::PieceLens;

/// The longest piece when the matches are wanted downwards, and so are all held. They take fewer bytes than that.
pub(super) const REVERSED_LEN: u64 = 1 << 24;

/// How many segments make a piece for the engines that start anew for each.
const SEGMENTS_PER_PIECE: u64 = 8;

/// A pattern's members this close to its first come from the engine. Farther ones are tested.
const LOOKAHEAD: u64 = 1 << 16;

/// An engine that finds all primes, which are then filtered by the selection.
#[derive(Clone)]
pub(crate) struct Filter {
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
            best = best.min(REVERSED_LEN);
            if let Some(bytes) = self.memory_limit {
                best = best.min(bytes / 8);
            }
        }
        PieceLens { least: least.max(1 << 12), best }
    }

    /// How many matches start in `piece`. `go_on` is asked now and then.
    pub(super) fn count(&self, piece: Span, go_on: impl Fn() -> ControlFlow<()>) -> ControlFlow<(), u64> {
        if self.selection == Selection::default() {
            return self.lister.count(piece, self.memory_limit, &go_on);
        }
        let mut count = 0;
        self.run(piece, &mut |batch| {
            count += batch.len() as u64;
            go_on()
        })?;
        ControlFlow::Continue(count)
    }

    /// Passes the matches that start in `piece` to `visit`, ascending, until that breaks.
    pub(super) fn run(&self, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let span = Span { last: piece.last + self.selection.width().min(LOOKAHEAD), ..piece };
        let primes = &mut *self.lister.primes(span, self.memory_limit);
        if self.selection == Selection::default() {
            in_batches(primes, visit)
        } else {
            self.select(primes, piece, visit)
        }
    }

    fn select(&self, primes: &mut dyn Fill, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let mut primes = one_by_one(primes);
        // The primes after the start in hand, as far as its members reach.
        let mut window = VecDeque::new();
        let reach = self.selection.width().min(LOOKAHEAD);
        let mut matches = std::iter::from_fn(|| {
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
        in_batches(&mut matches, visit)
    }
}
