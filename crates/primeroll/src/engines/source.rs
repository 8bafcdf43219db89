//! Every engine behind one interface: give it a piece of the range, and get its matches in batches.

use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_core::{Primes, SegmentSieve};
use primeroll_eratosthenes::{EratosthenesSieve, Selection, Tuning};

use super::batches::{Visit, in_batches};
use super::engine::Engine;
use super::filter::Filter;
use crate::options::Order;
use crate::threads::{OnPacked, PieceLens, Producer};

/// One thread's engine.
#[derive(Clone)]
pub(crate) enum Source {
    /// Eratosthenes keeps its sieving primes from piece to piece.
    Sieving(Primes<EratosthenesSieve>),
    Filtering(Filter),
}

impl Source {
    pub(crate) fn new(engine: Engine, selection: &Selection, memory_limit: Option<u64>) -> Self {
        match engine.lister() {
            Some(lister) => Self::Filtering(Filter::new(lister, selection, memory_limit)),
            None => {
                let sieve = EratosthenesSieve::selecting(selection, Tuning::within(memory_limit));
                Self::Sieving(Primes::new(sieve, 0..0))
            }
        }
    }

    /// Finds the sieving primes for `starts` now, so that clones share them.
    pub(crate) fn prepare(&mut self, starts: Span) {
        if let Self::Sieving(primes) = self {
            primes.sieve_mut().prepare(starts);
        }
    }

    /// For a piece that begins at `first`.
    pub(crate) fn piece_lens(&mut self, first: u64, order: Order) -> PieceLens {
        match self {
            Self::Sieving(primes) => {
                let sieve = primes.sieve_mut();
                PieceLens { least: sieve.opening_len(first), best: sieve.segment_len(first) }
            }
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
                in_batches(&mut primes.rev(), visit)
            }
            (Self::Filtering(filter), Order::Ascending) => filter.run(piece, visit),
            (Self::Filtering(filter), Order::Descending) => {
                let mut matches = Vec::new();
                filter.run(piece, &mut |batch| {
                    matches.extend_from_slice(batch);
                    ControlFlow::Continue(())
                })?;
                in_batches(&mut matches.into_iter().rev(), visit)
            }
        }
    }
}

/// Feeds a stream with a source's matches, which `pack` adds to a parcel.
#[derive(Clone)]
pub(crate) struct MatchProducer<F> {
    pub(crate) source: Source,
    pub(crate) order: Order,
    pub(crate) pack: F,
}

impl<T, F: Fn(&[u64], &mut T) + Clone + Send> Producer<T> for MatchProducer<F> {
    fn piece_lens(&mut self, n: u64) -> PieceLens {
        self.source.piece_lens(n, self.order)
    }

    fn produce(&mut self, piece: Span, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        self.source.run(piece, self.order, &mut |batch| {
            (self.pack)(batch, parcel);
            on_packed(parcel, batch.len())
        })
    }
}
