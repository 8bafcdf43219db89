//! Setting up streams of primes and of factored integers.

use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{Factorization, WideSpan};

use super::method::Settings;
use super::refusals::check_wide_engine;
use super::runner::narrow_resources;
use crate::engines::{
    Engine, FactoredProducer, MatchProducer, Source, StretchProducer, WideFactorizations, WideMatches, WideSource,
    Workload,
};
use crate::error::Error;
use crate::options::{Order, Resources};
use crate::threads::{Monitor, Pipeline, Producer, Stretch};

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

/// Streams the matches that start in `starts`, as `u128`.
pub(crate) fn stream_wide<T: Default + Send, B>(
    settings: Settings,
    selection: &Selection,
    starts: WideSpan,
    order: Order,
    monitor: &Monitor<'_>,
    pack: impl Fn(&[u128], &mut T) + Sync,
    deliver: impl FnMut(&mut T) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let Settings { engine, resources, certainty, .. } = settings;
    let widen = |batch: &[u64], parcel: &mut T| pack(&Vec::from_iter(batch.iter().copied().map(u128::from)), parcel);
    let (narrow, wide) = starts.split(selection.width());
    let mut parts = Parts { narrow: None, wide: None };
    if let Some(starts) = wide {
        check_wide_engine(engine)?;
        parts.wide = Some((starts, WideMatches::new(selection, certainty, resources, starts, order, &pack)?));
    }
    if let Some(starts) = narrow {
        let resources = narrow_resources(resources, starts, wide);
        parts.narrow = Some((starts, match_producer(engine, selection, resources, starts, order, &widen)?));
    }
    parts.run(order, monitor, deliver)
}

/// Streams the integers of `span` in factored form, as `u128`.
pub(crate) fn stream_wide_factorizations<T: Default + Send, B>(
    settings: Settings,
    span: WideSpan,
    monitor: &Monitor<'_>,
    pack: impl Fn(&Factorization, &mut T) + Sync,
    deliver: impl FnMut(&mut T) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let widen = |integer: &primeroll_core::Factorization, parcel: &mut T| pack(&integer.clone().into(), parcel);
    let (narrow, wide) = span.split(0);
    let mut parts = Parts { narrow: None, wide: None };
    if let Some(span) = wide {
        parts.wide = Some((span, WideFactorizations::new(settings.certainty, settings.resources, span, &pack)?));
    }
    if let Some(span) = narrow {
        let resources = narrow_resources(settings.resources, span, wide);
        parts.narrow = Some((span, factorization_producer(resources, span, &widen)?));
    }
    parts.run(Order::Ascending, monitor, deliver)
}

/// The two sides of 2^64, each with what produces it and its number of threads. Both are set up before any output.
struct Parts<N, W> {
    narrow: Option<(Span, (N, usize))>,
    wide: Option<(WideSpan, (W, usize))>,
}

impl<N, W> Parts<N, W> {
    fn run<T: Default + Send, B>(
        mut self,
        order: Order,
        monitor: &Monitor<'_>,
        mut deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error>
    where
        N: Producer<T>,
        W: WideSource<T>,
    {
        let mut run_narrow = |deliver: &mut dyn FnMut(&mut T) -> ControlFlow<B>| {
            let Some((span, (producer, threads))) = self.narrow.take() else { return Ok(None) };
            monitor.weigh(1);
            Pipeline::new(monitor, span, order, deliver).run(producer, threads)
        };
        if order == Order::Ascending
            && let Some(value) = run_narrow(&mut deliver)?
        {
            return Ok(Some(value));
        }
        if let Some((span, (mut source, threads))) = self.wide.take() {
            let (least, best) = source.piece_lens(span);
            for stretch in Stretch::cut(span, order, best) {
                monitor.weigh(stretch.unit);
                let producer =
                    StretchProducer { source: source.clone(), stretch, lens: stretch.piece_lens(least, best) };
                if let Some(value) =
                    Pipeline::new(monitor, stretch.units(), order, &mut deliver).run(producer, threads)?
                {
                    return Ok(Some(value));
                }
            }
        }
        run_narrow(&mut deliver)
    }
}
