//! Counting by Eratosthenes. Its threads take the rows of one piece in any order, and share one set of sieving primes.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use primeroll_core::internal::Span;
use primeroll_eratosthenes::{Bin, CountWorkspace, EratosthenesSieve};

use super::needs::{Workload, tuning_for};
use super::pace::Pace;
use super::source::{Crew, Request};
use crate::error::Error;
use crate::memory::MemoryBudget;
use crate::threads::{Monitor, PieceLens, Stopwatch, for_each_worker};

#[derive(Clone, Debug)]
pub(super) struct RowCount {
    sieve: EratosthenesSieve,
    /// One for each thread.
    workspaces: Vec<CountWorkspace>,
    last: u64,
    /// Only a job that is saved has one.
    pace: Option<Pace>,
}

impl RowCount {
    /// It is a crew of one, since it starts its own threads.
    pub(super) fn crew(request: Request<'_>, starts: Span) -> Result<Crew<Self>, Error> {
        let budget = Workload::count(request.selection, starts).budget(request.resources())?;
        let source = Self {
            sieve: EratosthenesSieve::selecting(request.selection, tuning_for(request, budget)),
            workspaces: vec![CountWorkspace::default(); budget.threads],
            last: starts.last,
            pace: request.settings.save_seconds.map(Pace::new),
        };
        Ok(Crew { source, budget: MemoryBudget { threads: 1, ..budget } })
    }

    pub(super) fn piece_lens(&self, first: u64) -> PieceLens {
        let timely = self.pace.map_or(u64::MAX, |pace| pace.piece_len(Span { first, last: self.last }));
        PieceLens::new(0, self.sieve.longest_count(first).min(timely))
    }

    /// How many matches of `piece` start up to each of the `ends`, and above the one before. Those ascend to its last.
    /// It breaks if the job is cancelled.
    pub(super) fn count(
        &mut self,
        piece: Span,
        ends: impl IntoIterator<Item = u64>,
        monitor: &Monitor<'_>,
    ) -> ControlFlow<(), Vec<Bin>> {
        let stopwatch = Stopwatch::start();
        let plan = self.sieve.try_plan_count(piece, self.workspaces.len(), || monitor.go_on())?;
        let next_part = AtomicU64::new(0);
        let mut totals: Vec<Bin> = ends.into_iter().map(|last| Bin { last, count: 0 }).collect();
        let workspaces = self.workspaces.iter_mut().take(plan.parts().try_into().unwrap_or(usize::MAX));
        let mut workers: Vec<_> = workspaces.map(|workspace| (workspace, totals.clone())).collect();
        let outcome = for_each_worker(&mut workers, monitor, |(workspace, bins)| {
            loop {
                let part = next_part.fetch_add(1, Ordering::Relaxed);
                if part >= plan.parts() {
                    return Ok(());
                }
                monitor.check()?;
                let on_progress = |integers: u64| {
                    if integers > 0 {
                        monitor.advance(integers.into());
                    }
                    monitor.go_on()
                };
                if plan.count_part(part, workspace, bins, on_progress).is_break() {
                    return Err(Error::Cancelled);
                }
            }
        });
        for (_, bins) in workers {
            totals.iter_mut().zip(bins).for_each(|(total, bin)| total.count += bin.count);
        }
        if let Some(pace) = &mut self.pace {
            pace.observe(piece.len(), stopwatch.seconds());
        }
        if outcome.is_ok() { ControlFlow::Continue(totals) } else { ControlFlow::Break(()) }
    }
}
