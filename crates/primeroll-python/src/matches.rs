//! The primes, or the groups of primes, that an iterator has still to give.

use primeroll::Order;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::call::{Call, call};
use crate::integer::to_int;
use crate::selection::Wanted;
use crate::supply::Supply;

#[pyclass(module = "primeroll")]
pub(crate) struct Matches {
    pub(crate) starts: Supply<u128>,
    pub(crate) wanted: Wanted,
}

#[pymethods]
impl Matches {
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.starts.traverse(visit)
    }
}

impl Matches {
    pub(crate) fn next<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(start) = self.starts.next(py)? else { return Ok(None) };
        if !self.wanted.is_grouped() {
            return to_int(py, start).map(Some);
        }
        Ok(Some(PyTuple::new(py, self.wanted.members(start))?.into_any()))
    }

    /// The next matches, as far as they are fetched and each is one word.
    pub(crate) fn ready_words(&self) -> impl Iterator<Item = u64> {
        let ready = if self.wanted.is_grouped() { &[] } else { self.starts.ready() };
        ready.iter().map_while(|&start| start.try_into().ok())
    }

    /// Drops the first `len` of those.
    pub(crate) fn skip_ready(&mut self, len: usize) {
        self.starts.skip_ready(len);
    }

    /// The call that gives the matches from `place`, or else those that are left.
    pub(crate) fn call_from<'py>(&self, py: Python<'py>, place: Option<u128>) -> PyResult<Call<'py>> {
        let keywords = PyDict::new(py);
        keywords.set_item("reverse", self.starts.order() == Order::Descending)?;
        self.starts.options().add_keywords(&keywords)?;
        self.wanted.add_keywords(&keywords)?;
        let starts = match place {
            Some(place) => self.starts.span_from(place),
            None => self.starts.remaining(),
        };
        call("iter_primes", starts.map(|starts| self.wanted.range_of(starts)), &keywords)
    }
}
