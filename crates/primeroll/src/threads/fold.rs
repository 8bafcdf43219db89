//! Reducing a range: threads take pieces in turn, and their results are delivered in order.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use primeroll_wide::WideSpan;

use super::monitor::Monitor;
use super::pool::for_each_worker;
use crate::error::Error;

/// How many integers a worker should be given at once.
#[derive(Clone, Copy, Debug)]
pub struct PieceLens {
    /// The shortest piece that is not mostly overhead.
    pub(crate) least: u128,
    pub(crate) best: u128,
}

impl PieceLens {
    pub(crate) fn new(least: u64, best: u64) -> Self {
        Self { least: least.into(), best: best.into() }
    }
}

/// Takes the result for some consecutive integers of a piece.
pub(crate) type HandIn<'a, T> = &'a dyn Fn(WideSpan, T) -> Result<(), Error>;

/// Has `workers` do `work` on pieces of `span`. `deliver` gets each result as soon as it has had all before it.
///
/// `piece_lens` is asked about each piece's first integer. `work` hands in its piece whole or in parts, unless it fails.
pub(crate) fn run_in_order<W: Send, T: Send>(
    workers: &mut [W],
    span: WideSpan,
    monitor: &Monitor<'_>,
    piece_lens: impl Fn(&mut W, u128) -> PieceLens + Sync,
    work: impl Fn(&mut W, WideSpan, HandIn<'_, T>) -> Result<(), Error> + Sync,
    deliver: impl FnMut(WideSpan, T) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let fair_share = span.len().div_ceil(workers.len() as u128);
    let untaken = Mutex::new(Some(span));
    let results = Mutex::new(Results { deliver, next: Some(span.first), early: BTreeMap::new() });

    for_each_worker(workers, monitor, |worker| {
        loop {
            monitor.check()?;
            let mut untaken = lock(&untaken);
            let Some(rest) = *untaken else { return Ok(()) };
            let lens = piece_lens(worker, rest.first);
            let piece = rest.prefix(fair_share.max(lens.least).min(lens.best));
            *untaken = rest.above(piece.last);
            drop(untaken);
            work(worker, piece, &|part, value| lock(&results).insert(part, value))?;
        }
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The results that have been handed in.
struct Results<T, D> {
    /// It has had those for all integers before `next`.
    deliver: D,
    /// `None` once `deliver` has failed or panicked, after which it gets no more.
    next: Option<u128>,
    /// The later ones, by their first integer.
    early: BTreeMap<u128, (WideSpan, T)>,
}

impl<T, D: FnMut(WideSpan, T) -> Result<(), Error>> Results<T, D> {
    fn insert(&mut self, part: WideSpan, value: T) -> Result<(), Error> {
        self.early.insert(part.first, (part, value));
        while let Some((part, value)) = self.next.and_then(|next| self.early.remove(&next)) {
            self.next = None;
            (self.deliver)(part, value)?;
            self.next = part.last.checked_add(1);
        }
        Ok(())
    }
}
