//! Counting on several threads, by the best way that the engine has.

use std::sync::atomic::{AtomicU64, Ordering};

use primeroll_core::internal::Span;
use primeroll_eratosthenes::{CountWorkspace, EratosthenesSieve, Selection};

use super::engine::Engine;
use super::fold::ParallelFold;
use super::needs::{Workload, tuning_within};
use crate::error::Error;
use crate::options::Resources;
use crate::threads::{Monitor, for_each_worker};

/// An engine that is ready to count. It keeps its buffers from one call to the next.
pub(crate) enum ParallelCount {
    /// Eratosthenes counts without listing.
    Rows(Box<RowCount>),
    Listing(ParallelFold),
}

impl ParallelCount {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(
        engine: Engine,
        selection: &Selection,
        resources: Resources,
        starts: Span,
    ) -> Result<Self, Error> {
        match engine {
            Engine::Auto | Engine::Eratosthenes => {
                Ok(Self::Rows(Box::new(RowCount::new(selection, resources, starts)?)))
            }
            Engine::Rolling | Engine::Atkin | Engine::IncrementalAtkin | Engine::IncrementalEratosthenes => {
                Ok(Self::Listing(ParallelFold::new(engine, selection, resources, starts)?))
            }
        }
    }

    /// How many matches start in `starts`.
    pub(crate) fn count(&mut self, starts: Span, monitor: &Monitor<'_>) -> Result<u64, Error> {
        match self {
            Self::Rows(rows) => rows.count(starts, monitor),
            Self::Listing(listing) => listing.count(starts, monitor),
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
        let sieve = EratosthenesSieve::selecting(selection, tuning_within(budget.limit));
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
        let integers_before = |part| (u128::from(batch.len()) * u128::from(part) / u128::from(plan.parts())) as u64;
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
                total.fetch_add(plan.count_part(part, workspace), Ordering::Relaxed);
                monitor.advance(integers_before(part + 1) - integers_before(part));
            }
        })?;
        Ok(total.into_inner())
    }
}
