//! The calls that return iterators.

use std::sync::Arc;

use primeroll::wide;
use primeroll::{Order, Shard};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{PyTraverseError, PyVisit};

use crate::buffered::prime_iterator;
use crate::call::{Call, call};
use crate::integer::{Integer, half_open, range, to_int};
use crate::job::Job;
use crate::keywords::{parse, signature};
use crate::listing::{append_to, collect};
use crate::matches::Matches;
use crate::numbers::to_dict;
use crate::selection::Wanted;
use crate::supply::{Origin, Supply};

#[doc = signature!(iter_primes("start=0, stop=None, reverse=False", Wanted, Job, Shard))]
/// An iterator over the primes from `start` to below `stop`, or with no end. A tuplet or a pattern comes as a tuple.
///
/// One argument is the start: `iter_primes(20)` begins where `primes(20)` ends.
///
/// It gives its first prime at once at any height, and can be copied and pickled. A copy has no `progress`.
///
/// >>> next(primeroll.iter_primes(10**30))
/// 1000000000000000000000000000057
/// >>> list(primeroll.iter_primes(0, 20, reverse=True, tuplet=2))
/// [(17, 19), (11, 13), (5, 7), (3, 5)]
#[pyfunction(signature = (start=Integer::Natural(0), stop=None, reverse=false, **keywords), text_signature = None)]
pub(crate) fn iter_primes<'py>(
    py: Python<'py>,
    start: Integer,
    stop: Option<Integer>,
    reverse: bool,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    if reverse && stop.is_none() {
        return Err(PyValueError::new_err("reverse needs a stop to go down from, as in iter_primes(0, 100, True)"));
    }
    let (wanted, job, shard): (Wanted, Job, Shard) = parse("iter_primes", keywords)?;
    let order = if reverse { Order::Descending } else { Order::Ascending };
    let starts = wanted.starts(half_open(start, stop.unwrap_or(Integer::End)), shard, order)?;

    let origin = match starts {
        Some(span) if wanted.is_all_primes() && job.options.suit_an_iterator() => match span.to_narrow() {
            Some(span) => in_order(primeroll::primes(span.range()).map(u128::from), order),
            None => in_order(wide::primes(span.range()), order),
        },
        _ => {
            let wanted = wanted.clone();
            Origin::Pieces(Arc::new(move |sieve, starts| collect(sieve, &wanted, starts, order)))
        }
    };
    let starts = Supply::new(origin, starts, order, job);
    prime_iterator(py, Matches { starts, wanted })
}

fn in_order(primes: impl DoubleEndedIterator<Item = u128> + Send + Sync + 'static, order: Order) -> Origin<u128> {
    if order == Order::Descending { Origin::iterator(primes.rev()) } else { Origin::iterator(primes) }
}

#[doc = signature!(factorizations("start=None, stop=None", Job, Shard))]
/// An iterator over `(n, factor(n))` for each `n` from 1 up in `(stop)` or `(start, stop)`.
///
/// That is far faster than factoring them one by one. It can be copied and pickled. A copy has no `progress`.
///
/// >>> list(primeroll.factorizations(10, 13))
/// [(10, {2: 1, 5: 1}), (11, {11: 1}), (12, {2: 2, 3: 1})]
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn factorizations(
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'_, PyDict>>,
) -> PyResult<FactorizationIterator> {
    let (job, shard): (Job, Shard) = parse("factorizations", keywords)?;
    let span = range(start, stop)?.and_then(|span| shard.part(span, Order::Ascending));
    let origin = match span {
        Some(span) if span.to_narrow().is_some() && job.options.suit_an_iterator() => {
            Origin::iterator(wide::factorizations(span.range()))
        }
        _ => Origin::Pieces(Arc::new(|sieve, piece| {
            let mut integers = Vec::new();
            let pack = |integer: &wide::Factorization, parcel: &mut Vec<_>| parcel.push(integer.clone());
            sieve.stream_wide_factorizations(piece.range(), pack, append_to(&mut integers))?;
            Ok(integers)
        })),
    };
    Ok(FactorizationIterator(Supply::new(origin, span, Order::Ascending, job)))
}

/// What `factorizations` returns.
#[pyclass(module = "primeroll")]
pub(crate) struct FactorizationIterator(Supply<wide::Factorization>);

#[pymethods]
impl FactorizationIterator {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<(Bound<'py, PyAny>, Bound<'py, PyDict>)>> {
        let Some(integer) = self.0.next(py)? else { return Ok(None) };
        Ok(Some((to_int(py, integer.value())?, to_dict(py, &integer)?)))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let keywords = PyDict::new(py);
        self.0.options().add_keywords(&keywords)?;
        call("factorizations", self.0.remaining(), &keywords)
    }
}
