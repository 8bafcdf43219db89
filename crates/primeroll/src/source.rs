//! Every engine behind one interface: give it a piece of the range, and get its matches in batches.

use std::ops::ControlFlow;

use primeroll_core::span::Span;
use primeroll_core::{Primes, SegmentSieve};
use primeroll_eratosthenes::EratosthenesSieve;

use crate::filter::Filter;
use crate::memory::Grant;
use crate::{Engine, Order, Selection};

/// How many matches are handed over at once.
const BATCH: usize = 1024;

/// Receives some consecutive matches, and says whether it wants more.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&[u64]) -> ControlFlow<()>;

/// One thread's engine.
#[derive(Clone)]
pub(crate) enum Source {
    /// Eratosthenes keeps its sieving primes from piece to piece.
    Sieving(Primes<EratosthenesSieve>),
    Filtering(Filter),
}

impl Source {
    pub(crate) fn new(engine: Engine, selection: &Selection, grant: Grant) -> Self {
        if engine.is_eratosthenes() {
            Self::Sieving(Primes::new(EratosthenesSieve::selecting(selection, grant.tuning()), 0..0))
        } else {
            Self::Filtering(Filter::new(engine, selection, grant))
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
    pub(crate) fn run(&mut self, piece: Span, order: Order, visit: Visit<'_>) -> ControlFlow<()> {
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
        if let Self::Filtering(filter) = self
            && let Some(count) = filter.count_bits(piece, &go_on)
        {
            return count;
        }
        let mut count = 0;
        self.run(piece, Order::Ascending, &mut |batch| {
            count += batch.len() as u64;
            go_on()
        })?;
        ControlFlow::Continue(count)
    }
}

pub(crate) fn in_batches(mut items: impl Iterator<Item = u64>, visit: Visit<'_>) -> ControlFlow<()> {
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
