//! Any engine's matches, folded on several threads.

use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;

use super::engine::Engine;
use super::needs::Workload;
use super::source::Source;
use crate::error::Error;
use crate::options::{Order, Resources};
use crate::threads::{Monitor, PieceLens, fold_pieces};

/// A source for each thread. They keep their buffers from one call to the next.
pub(crate) struct ParallelFold {
    sources: Vec<Source>,
}

impl ParallelFold {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(
        engine: Engine,
        selection: &Selection,
        resources: Resources,
        starts: Span,
    ) -> Result<Self, Error> {
        let budget = Workload::list(engine, selection, starts).budget(resources)?;
        let mut source = Source::new(engine, selection, budget.limit);
        let piece_len = piece_lens(&mut source, starts.first).best.min(starts.len() / budget.threads as u64);
        source.prepare(starts.prefix(piece_len));
        Ok(Self { sources: vec![source; budget.threads] })
    }

    /// Folds each piece's batches of matches from a fresh `identity`, and merges the pieces in order.
    pub(crate) fn fold<T: Send>(
        &mut self,
        starts: Span,
        monitor: &Monitor<'_>,
        identity: impl Fn() -> T + Sync,
        fold: impl Fn(T, &[u64]) -> T + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Result<T, Error> {
        let fold_piece = |source: &mut Source, piece| {
            let mut value = None;
            source.run(piece, Order::Ascending, &mut |batch| {
                let so_far = value.take().unwrap_or_else(&identity);
                value = Some(fold(so_far, batch));
                monitor.go_on()
            })?;
            ControlFlow::Continue(value.unwrap_or_else(&identity))
        };
        fold_pieces(&mut self.sources, starts, monitor, piece_lens, fold_piece, merge)
    }
}

fn piece_lens(source: &mut Source, first: u64) -> PieceLens {
    source.piece_lens(first, Order::Ascending)
}
