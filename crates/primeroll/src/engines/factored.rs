//! The engines for consecutive integers in factored form.

use std::ops::ControlFlow;

use primeroll_core::Factorization;
use primeroll_core::internal::Span;
use primeroll_eratosthenes::{Factorizations, factorizations};
use primeroll_rolling::RollingFactorizations;
use primeroll_wide::{Search, WideSpan};

use super::engine::{Engine, rolling_depth};
use super::needs::{Workload, simple_budget};
use super::source::{Crew, Request, Source, Usage, check_wide_engine, narrow};
use crate::error::{Error, refuse_if};
use crate::threads::{PieceLens, QUEUE_ITEMS};

/// How many integers are handed over at once. They should stay in the L1 cache.
const BATCH_LEN: usize = 64;

/// Above 2^64, a thread is worth starting for this many integers, and takes at most that many at once.
const WIDE_INTEGERS_PER_THREAD: u128 = 16;
const WIDE_PIECE_LEN: u128 = 1 << 14;

/// A second run keeps to this much memory, which gives it other blocks and sieving primes.
const SECOND_RUN_MEMORY: u64 = 3 << 20;

/// Some consecutive integers in factored form.
#[derive(Clone, Copy, Debug)]
pub enum FactoredBatch<'a> {
    Narrow(&'a [Factorization]),
    Wide(&'a primeroll_wide::Factorization),
}

type Visit<'a> = &'a mut dyn FnMut(FactoredBatch<'_>, u128) -> ControlFlow<()>;

/// One thread's engine for the integers from 1 up.
#[derive(Clone, Debug)]
pub struct FactoredSource {
    factorer: Factorer,
    usage: Usage,
}

#[derive(Clone, Debug)]
enum Factorer {
    Blocks(Box<Factorizations>),
    Rolling { memory_limit: Option<u64> },
    Wide { search: Search, piece_len: u128 },
}

impl FactoredSource {
    pub(crate) fn crew(request: Request<'_>) -> Result<Crew<Self>, Error> {
        check_factoring(request)?;
        let crew = match request.narrow_starts() {
            Some(span) if request.is_rolling() => rolling(request, span)?,
            Some(span) => blocks(request, span)?,
            None => wide(request)?,
        };
        Ok(crew.map(|factorer| Self { factorer, usage: request.usage }))
    }

    /// Passes the integers of `piece` to `visit`, ascending, until that breaks.
    pub(crate) fn run(&mut self, piece: WideSpan, visit: Visit<'_>) -> ControlFlow<()> {
        match &mut self.factorer {
            Factorer::Blocks(integers) => {
                integers.restart(narrow(piece));
                in_batches(&mut **integers, visit)
            }
            Factorer::Rolling { memory_limit } => {
                let piece = narrow(piece);
                let integers = RollingFactorizations::fixed_size(piece.first, rolling_depth(piece, *memory_limit));
                in_batches(integers.take_while(|integer| integer.value() <= piece.last), visit)
            }
            // One of these can take milliseconds.
            Factorer::Wide { search, .. } => search
                .factorizations(piece.range())
                .in_bulk()
                .try_for_each(|integer| visit(FactoredBatch::Wide(&integer), integer.value())),
        }
    }
}

/// Refuses the options that mean nothing where every integer is dealt with.
pub(super) fn check_factoring(request: Request<'_>) -> Result<(), Error> {
    refuse_if(
        !request.selection.is_all_primes() || request.smooth.is_some(),
        "this job is about every integer, so it takes no tuplet, pattern, progression or bound on their factors",
    )?;
    refuse_if(
        !matches!(request.settings.engine, Engine::Auto | Engine::Eratosthenes | Engine::Rolling),
        "this engine finds only primes. For a job about factors, use the engine eratosthenes or rolling",
    )
}

/// The length of a piece at `n`, for an engine that has a result for each integer and would like `best`.
pub(super) fn stream_piece_len(usage: Usage, n: u128, best: u64) -> u64 {
    // A piece that fits the queue keeps every thread busy, but each piece pays for all sieving primes.
    if usage == Usage::Fold { best } else { best.min(QUEUE_ITEMS.max(n.isqrt() as u64 / 64)) }
}

fn blocks(request: Request<'_>, span: Span) -> Result<Crew<Factorer>, Error> {
    let budget = Workload::factorizations(span, request.usage).budget(request.resources())?;
    let own_limit =
        request.settings.is_second_run.then(|| SECOND_RUN_MEMORY.max(Factorizations::memory(span.last) / 3));
    let mut integers = factorizations(0..0);
    if let Some(bytes) = budget.limit.into_iter().chain(own_limit).min() {
        integers = integers.within_memory(bytes);
    }
    Ok(Crew { source: Factorer::Blocks(Box::new(integers)), budget })
}

fn rolling(request: Request<'_>, span: Span) -> Result<Crew<Factorer>, Error> {
    let budget = Workload::list(Engine::Rolling, request.selection, span).budget(request.resources())?;
    Ok(Crew { source: Factorer::Rolling { memory_limit: budget.limit }, budget })
}

fn wide(request: Request<'_>) -> Result<Crew<Factorer>, Error> {
    check_wide_engine(request.settings.engine)?;
    let bytes = primeroll_wide::Factorizations::MEMORY;
    let budget = simple_budget(request, bytes, bytes, WIDE_INTEGERS_PER_THREAD)?;
    // Each ten bits make an integer about twice as slow, and the short pieces before a stream's threads start must stay
    // few. A shorter piece is sieved less deep, which gives a second run other means.
    let halvings = (request.starts.first.ilog2() - 64) / 10 + u32::from(request.settings.is_second_run);
    let piece_len = (WIDE_PIECE_LEN >> halvings).min(request.starts.len().div_ceil(WIDE_INTEGERS_PER_THREAD));
    let search = Search::new().certainty(request.settings.certainty);
    Ok(Crew { source: Factorer::Wide { search, piece_len }, budget })
}

fn in_batches(mut integers: impl Iterator<Item = Factorization>, visit: Visit<'_>) -> ControlFlow<()> {
    let mut batch = Vec::with_capacity(BATCH_LEN);
    loop {
        batch.clear();
        batch.extend(integers.by_ref().take(BATCH_LEN));
        let Some(last) = batch.last() else { return ControlFlow::Continue(()) };
        visit(FactoredBatch::Narrow(&batch), last.value().into())?;
    }
}

impl Source for FactoredSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        let best = match self.factorer {
            Factorer::Blocks(_) => Factorizations::window_len(n as u64),
            Factorer::Rolling { .. } => (n.isqrt() as u64).max(1 << 20),
            Factorer::Wide { piece_len, .. } => return PieceLens { least: 1, best: piece_len },
        };
        PieceLens::new(64, stream_piece_len(self.usage, n, best))
    }
}
