//! Reducing a range to one value: threads take pieces in turn, and their results are merged in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use primeroll_core::internal::Span;

use super::monitor::Monitor;
use super::pool::for_each_worker;
use crate::error::Error;

/// How many integers a worker should be given at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PieceLens {
    /// The shortest piece that is not mostly overhead.
    pub(crate) least: u64,
    pub(crate) best: u64,
}

/// Has `workers` do `work` on pieces of `span`, and merges the results in ascending order.
///
/// `piece_lens` is asked about each piece's first integer. `work` breaks when the job is cancelled.
pub(crate) fn fold_pieces<W: Send, T: Send>(
    workers: &mut [W],
    span: Span,
    monitor: &Monitor<'_>,
    piece_lens: impl Fn(&mut W, u64) -> PieceLens + Sync,
    work: impl Fn(&mut W, Span) -> ControlFlow<(), T> + Sync,
    merge: impl Fn(T, T) -> T + Sync,
) -> Result<T, Error> {
    let mut merged = None;
    deliver_pieces(workers, span, monitor, piece_lens, work, |value| {
        merged = match merged.take() {
            Some(merged) => Some(merge(merged, value)),
            None => Some(value),
        };
        Ok(())
    })?;
    Ok(merged.expect("a span is never empty, so it has a piece"))
}

/// The same, but `deliver` gets each result as soon as it has had all before it.
pub(crate) fn deliver_pieces<W: Send, T: Send>(
    workers: &mut [W],
    span: Span,
    monitor: &Monitor<'_>,
    piece_lens: impl Fn(&mut W, u64) -> PieceLens + Sync,
    work: impl Fn(&mut W, Span) -> ControlFlow<(), T> + Sync,
    deliver: impl FnMut(T) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let fair_share = span.len().div_ceil(workers.len() as u64);
    let pieces = Mutex::new(Pieces { rest: Some(span), taken: 0 });
    let results = Mutex::new(Results { deliver, next: 0, early: BTreeMap::new() });

    for_each_worker(workers, monitor, |worker| {
        loop {
            monitor.check()?;
            let piece_len = |first| {
                let lens = piece_lens(worker, first);
                fair_share.max(lens.least).min(lens.best)
            };
            let Some((number, piece)) = lock(&pieces).take(piece_len) else { return Ok(()) };
            let ControlFlow::Continue(value) = work(worker, piece) else { return Err(Error::Cancelled) };
            monitor.advance(piece.len());
            lock(&results).insert(number, value)?;
        }
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The integers that no thread has taken yet.
struct Pieces {
    rest: Option<Span>,
    taken: u64,
}

impl Pieces {
    /// The next piece, after its number.
    fn take(&mut self, piece_len: impl FnOnce(u64) -> u64) -> Option<(u64, Span)> {
        let rest = self.rest?;
        let piece = rest.prefix(piece_len(rest.first));
        let number = self.taken;
        self.rest = rest.above(piece.last);
        self.taken += 1;
        Some((number, piece))
    }
}

/// The results of the finished pieces.
struct Results<T, D> {
    /// It has had those of all pieces before number `next`.
    deliver: D,
    next: u64,
    /// Those of later pieces, by number.
    early: BTreeMap<u64, T>,
}

impl<T, D: FnMut(T) -> Result<(), Error>> Results<T, D> {
    fn insert(&mut self, number: u64, value: T) -> Result<(), Error> {
        self.early.insert(number, value);
        while let Some(value) = self.early.remove(&self.next) {
            self.next += 1;
            (self.deliver)(value)?;
        }
        Ok(())
    }
}
