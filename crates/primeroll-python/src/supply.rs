//! The items of an iterator, fetched a batch at a time without the interpreter lock.

use primeroll::wide::{Factorization, WideSpan};
use primeroll::{Error, Order, Sieve};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::interpreter::check_signals;
use crate::job::Job;
use crate::options::Options;

/// The most items that are taken from an iterator at once. The first batch has one, and each next twice as many.
const BATCH_LEN: usize = 1024;

/// Pieces grow this many times longer, until one has that many items.
const PIECE_GROWTH: u128 = 4;
const PIECE_ITEMS: usize = 1 << 19;

/// Gives the items of a piece, in order.
pub(crate) type Fetch<T> = std::sync::Arc<dyn Fn(Sieve, WideSpan) -> Result<Vec<T>, Error> + Send + Sync>;

/// What an iterator gives in one step.
pub(crate) trait Item: Send + 'static {
    /// The first integer that it stands at.
    fn place(&self) -> u128;

    /// How many primes or integers it holds.
    fn size(&self) -> usize {
        1
    }
}

impl Item for u128 {
    fn place(&self) -> u128 {
        *self
    }
}

impl Item for Factorization {
    fn place(&self) -> u128 {
        self.value()
    }
}

pub(crate) enum Origin<T> {
    /// Takes that many items from an iterator whose every item comes soon.
    Iterator(Box<dyn FnMut(usize) -> Vec<T> + Send + Sync>),
    /// For threads, and for items so rare that Ctrl-C must work between two of them.
    Pieces(Fetch<T>),
}

impl<T> Origin<T> {
    pub(crate) fn iterator(mut iterator: impl Iterator<Item = T> + Send + Sync + 'static) -> Self {
        Self::Iterator(Box::new(move |len| {
            let mut items = Vec::with_capacity(len);
            items.extend(iterator.by_ref().take(len));
            items
        }))
    }
}

pub(crate) struct Supply<T> {
    origin: Origin<T>,
    order: Order,
    job: Job,
    /// All integers, and those past the batch.
    whole: Option<WideSpan>,
    rest: Option<WideSpan>,
    batch: std::vec::IntoIter<T>,
    /// The items in the next batch from an iterator, or the integers in the next piece.
    next_len: u128,
}

impl<T: Item> Supply<T> {
    pub(crate) fn new(origin: Origin<T>, span: Option<WideSpan>, order: Order, job: Job) -> Self {
        let next_len = if matches!(origin, Origin::Iterator(_)) { 1 } else { 1 << 10 };
        Self { origin, order, job, whole: span, rest: span, batch: Default::default(), next_len }
    }

    pub(crate) fn order(&self) -> Order {
        self.order
    }

    pub(crate) fn options(&self) -> Options {
        self.job.options
    }

    /// Shows the garbage collector the Python objects that it holds.
    pub(crate) fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.job.reporter.as_ref().map_or(Ok(()), |reporter| reporter.traverse(visit))
    }

    /// The integers whose items are still to come.
    pub(crate) fn remaining(&self) -> Option<WideSpan> {
        match self.ready().first() {
            Some(item) => self.span_from(item.place()),
            None => self.rest,
        }
    }

    /// The integers from `place` to the end.
    pub(crate) fn span_from(&self, place: u128) -> Option<WideSpan> {
        match self.order {
            Order::Descending => Some(WideSpan { last: place, ..self.whole? }),
            _ => Some(WideSpan { first: place, ..self.whole? }),
        }
    }

    /// The items that are fetched, and not taken.
    pub(crate) fn ready(&self) -> &[T] {
        self.batch.as_slice()
    }

    /// Drops the first `len` of those.
    pub(crate) fn skip_ready(&mut self, len: usize) {
        if len > 0 {
            self.batch.nth(len - 1);
        }
    }

    #[inline]
    pub(crate) fn next(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        match self.batch.next() {
            None => self.refill(py),
            item => Ok(item),
        }
    }

    /// Fetches batches until one has an item, and takes that. After an exception it goes on where it was.
    #[cold]
    fn refill(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        while let (Some(whole), Some(rest)) = (self.whole, self.rest)
            && self.batch.len() == 0
        {
            check_signals(py)?;
            let (items, piece) = self.fetch(py, rest)?;
            self.batch = items.into_iter();
            self.rest = if self.order == Order::Descending { rest.below(piece.first) } else { rest.above(piece.last) };
            if let Some(reporter) = &mut self.job.reporter {
                reporter.report(py, whole.len() - self.rest.map_or(0, WideSpan::len), whole.len())?;
            }
        }
        Ok(self.batch.next())
    }

    /// The next items, and the part of `rest` that they cover.
    fn fetch(&mut self, py: Python<'_>, rest: WideSpan) -> PyResult<(Vec<T>, WideSpan)> {
        let len = self.next_len;
        match &mut self.origin {
            Origin::Iterator(take) => {
                let items = py.detach(|| take(len as usize));
                self.next_len = (2 * len).min(BATCH_LEN as u128);
                let piece = match (items.last().map(T::place), self.order) {
                    (None, _) => rest,
                    (Some(first), Order::Descending) => WideSpan { first, ..rest },
                    (Some(last), _) => WideSpan { last, ..rest },
                };
                Ok((items, piece))
            }
            Origin::Pieces(fetch) => {
                let piece = if self.order == Order::Descending { rest.suffix(len) } else { rest.prefix(len) };
                let fetch = Fetch::clone(fetch);
                let mut job = Job::new(self.job.options);
                let items = job.run(py, Some(piece), move |sieve| fetch(sieve, piece))?;
                if items.iter().map(T::size).sum::<usize>() < PIECE_ITEMS {
                    self.next_len = len.saturating_mul(PIECE_GROWTH);
                }
                Ok((items, piece))
            }
        }
    }
}
