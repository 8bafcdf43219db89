//! The engines for smooth numbers: a sieve where they are dense, and an enumeration where they are sparse.

use std::ops::ControlFlow;

use primeroll_arithmetic::{MIN_MEMORY, SmoothSieve, SparseSmooth};
use primeroll_wide::WideSpan;

use super::batches::{Matches, Visit, VisitCount, visit_wide, visit_words};
use super::engine::Engine;
use super::factored::{FactoredBatch, FactoredSource, check_factoring};
use super::needs::simple_budget;
use super::source::{Crew, Request, Source, narrow};
use super::values::{integers_per_thread, method_and_tuning};
use crate::error::Error;
use crate::options::Order;
use crate::threads::PieceLens;

/// About the nanoseconds to factor one integer just above 2^64. Each ten bits more double that.
const WIDE_FACTORING_COST: f64 = 2e4;

/// The matches of a piece are held when they are wanted downwards. It has this many integers, unless they are sparse.
const REVERSED_LEN: u128 = 1 << 19;

/// A count is cut into shorter pieces, for the sake of progress and saving, while they cost at most this much more.
const CUTTING_PENALTY: f64 = 1.2;

/// One thread's engine for the integers from 1 that have no prime factor above a bound.
#[derive(Clone, Debug)]
pub(super) struct SmoothSource {
    bound: u128,
    finder: Finder,
    order: Order,
    /// The length of each piece, if it is only to count.
    counted_len: Option<u128>,
}

#[derive(Clone, Debug)]
enum Finder {
    /// It chooses between its two ways for each piece.
    Narrow(Box<SmoothSieve>),
    Enumeration(Box<SparseSmooth<u128>>),
    /// The rolling sieve, or the way above 2^64 where they are dense.
    Factoring(FactoredSource),
}

impl SmoothSource {
    pub(super) fn crew(bound: u128, request: Request<'_>) -> Result<Crew<Self>, Error> {
        let plain = Request { smooth: None, ..request };
        check_factoring(plain)?;
        let word_bound = u64::try_from(bound).unwrap_or(u64::MAX);
        let finders = match request.narrow_starts() {
            Some(span) if !request.is_rolling() => {
                let (method, tuning) = method_and_tuning(request);
                let sieve = |limit| SmoothSieve::new(word_bound, limit).with_method(method).with_tuning(tuning);
                let len = integers_per_thread(request.starts, sieve(None).nanoseconds(span));
                let budget =
                    simple_budget(request, SmoothSieve::memory(word_bound, span.len(), span.last), MIN_MEMORY, len)?;
                Some(Crew { source: Finder::Narrow(Box::new(sieve(budget.limit))), budget })
            }
            None if request.settings.engine == Engine::Auto => enumeration(word_bound, request)?,
            _ => None,
        };
        let finders = match finders {
            Some(finders) => finders,
            None => FactoredSource::crew(plain)?.map(Finder::Factoring),
        };
        Ok(finders.map(|finder| Self { bound, finder, order: request.usage.order(), counted_len: None }))
    }

    /// Cuts `starts` for a count on so many `threads`. An enumeration counts a whole range for little more than half.
    pub(super) fn plan_count(&mut self, starts: WideSpan, threads: usize) {
        let (least_len, mut len) = (self.piece_lens(starts.last).best, starts.len());
        let seconds = |len: u128| {
            let (last, pieces) = (starts.suffix(len), starts.len().div_ceil(len) as f64);
            let each = match &self.finder {
                Finder::Narrow(sieve) => sieve.count_nanoseconds(narrow(last)),
                Finder::Enumeration(sparse) => sparse.count_nanoseconds(last.range()),
                Finder::Factoring(_) => len as f64,
            };
            each * (pieces / threads as f64).ceil()
        };
        let mut least_cost = seconds(len);
        while (len > least_len || len > starts.len() / threads as u128) && len > 1 {
            let cost = seconds(len.div_ceil(2));
            if cost > CUTTING_PENALTY * least_cost || least_cost == 0.0 {
                break;
            }
            (len, least_cost) = (len.div_ceil(2), least_cost.min(cost));
        }
        self.counted_len = Some(len);
    }

