//! Every engine for primes or smooth numbers behind one interface: give it a piece of the range, and get its matches in batches.

use std::ops::ControlFlow;

use primeroll_core::internal::{Direction, Span};
use primeroll_core::{Primes, SegmentSieve};
use primeroll_eratosthenes::{EratosthenesSieve, POLL_WORK};
use primeroll_wide::WideSpan;

use super::batches::{Matches, Visit, VisitCount, visit_wide, visit_words};
use super::filter::Filter;
use super::needs::{Workload, engine_for, tuning_for};
use super::smooth::SmoothSource;
use super::source::{Crew, Request, Source, Usage, narrow};
use super::steps::Steps;
use super::wide::WideSieve;
use crate::error::Error;
use crate::options::Order;
use crate::threads::{Monitor, PieceLens};

/// A list with no end would take days to pass this many candidates.
const REACHABLE_CANDIDATES: u128 = 1 << 50;

/// One thread's engine for the matches of a selection.
#[derive(Clone, Debug)]
pub struct MatchSource {
    pub(super) finder: Finder,
    order: Order,
}

#[derive(Clone, Debug)]
pub(super) enum Finder {
    Sieve(Box<Primes<EratosthenesSieve>>),
    Filter(Filter),
    Wide(Box<WideSieve>),
    Smooth(Box<SmoothSource>),
}

impl MatchSource {
    pub(crate) fn crew(request: Request<'_>) -> Result<Crew<Self>, Error> {
        let order = request.usage.order();
        let finders = match (request.smooth, request.narrow_starts()) {
            (Some(bound), _) => SmoothSource::crew(bound, request)?.map(|smooth| Finder::Smooth(Box::new(smooth))),
            (None, Some(starts)) => narrow_finder(request, starts)?,
            (None, None) => WideSieve::crew(request)?.map(|sieve| Finder::Wide(Box::new(sieve))),
        };
        Ok(finders.map(|finder| Self { finder, order }))
    }

    /// Passes the matches that start in `piece` to `visit`, until that breaks.
    pub(crate) fn run(&mut self, piece: WideSpan, visit: Visit<'_>) -> ControlFlow<()> {
        match (&mut self.finder, self.order) {
            (Finder::Sieve(primes), order) => run_sieve(primes, narrow(piece), order, visit),
            (Finder::Filter(filter), Order::Ascending) => filter.run(narrow(piece), visit),
            (Finder::Filter(filter), Order::Descending) => reversed(|visit| filter.run(narrow(piece), visit), visit),
            (Finder::Smooth(smooth), Order::Ascending) => smooth.run(piece, visit),
            (Finder::Smooth(smooth), Order::Descending) => reversed(|visit| smooth.run(piece, visit), visit),
            (Finder::Wide(sieve), order) => sieve.run(piece, order, visit),
        }
    }

    /// Passes on the matches of `piece` as [`run`](Self::run) does, in batches that each lie in one of the `steps`.
    pub(crate) fn run_steps(&mut self, piece: WideSpan, steps: Steps, visit: Visit<'_>) -> ControlFlow<()> {
        self.run(piece, &mut |Matches { base, mut offsets }, reached| {
            while let Some(&first) = offsets.first() {
                let step = steps.first_of(WideSpan { first: base + u128::from(first), ..piece });
                let (within, later) =
                    offsets.split_at(offsets.partition_point(|&offset| step.contains(base + u128::from(offset))));
                visit(Matches { base, offsets: within }, base + u128::from(within[within.len() - 1]))?;
                offsets = later;
            }
            visit(Matches::default(), reached)
        })
    }

    /// Tells `visit` how many matches start in each part of `piece`.
    pub(super) fn count(&mut self, piece: WideSpan, visit: VisitCount<'_>) -> ControlFlow<()> {
        match &mut self.finder {
            Finder::Smooth(smooth) => smooth.count(piece, visit),
            Finder::Filter(filter) if filter.keeps_all() => filter.count_primes(narrow(piece), visit),
            _ => self.run(piece, &mut |batch, reached| visit(batch.offsets.len() as u128, reached)),
        }
    }
}

/// Passes on the matches of `piece`, and empty batches while a long segment is sieved.
fn run_sieve(primes: &mut Primes<EratosthenesSieve>, piece: Span, order: Order, visit: Visit<'_>) -> ControlFlow<()> {
    let direction = if order == Order::Ascending { Direction::Up } else { Direction::Down };
    primes.restart(piece);
    loop {
        let (batch, rest) = primes.next_batch_within(direction, POLL_WORK);
        if order == Order::Descending {
            batch.reverse();
        }
        visit_words(batch, visit)?;
        let Some(rest) = rest else { return ControlFlow::Continue(()) };
        let reached = if order == Order::Ascending { rest.first.checked_sub(1) } else { rest.last.checked_add(1) };
        if batch.is_empty() && (reached.is_some() || order == Order::Descending) {
            visit(Matches::default(), reached.unwrap_or(rest.last).into())?;
        }
    }
}

/// Holds all that an engine finds as it `ascends`, and passes it to `visit` from the top.
fn reversed(ascend: impl FnOnce(Visit<'_>) -> ControlFlow<()>, visit: Visit<'_>) -> ControlFlow<()> {
    let mut matches = Vec::new();
    ascend(&mut |batch, _| {
        matches.extend(batch.iter());
        ControlFlow::Continue(())
    })?;
    matches.reverse();
    visit_wide(&matches, visit)
}

fn narrow_finder(request: Request<'_>, starts: Span) -> Result<Crew<Finder>, Error> {
    let (selection, engine) = (request.selection, engine_for(request));
    let workload = match request.usage {
        Usage::Fold => Workload::list(engine, selection, starts),
        // Memory is planned for the height that a list is likely to reach. A limit is a promise, so that takes no chances.
        Usage::Stream(Order::Ascending) if request.resources().memory_limit.is_none() => {
            let len = selection.modulus().saturating_mul(REACHABLE_CANDIDATES).max(request.starts.first);
            Workload::stream(engine, selection, narrow(request.starts.prefix(len)))
        }
        Usage::Stream(_) => Workload::stream(engine, selection, starts),
    };
    let budget = workload.budget(request.resources())?;
    let source = match engine.lister() {
        Some(lister) => Finder::Filter(Filter::new(lister, selection, budget.limit)),
        None => {
            let sieve = EratosthenesSieve::selecting(selection, tuning_for(request, budget));
            Finder::Sieve(Box::new(Primes::new(sieve, 0..0)))
        }
    };
    Ok(Crew { source, budget })
}

impl Source for MatchSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        match &mut self.finder {
            Finder::Sieve(primes) => {
                let sieve = primes.sieve_mut();
                PieceLens::new(sieve.opening_len(n as u64), sieve.segment_len(n as u64))
            }
            Finder::Filter(filter) => filter.piece_lens(n as u64, self.order),
            Finder::Wide(sieve) => sieve.piece_lens,
            Finder::Smooth(smooth) => smooth.piece_lens(n),
        }
    }

    fn prepare(&mut self, starts: WideSpan, threads: usize, monitor: &Monitor<'_>) {
        let piece_len = self.piece_lens(starts.first).best.min(starts.len() / threads as u128);
        if let Finder::Sieve(primes) = &mut self.finder {
            // A job that is cancelled here hears so again before its first piece.
            _ = primes.sieve_mut().try_prepare(narrow(starts.prefix(piece_len)), || monitor.go_on());
        }
    }
}
