//! Counting on several threads, by the best way that the engine has.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use primeroll_core::internal::Span;
use primeroll_eratosthenes::{CountWorkspace, EratosthenesSieve, Selection, Tuning};

use super::engine::Engine;
use super::filter::Filter;
use super::needs::Workload;
use crate::error::Error;
use crate::options::{Order, Resources};
use crate::threads::{Monitor, fold_pieces, for_each_worker};

/// An engine that is ready to count. It keeps its buffers from one call to the next.
pub(crate) enum ParallelCount {
    /// Eratosthenes counts without listing.
    Rows(Box<RowCount>),
    /// Any other has a copy for each thread.
    Listing(Vec<Filter>),
}

impl ParallelCount {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(
        engine: Engine,
        selection: &Selection,
        resources: Resources,
        starts: Span,
    ) -> Result<Self, Error> {
        let Some(lister) = engine.lister() else {
            return Ok(Self::Rows(Box::new(RowCount::new(selection, resources, starts)?)));
        };
        let budget = Workload::list(engine, selection, starts).budget(resources)?;
        Ok(Self::Listing(vec![Filter::new(lister, selection, budget.limit); budget.threads]))
    }

    /// How many matches start in `starts`.
    pub(crate) fn count(&mut self, starts: Span, monitor: &Monitor<'_>) -> Result<u64, Error> {
        match self {
            Self::Rows(rows) => rows.count(starts, monitor),
            Self::Listing(filters) => {
                let piece_lens = |filter: &mut Filter, first| filter.piece_lens(first, Order::Ascending);
                let count_piece = |filter: &mut Filter, piece| filter.count(piece, || monitor.go_on());
                fold_pieces(filters, starts, monitor, piece_lens, count_piece, |a, b| a + b)
            }
        }
    }
}

/// Threads that take the rows of a count in any order, and share one set of sieving primes.
pub(crate) struct RowCount {
    sieve: EratosthenesSieve,
    /// One for each thread.
    workspaces: Vec<CountWorkspace>,
}

impl RowCount {
    fn new(selection: &Selection, resources: Resources, starts: Span) -> Result<Self, Error> {
        let budget = Workload::count(selection, starts).budget(resources)?;
        let sieve = EratosthenesSieve::selecting(selection, Tuning::within(budget.limit));
        Ok(Self { sieve, workspaces: vec![CountWorkspace::default(); budget.threads] })
    }

    fn count(&mut self, starts: Span, monitor: &Monitor<'_>) -> Result<u64, Error> {
        let mut total = 0;
        let mut rest = Some(starts);
        while let Some(span) = rest {
            monitor.check()?;
            let batch = span.prefix(self.sieve.count_batch_len(span.first));
            total += self.count_batch(batch, monitor)?;
            rest = span.above(batch.last);
        }
        Ok(total)
    }

    fn count_batch(&mut self, batch: Span, monitor: &Monitor<'_>) -> Result<u64, Error> {
        let plan = self.sieve.plan_count(batch, self.workspaces.len());
        let next_part = AtomicU64::new(0);
        let total = AtomicU64::new(0);
        let threads = plan.parts().min(self.workspaces.len() as u64) as usize;
        for_each_worker(&mut self.workspaces[..threads], monitor, |workspace| {
            loop {
                let part = next_part.fetch_add(1, Ordering::Relaxed);
                if part >= plan.parts() {
                    return Ok(());
                }
                monitor.check()?;
                let on_progress = |integers| {
                    monitor.advance(integers);
                    monitor.go_on()
                };
                let ControlFlow::Continue(count) = plan.count_part(part, workspace, on_progress) else {
                    return Err(Error::Cancelled);
                };
                total.fetch_add(count, Ordering::Relaxed);
            }
        })?;
        Ok(total.into_inner())
    }
}
