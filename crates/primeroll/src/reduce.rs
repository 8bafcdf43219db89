//! Reducing a range to one value on several threads.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, RangeBounds};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use primeroll_core::span::Span;
use primeroll_eratosthenes::{Counter, EratosthenesSieve};

use crate::progress::Meter;
use crate::source::Source;
use crate::threads::for_each_worker;
use crate::{Error, Order, Sieve};

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sieve {
    /// Folds the primes of `range` in parallel.
    ///
    /// Each piece of the range is folded in ascending order from a fresh `identity`, and the pieces are merged in
    /// ascending order. So `merge` must be associative, but need not be commutative.
    ///
    /// ```
    /// let reciprocals = primeroll::Sieve::new().fold(..1_000_000, || 0.0, |sum, p| sum + 1.0 / p as f64, |a, b| a + b)?;
    /// assert!((reciprocals - 2.887_328).abs() < 1e-6);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, and when cancelled.
    pub fn fold<T: Send>(
        &self,
        range: impl RangeBounds<u64>,
        identity: impl Fn() -> T + Sync,
        fold: impl Fn(T, u64) -> T + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Result<T, Error> {
        let Some(starts) = self.starts(Span::of(range), Order::Ascending)? else { return Ok(identity()) };
        let fold_batch = |value, batch: &[u64]| batch.iter().copied().fold(value, &fold);
        Folders::new(self, starts)?.fold(starts, &Meter::new(self, starts.len()), identity, fold_batch, merge)
    }

    /// Where this shard's matches in `span` can start. Checks the options even if that is nowhere.
    pub(crate) fn starts(&self, span: Option<Span>, order: Order) -> Result<Option<Span>, Error> {
        self.check_options()?;
        Ok(span.and_then(|span| self.selection.starts_within(span)).and_then(|starts| self.shard.part(starts, order)))
    }

    /// The largest number that the matches starting in `starts` can hold.
    pub(crate) fn height(&self, starts: Span) -> u64 {
        starts.last + self.selection.width()
    }
}

/// Threads that each list pieces of a range. They keep their buffers from one call to the next.
pub(crate) struct Folders(Vec<Source>);

impl Folders {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(sieve: &Sieve, starts: Span) -> Result<Self, Error> {
        let grant = sieve.grant(starts, sieve.engine.needs(sieve.height(starts), true))?;
        let mut source = Source::new(sieve.engine, &sieve.selection, grant);
        let full_len = source.piece_lens(starts.first, Order::Ascending).1;
        source.prepare(starts.prefix(full_len.min(starts.len() / grant.threads as u64)));
        Ok(Self(vec![source; grant.threads]))
    }

    pub(crate) fn fold<T: Send>(
        &mut self,
        starts: Span,
        meter: &Meter<'_>,
        identity: impl Fn() -> T + Sync,
        fold: impl Fn(T, &[u64]) -> T + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Result<T, Error> {
        let fold_piece = |source: &mut Source, piece| {
            let mut value = Some(identity());
            source.run(piece, Order::Ascending, &mut |batch| {
                value = value.take().map(|value| fold(value, batch));
                meter.go_on()
            })?;
            ControlFlow::Continue(value.unwrap_or_else(&identity))
        };
        self.reduce(starts, meter, &identity, fold_piece, merge)
    }

    /// Has the threads `work` on pieces of `starts`, and merges the results in order.
    fn reduce<T: Send>(
        &mut self,
        starts: Span,
        meter: &Meter<'_>,
        identity: impl Fn() -> T,
        work: impl Fn(&mut Source, Span) -> ControlFlow<(), T> + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Result<T, Error> {
        let fair_share = starts.len().div_ceil(self.0.len() as u64);
        let untaken = Mutex::new((Some(starts), 0_u64));
        // The merged value, the number of the piece that it needs next, and the later pieces that came first.
        let merged = Mutex::new((Some(identity()), 0, BTreeMap::new()));

        for_each_worker(&mut self.0, meter, |source| {
            loop {
                meter.check()?;
                let (piece, number) = {
                    let (rest, taken) = &mut *lock(&untaken);
                    let Some(span) = *rest else { return Ok(()) };
                    let (least, best) = source.piece_lens(span.first, Order::Ascending);
                    let piece = span.prefix(best.min(fair_share.max(least)));
                    (*rest, *taken) = (span.above(piece.last), *taken + 1);
                    (piece, *taken - 1)
                };
                let value = work(source, piece).continue_value().ok_or(Error::Cancelled)?;
                meter.add(piece.len());

                let (total, next, waiting) = &mut *lock(&merged);
                waiting.insert(number, value);
                while let Some(value) = waiting.remove(next) {
                    (*total, *next) = (total.take().map(|total| merge(total, value)), *next + 1);
                }
            }
        })?;
        Ok(lock(&merged).0.take().unwrap_or_else(identity))
    }
}

/// Threads that count, by whichever way the engine has.
pub(crate) enum Counters {
    /// Eratosthenes counts without listing. The threads share one set of sieving primes.
    Rows(Box<EratosthenesSieve>, Vec<Counter>),
    Listing(Folders),
}

impl Counters {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(sieve: &Sieve, starts: Span) -> Result<Self, Error> {
        if !sieve.engine.is_eratosthenes() {
            return Folders::new(sieve, starts).map(Self::Listing);
        }
        let grant = sieve.grant(starts, sieve.engine.needs(sieve.height(starts), false))?;
        let planner = EratosthenesSieve::selecting(&sieve.selection, grant.tuning());
        Ok(Self::Rows(Box::new(planner), (0..grant.threads).map(|_| Counter::default()).collect()))
    }

    pub(crate) fn count(&mut self, starts: Span, meter: &Meter<'_>) -> Result<u64, Error> {
        let (planner, counters) = match self {
            Self::Rows(planner, counters) => (planner, counters),
            Self::Listing(folders) => {
                return folders.reduce(
                    starts,
                    meter,
                    || 0,
                    |source, piece| source.count(piece, || meter.go_on()),
                    |a, b| a + b,
                );
            }
        };
        let (mut rest, mut total) = (Some(starts), 0);
        while let Some(span) = rest {
            meter.check()?;
            let batch = span.prefix(planner.count_batch_len(span.first));
            let (plan, taken) = (planner.plan_count(batch, counters.len()), AtomicU64::new(0));
            let integers_through =
                |part| (u128::from(batch.len()) * u128::from(part) / u128::from(plan.parts())) as u64;
            let counts = for_each_worker(counters, meter, |counter| {
                let parts = std::iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed))
                    .take_while(|&part| part < plan.parts());
                let count_part = |part| {
                    meter.check()?;
                    let count = plan.count_part(part, counter);
                    meter.add(integers_through(part + 1) - integers_through(part));
                    Ok(count)
                };
                parts.map(count_part).sum::<Result<u64, Error>>()
            })?;
            (rest, total) = (span.above(batch.last), total + counts.iter().sum::<u64>());
        }
        Ok(total)
    }
}
