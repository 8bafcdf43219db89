//! The engine above 2^64, which sieves and then tests, on several threads.

use std::ops::ControlFlow;

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, Factorization, Factorizations, Gap, PieceSieve, RecordGaps, Search, WideSpan};

use crate::error::Error;
use crate::memory::{FreeMemory, MemoryBudget, MemoryNeeds};
use crate::options::{Order, Resources};
use crate::threads::{Monitor, OnPacked, PieceLens, Producer, QUEUE_BYTES, Stretch, deliver_pieces};

/// A thread is not worth starting for fewer starts than this, nor for fewer integers to factor.
const STARTS_PER_THREAD: u128 = 1 << 14;
const FACTORIZATIONS_PER_THREAD: u128 = 16;

/// How many matches are packed between two looks at whether the parcel is full.
const BATCH_LEN: usize = 1024;

/// The integers that a thread factors at once.
const FACTORED_PIECE: u128 = 1 << 14;

/// A search for gaps passes this many windows in about the time that a count takes for one.
const GAP_WINDOWS: u128 = 8;

fn budget(resources: Resources, per_thread: u64, least: u64, threads: u128) -> Result<MemoryBudget, Error> {
    let threads = if cfg!(feature = "rayon") { usize::try_from(threads).unwrap_or(usize::MAX) } else { 1 };
    MemoryBudget::new(resources, MemoryNeeds { shared: 0, per_thread, least }, threads, FreeMemory::now())
}

/// A sieve for `starts` that leaves room for `queue_bytes`, and how many threads get one.
fn fitted_sieve(
    selection: &Selection,
    certainty: Certainty,
    resources: Resources,
    starts: WideSpan,
    queue_bytes: u64,
) -> Result<(PieceSieve, usize), Error> {
    let threads = starts.len() / STARTS_PER_THREAD;
    let budget = budget(resources, PieceSieve::MEMORY + queue_bytes, PieceSieve::MIN_MEMORY, threads)?;
    Ok((PieceSieve::new(selection, certainty, budget.limit), budget.threads))
}

/// One thread's sieve, and the longest gap that it has seen.
#[derive(Clone)]
struct Worker {
    sieve: PieceSieve,
    record: Option<Gap>,
}

/// A worker for each thread. They keep their sieving primes from one call to the next.
pub(crate) struct WideFold {
    workers: Vec<Worker>,
}

impl WideFold {
    /// Ready for any parts of `starts`.
    pub(crate) fn new(
        selection: &Selection,
        certainty: Certainty,
        resources: Resources,
        starts: WideSpan,
    ) -> Result<Self, Error> {
        let (sieve, threads) = fitted_sieve(selection, certainty, resources, starts, 0)?;
        Ok(Self { workers: vec![Worker { sieve, record: None }; threads] })
    }

    /// Adds up each piece's matches from a fresh default, and passes the results to `deliver` in order.
    pub(crate) fn fold<T: Default + Send>(
        &mut self,
        starts: WideSpan,
        monitor: &Monitor<'_>,
        add: impl Fn(&mut T, &[u128]) + Sync,
        deliver: impl FnMut(T) + Send,
    ) -> Result<(), Error> {
        let work = |worker: &mut Worker, piece| {
            let mut value = T::default();
            worker.sieve.run(piece, false, |matches, _| {
                add(&mut value, matches);
                monitor.go_on()
            })?;
            ControlFlow::Continue(value)
        };
        self.run(starts, 1, monitor, work, deliver)
    }

    /// The same for record gaps. All results must be merged, in order, with those of the calls before.
    pub(crate) fn gaps(
        &mut self,
        starts: WideSpan,
        monitor: &Monitor<'_>,
        deliver: impl FnMut(RecordGaps) + Send,
    ) -> Result<(), Error> {
        let work = |worker: &mut Worker, piece| {
            // A worker's pieces ascend, so a gap that is no longer than its last record is no record of the job.
            let mut gaps = RecordGaps { ends: None, records: Vec::from_iter(worker.record) };
            worker.sieve.extend_gaps(&mut gaps, piece, |_| monitor.go_on())?;
            let known = worker.record;
            worker.record = gaps.records.last().copied();
            gaps.records.retain(|&gap| Some(gap) != known);
            ControlFlow::Continue(gaps)
        };
        self.run(starts, GAP_WINDOWS, monitor, work, deliver)
    }