    /// Passes the smooth numbers of `piece` to `visit`, ascending.
    pub(super) fn run(&mut self, piece: WideSpan, visit: Visit<'_>) -> ControlFlow<()> {
        // An empty batch only asks whether to go on. As 0 is not smooth, it may always count as dealt with.
        let before = piece.first.saturating_sub(1);
        match &mut self.finder {
            Finder::Narrow(sieve) => sieve.run(narrow(piece), |batch| match batch {
                [] => visit(Matches::default(), before),
                _ => visit_words(batch, visit),
            }),
            Finder::Enumeration(sparse) => sparse.run(piece.range(), |batch| match batch {
                [] => visit(Matches::default(), before),
                _ => visit_wide(batch, visit),
            }),
            Finder::Factoring(factored) => {
                let (bound, mut smooth) = (self.bound, Vec::new());
                factored.run(piece, &mut |batch, reached| {
                    smooth.clear();
                    match batch {
                        FactoredBatch::Narrow(integers) => {
                            let largest = integers.iter().map(|n| (n.value(), n.largest_prime_factor().unwrap_or(0)));
                            smooth.extend(
                                largest.filter(|&(_, prime)| u128::from(prime) <= bound).map(|(n, _)| u128::from(n)),
                            );
                        }
                        FactoredBatch::Wide(n) => {
                            smooth.extend(Some(reached).filter(|_| n.largest_prime_factor() <= Some(bound)))
                        }
                    }
                    visit_wide(&smooth, visit)?;
                    visit(Matches::default(), reached)
                })
            }
        }
    }

    /// Tells `visit` how many smooth numbers each part of `piece` holds.
    pub(super) fn count(&mut self, piece: WideSpan, visit: VisitCount<'_>) -> ControlFlow<()> {
        let before = piece.first.saturating_sub(1);
        let count = match &mut self.finder {
            Finder::Narrow(sieve) => sieve.count(narrow(piece), |_| visit(0, before))?.into(),
            Finder::Enumeration(sparse) => sparse.count(piece.range(), || visit(0, before))?,
            Finder::Factoring(_) => {
                return self.run(piece, &mut |batch, reached| visit(batch.offsets.len() as u128, reached));
            }
        };
        visit(count, piece.last)
    }
}

/// The enumeration above 2^64, if that is faster than factoring.
fn enumeration(bound: u64, request: Request<'_>) -> Result<Option<Crew<Finder>>, Error> {
    let starts = request.starts;
    let Some(sparse) = SparseSmooth::<u128>::new(bound, None) else { return Ok(None) };
    let nanoseconds = sparse.nanoseconds(starts.range()).min(sparse.count_nanoseconds(starts.range()));
    if nanoseconds > starts.len() as f64 * WIDE_FACTORING_COST * (f64::from(starts.last.ilog2() - 64) / 10.0).exp2() {
        return Ok(None);
    }
    let bytes = sparse.memory(starts.last);
    let budget = simple_budget(request, bytes, MIN_MEMORY, integers_per_thread(starts, nanoseconds))?;
    // Less memory gives a second run another table, and other batches.
    let own_limit = request.settings.is_second_run.then_some(bytes / 2);
    let sparse = SparseSmooth::new(bound, budget.limit.into_iter().chain(own_limit).min());
    Ok(sparse.map(|sparse| Crew { source: Finder::Enumeration(Box::new(sparse)), budget }))
}

impl Source for SmoothSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        if let Some(len) = self.counted_len {
            return PieceLens { least: len, best: len };
        }
        let best = match &mut self.finder {
            Finder::Factoring(factored) => factored.piece_lens(n).best,
            Finder::Narrow(sieve) => sieve.piece_len(n as u64).into(),
            Finder::Enumeration(sparse) => sparse.batch_width(n),
        };
        if self.order == Order::Ascending {
            return PieceLens { least: 64.min(best), best };
        }
        let sparse =
            u64::try_from(self.bound).ok().and_then(|bound| SparseSmooth::<u128>::new(bound, Some(MIN_MEMORY)));
        // They grow denser downwards, so a piece reaches no further than half way.
        let held = sparse.map_or(0, |sparse| sparse.batch_width(n.max(1)).min(n / 2)).max(REVERSED_LEN);
        PieceLens { least: 64.min(best), best: best.min(held) }
    }
}
