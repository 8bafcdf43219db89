//! Setting up streams of primes and of factored integers.

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;

use crate::engines::{Engine, FactoredProducer, MatchProducer, Source, Workload};
use crate::error::Error;
use crate::options::{Order, Resources};

/// A list with no end would take days to pass this many candidates.
const REACHABLE_CANDIDATES: u64 = 1 << 50;

/// The producer for a stream of the matches that start in `starts`, and how many threads it gets.
pub(crate) fn match_producer<F>(
    engine: Engine,
    selection: &Selection,
    resources: Resources,
    starts: Span,
    order: Order,
    pack: F,
) -> Result<(MatchProducer<F>, usize), Error> {
    // Memory is planned for the height that the list is likely to reach. A limit is a promise, so that takes no chances.
    let mut reachable = starts;
    if order == Order::Ascending && resources.memory_limit.is_none() {
        let (modulus, _) = selection.class();
        reachable = starts.prefix(starts.first.max(modulus.saturating_mul(REACHABLE_CANDIDATES)));
    }
    let budget = Workload::stream(engine, selection, reachable).budget(resources)?;
    let source = Source::new(engine, selection, budget.limit);
    Ok((MatchProducer { source, order, pack }, budget.threads))
}

/// The producer for a stream of the integers of `span` in factored form, and how many threads it gets.
pub(crate) fn factorization_producer<F>(
    resources: Resources,
    span: Span,
    pack: F,
) -> Result<(FactoredProducer<F>, usize), Error> {
    let budget = Workload::factorizations(span).budget(resources)?;
    Ok((FactoredProducer::new(budget.limit, pack), budget.threads))
}