    /// Does `work` on pieces of so many `windows`.
    fn run<T: Send>(
        &mut self,
        starts: WideSpan,
        windows: u128,
        monitor: &Monitor<'_>,
        work: impl Fn(&mut Worker, WideSpan) -> ControlFlow<(), T> + Sync,
        mut deliver: impl FnMut(T) + Send,
    ) -> Result<(), Error> {
        let sieve = &mut self.workers[0].sieve;
        let (least, best) = (sieve.opening_len(), sieve.window_len(starts).saturating_mul(windows));
        for stretch in Stretch::cut(starts, Order::Ascending, best) {
            monitor.weigh(stretch.unit);
            let piece_lens = |_: &mut Worker, _| stretch.piece_lens(least, best);
            let work = |worker: &mut Worker, units| work(worker, stretch.integers(units));
            deliver_pieces(&mut self.workers, stretch.units(), monitor, piece_lens, work, |value| {
                deliver(value);
                Ok(())
            })?;
        }
        Ok(())
    }
}

/// What a stream above 2^64 does with a piece.
pub(crate) trait WideSource<T>: Clone + Send {
    /// The shortest piece of `span` that is worth starting, and the best.
    fn piece_lens(&mut self, span: WideSpan) -> (u128, u128);

    /// As [`Producer::produce`].
    fn produce(&mut self, piece: WideSpan, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()>;
}

/// Feeds a stream with the results of one stretch.
#[derive(Clone)]
pub(crate) struct StretchProducer<S> {
    pub(crate) source: S,
    pub(crate) stretch: Stretch,
    pub(crate) lens: PieceLens,
}

impl<T, S: WideSource<T>> Producer<T> for StretchProducer<S> {
    fn piece_lens(&mut self, _unit: u64) -> PieceLens {
        self.lens
    }

    fn produce(&mut self, units: Span, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        self.source.produce(self.stretch.integers(units), parcel, on_packed)
    }
}

/// Matches, which `pack` adds to a parcel.
#[derive(Clone)]
pub(crate) struct WideMatches<F> {
    sieve: PieceSieve,
    order: Order,
    pack: F,
}

impl<F> WideMatches<F> {
    /// The source for `starts`, and how many threads it gets.
    pub(crate) fn new(
        selection: &Selection,
        certainty: Certainty,
        resources: Resources,
        starts: WideSpan,
        order: Order,
        pack: F,
    ) -> Result<(Self, usize), Error> {
        let (sieve, threads) = fitted_sieve(selection, certainty, resources, starts, QUEUE_BYTES)?;
        Ok((Self { sieve, order, pack }, threads))
    }
}

impl<T, F: Fn(&[u128], &mut T) + Clone + Send> WideSource<T> for WideMatches<F> {
    fn piece_lens(&mut self, starts: WideSpan) -> (u128, u128) {
        (self.sieve.opening_len(), self.sieve.window_len(starts))
    }

    fn produce(&mut self, piece: WideSpan, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        self.sieve.run(piece, self.order == Order::Descending, |matches, _| {
            for batch in matches.chunks(BATCH_LEN) {
                (self.pack)(batch, parcel);
                on_packed(parcel, batch.len())?;
            }
            ControlFlow::Continue(())
        })
    }
}

/// Integers in factored form, which `pack` adds to a parcel.
#[derive(Clone)]
pub(crate) struct WideFactorizations<F> {
    search: Search,
    pack: F,
}

impl<F> WideFactorizations<F> {
    /// The source for `span`, and how many threads it gets.
    pub(crate) fn new(
        certainty: Certainty,
        resources: Resources,
        span: WideSpan,
        pack: F,
    ) -> Result<(Self, usize), Error> {
        let (least, threads) = (Factorizations::MEMORY, span.len() / FACTORIZATIONS_PER_THREAD);
        let budget = budget(resources, least + QUEUE_BYTES, least, threads)?;
        Ok((Self { search: Search::new().certainty(certainty), pack }, budget.threads))
    }
}

impl<T, F: Fn(&Factorization, &mut T) + Clone + Send> WideSource<T> for WideFactorizations<F> {
    fn piece_lens(&mut self, span: WideSpan) -> (u128, u128) {
        // Each ten bits make an integer about twice as slow, and the short pieces before the threads start must stay few.
        let best = FACTORED_PIECE >> ((span.first.ilog2() - 64) / 10);
        (1, best.min(span.len().div_ceil(FACTORIZATIONS_PER_THREAD)))
    }

    fn produce(&mut self, piece: WideSpan, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        for integer in self.search.factorizations(piece.range()).in_bulk() {
            (self.pack)(&integer, parcel);
            on_packed(parcel, 1)?;
        }
        ControlFlow::Continue(())
    }
}
