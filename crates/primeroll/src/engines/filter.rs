//! Picking a selection's matches out of all primes, for the engines that cannot sieve for them.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_core::is_prime;
use primeroll_eratosthenes::Selection;

use super::batches::{BATCH_LEN, Fill, Matches, Visit, VisitCount, in_batches, one_by_one, visit_words};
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

/// The integers among which an engine finds the first member of each of `starts`. Of linear forms, that is the one with
/// the smallest slope.
pub(super) fn listed_span(selection: &Selection, starts: Span) -> Span {
    let [first, last] = [starts.first, starts.last].map(|start| selection.sieved(0)[0].at(start.into()) as u64);
    Span { first: first.min(last), last: first.max(last) }
}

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
        let (listed, height) = (self.selection.sieved(0)[0], listed_span(&self.selection, Span { first, last: first }));
        let PieceLens { least, best: segment_len } = self.lister.segment_lens(height.first, self.memory_limit);
        let mut best = SEGMENTS_PER_PIECE * segment_len;
        if order == Order::Descending || listed.falls() {
            // All of a piece's matches are held, to be reversed.
            best = best.min((REVERSED_BYTES / 2).into());
            if let Some(bytes) = self.memory_limit {
                best = best.min((bytes / 16).into());
            }
        }
        let slope = listed.slope.unsigned_abs();
        PieceLens { least: least.max(1 << 12).div_ceil(slope), best: best.div_ceil(slope) }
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
        if self.selection.has_forms() {
            return self.select_forms(piece, visit);
        }
        let span = Span { last: piece.last + self.selection.width().min(LOOKAHEAD), ..piece };
        let primes = &mut *self.lister.primes(span, self.memory_limit);
        if self.keeps_all() { in_batches(primes, visit) } else { self.select(primes, piece, visit) }
    }

    /// The engine finds the primes of one form, and the others are tested.
    fn select_forms(&self, piece: Span, visit: Visit<'_>) -> ControlFlow<()> {
        let (listed, span) = (self.selection.sieved(0)[0], listed_span(&self.selection, piece));
        // A slope that passes `u64` leaves one start, and any step will do for that.
        let step = u64::try_from(listed.slope.unsigned_abs()).unwrap_or(u64::MAX);
        let mut matches = Vec::new();
        for (looked_at, prime) in (1_u64..).zip(one_by_one(&mut *self.lister.primes(span, self.memory_limit))) {
            let distance = if listed.falls() { span.last - prime } else { prime - span.first };
            let start = piece.first + distance / step;
            let is_member = |member| member == u128::from(prime) || is_prime(member as u64);
            if distance.is_multiple_of(step) && self.selection.is_wide_match_by(start.into(), is_member) {
                matches.push(start);
            }
            if looked_at % BATCH_LEN as u64 == 0 && !listed.falls() {
                visit(Matches::of_words(&matches), start.into())?;
                matches.clear();
            }
        }
        if listed.falls() {
            matches.reverse();
        }
        matches.chunks(BATCH_LEN).try_for_each(|batch| visit_words(batch, visit))?;
        visit(Matches::default(), piece.last.into())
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
