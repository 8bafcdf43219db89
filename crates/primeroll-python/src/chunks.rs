//! The primes of a range as an iterator of arrays.

use std::sync::Arc;

use primeroll::{Order, Shard};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{PyTraverseError, PyVisit};

use crate::call::{Call, call};
use crate::dtype::Dtype;
use crate::integer::{Integer, range};
use crate::job::Job;
use crate::keywords::{parse, signature};
use crate::listing::{Layout, Starts};
use crate::selection::OrSmooth;
use crate::supply::{Item, Origin, Supply};

#[doc = signature!(prime_chunks("start=None, stop=None", OrSmooth, Dtype, Job, Shard))]
/// An iterator of arrays that together are `primes(start, stop)`, in bounded memory.
///
/// None is empty. The first is short, and they grow to a few million primes at most. It can be copied and pickled.
///
/// >>> sum(len(chunk) for chunk in primeroll.prime_chunks(10**8))
/// 5761455
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn prime_chunks(
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'_, PyDict>>,
) -> PyResult<ChunkIterator> {
    let (OrSmooth(wanted), dtype, job, shard): (OrSmooth, Option<Dtype>, Job, Shard) = parse("prime_chunks", keywords)?;
    let span = range(start, stop)?;
    let (layout, starts) = (Layout::new(wanted.clone(), dtype, span)?, wanted.starts(span, shard, Order::Ascending)?);
    let origin = Origin::Pieces(Arc::new(move |sieve, piece| {
        let chunk = Starts::find(sieve, &wanted, piece)?;
        Ok(if chunk.len() == 0 { Vec::new() } else { vec![chunk] })
    }));
    Ok(ChunkIterator { chunks: Supply::new(origin, starts, Order::Ascending, job), layout })
}

/// A chunk is never empty.
impl Item for Starts {
    fn place(&self) -> u128 {
        self.at(0)
    }

    fn size(&self) -> usize {
        self.len()
    }
}

/// What `prime_chunks` returns.
#[pyclass(module = "primeroll")]
pub(crate) struct ChunkIterator {
    chunks: Supply<Starts>,
    layout: Layout,
}

#[pymethods]
impl ChunkIterator {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.chunks.next(py)?.map(|chunk| self.layout.array(py, chunk)).transpose()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.chunks.traverse(visit)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let (keywords, wanted) = (PyDict::new(py), &self.layout.wanted);
        keywords.set_item("dtype", self.layout.dtype.name())?;
        self.chunks.options().add_keywords(&keywords)?;
        wanted.add_keywords(&keywords)?;
        call("prime_chunks", self.chunks.remaining().map(|starts| wanted.range_of(starts)), &keywords)
    }
}
