//! Passing over the integers of a range on several threads, to fold an input or to stream it.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use crate::engines::{Crew, Request, Source, Usage, listing_nanoseconds};
use crate::error::Error;
use crate::input::Input;
use crate::options::Order;
use crate::threads::{HandIn, Monitor, OnPacked, PieceLens, Pipeline, Producer, Stopwatch, run_in_order};

/// A thread that is deep in a piece reports its progress this often.
const REPORT_SECONDS: f64 = 0.05;

/// In a saved job it also hands in what it has, as often as the job is saved but within these bounds.
const PART_SECONDS: (f64, f64) = (0.01, 1.0);

/// The caller is told of a sieve that is short of memory, if it would take this long even without that.
const NOTED_NANOSECONDS: f64 = 1e10;

/// The engines for a range, one for each side of 2^64 that it has. Nothing can refuse it any more.
pub(crate) struct Sweep<I: Input> {
    sides: Vec<(WideSpan, Crew<I::Source>)>,
    usage: Usage,
    part_seconds: Option<f64>,
}

impl<I: Input> Sweep<I> {
    pub(crate) fn new(input: &I, request: Request<'_>, monitor: &Monitor<'_>) -> Result<Self, Error> {
        let mut sides = Vec::new();
        // The upper side goes first, as an engine that stops at 2^64 should say that before anything else.
        for side in request.sides().rev() {
            let crew = input.crew(side)?;
            // A limit that the caller has set is no news.
            if let (Some(bytes), None) = (crew.budget.limit, side.settings.resources.memory_limit)
                && listing_nanoseconds(side.starts) >= NOTED_NANOSECONDS
                && request.usage == Usage::Fold
                && !request.settings.is_second_run
            {
                let mebibytes = bytes >> 20;
                monitor.note(format_args!(
                    "for want of memory this job sieves on one thread in {mebibytes} MiB, which is slower"
                ));
            }
            sides.insert(0, (side.starts, crew));
        }
        let part_seconds = request.settings.save_seconds.map(|seconds| seconds.clamp(PART_SECONDS.0, PART_SECONDS.1));
        Ok(Self { sides, usage: request.usage, part_seconds })
    }

    /// Adds the batches of each part of the range to an `empty` value, and passes those to `deliver` in order.
    pub(crate) fn fold<T: Send>(
        self,
        monitor: &Monitor<'_>,
        empty: impl Fn() -> T + Sync,
        add: impl Fn(&mut T, I::Batch<'_>) -> Result<(), Error> + Sync,
        mut deliver: impl FnMut(WideSpan, T) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let work = |source: &mut I::Source, piece, hand_in: HandIn<'_, T>| {
            let mut part = Part::new(piece, empty(), monitor, self.part_seconds, !source.reports_progress());
            let mut failure = None;
            let flow = I::read(source, piece, monitor, &mut |batch, reached| {
                let added = batch.map_or(Ok(()), |batch| add(&mut part.value, batch));
                failure = added.and_then(|()| part.reach(reached, &empty, hand_in)).err();
                if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            match failure {
                Some(error) => Err(error),
                None if flow.is_break() => Err(Error::Cancelled),
                None => part.finish(hand_in),
            }
        };
        // Each side's engine is dropped before the next begins, which needs its memory.
        for (starts, Crew { mut source, budget }) in self.sides {
            monitor.check()?;
            source.prepare(starts, budget.threads, monitor);
            run_in_order(&mut vec![source; budget.threads], starts, monitor, Source::piece_lens, work, &mut deliver)?;
        }
        Ok(())
    }

    /// Has `pack` add each batch to a parcel and say how many items that were, and delivers the parcels in order.
    pub(crate) fn stream<T: Default + Send, B>(
        mut self,
        monitor: &Monitor<'_>,
        pack: impl Fn(I::Batch<'_>, &mut T) -> usize + Sync,
        mut deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let order = self.usage.order();
        if order == Order::Descending {
            self.sides.reverse();
        }
        for (starts, Crew { source, budget }) in self.sides {
            let packer = Packer::<I, _> { source, monitor, pack: &pack };
            if let Some(value) = Pipeline::new(monitor, starts, order, &mut deliver).run(packer, budget.threads)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}

/// The part of a piece that a thread has not handed in yet.
struct Part<'a, T> {
    /// The integers from its first to the end of the piece, and those of them that the monitor has not heard of.
    rest: WideSpan,
    unreported: Option<WideSpan>,
    value: T,
    monitor: &'a Monitor<'a>,
    /// How long it may take, in a job that is saved.
    seconds: Option<f64>,
    began: Stopwatch,
    /// The first batch starts this clock, since a sieve may have done most of a piece's work by then.
    reported_at: Option<f64>,
}

impl<'a, T> Part<'a, T> {
    fn new(piece: WideSpan, value: T, monitor: &'a Monitor<'a>, seconds: Option<f64>, must_report: bool) -> Self {
        let unreported = Some(piece).filter(|_| must_report && monitor.is_followed());
        Self { rest: piece, unreported, value, monitor, seconds, began: Stopwatch::start(), reported_at: None }
    }

    /// Notes that the value now covers the integers up to `last`. It fails if the job should stop.
    fn reach(&mut self, last: u128, empty: impl Fn() -> T, hand_in: HandIn<'_, T>) -> Result<(), Error> {
        // At the end of the piece the work is kept, even if the job is cancelled.
        let Some(rest) = self.rest.above(last) else { return Ok(()) };
        if self.seconds.is_none() && self.unreported.is_none() {
            return self.monitor.check();
        }
        let elapsed = self.began.seconds();
        if elapsed - *self.reported_at.get_or_insert(elapsed) >= REPORT_SECONDS {
            self.report(last);
            self.reported_at = Some(elapsed);
        }
        let verdict = self.monitor.check();
        if self.seconds.is_some_and(|seconds| elapsed >= seconds || verdict.is_err()) && last >= self.rest.first {
            self.report(last);
            hand_in(WideSpan { last, ..self.rest }, std::mem::replace(&mut self.value, empty()))?;
            (self.rest, self.began, self.reported_at) = (rest, Stopwatch::start(), Some(0.0));
        }
        verdict
    }

    fn report(&mut self, last: u128) {
        if let Some(unreported) = self.unreported.filter(|unreported| unreported.first <= last) {
            self.monitor.advance(WideSpan { last, ..unreported }.len());
            self.unreported = unreported.above(last);
        }
    }

    fn finish(mut self, hand_in: HandIn<'_, T>) -> Result<(), Error> {
        self.report(self.rest.last);
        hand_in(self.rest, self.value)
    }
}

/// Feeds a stream with an input's batches.
struct Packer<'a, I: Input, F> {
    source: I::Source,
    monitor: &'a Monitor<'a>,
    pack: &'a F,
}

impl<I: Input, F> Clone for Packer<'_, I, F> {
    fn clone(&self) -> Self {
        Self { source: self.source.clone(), ..*self }
    }
}

impl<I: Input, T, F: Fn(I::Batch<'_>, &mut T) -> usize + Sync> Producer<T> for Packer<'_, I, F> {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        self.source.piece_lens(n)
    }

    fn produce(&mut self, piece: WideSpan, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()> {
        I::read(&mut self.source, piece, self.monitor, &mut |batch, _| {
            let items = batch.map_or(0, |batch| (self.pack)(batch, parcel));
            on_packed(parcel, items)
        })
    }
}
