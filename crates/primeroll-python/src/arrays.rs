//! NumPy arrays, in and out. NumPy is imported when the first is made.

use std::ops::RangeInclusive;

use numpy::{PyArray1, PyArrayDyn, PyArrayMethods};
use primeroll::wide::WideSpan;
use primeroll::{Selection, system};
use pyo3::exceptions::{PyMemoryError, PyOverflowError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::{Integer, range};
use crate::interpreter::{call, import};
use crate::job::{Job, to_exception};
use crate::keywords::{parse, signature};
use crate::selection::Wanted;

/// A long range's matches are estimated from this many candidates at its end, where they are sparsest.
const SAMPLE_LEN: u128 = 1 << 20;

#[doc = signature!(primes("start=None, stop=None", Wanted, Job))]
/// The primes in `(stop)` or `(start, stop)`, up to 2**64, as an array of `uint64`. A tuplet or a pattern has a row.
///
/// `uint64` wraps below 0, and becomes floats beside a signed NumPy integer. `astype("int64")` avoids both.
///
/// >>> primeroll.primes(20)
/// array([ 2,  3,  5,  7, 11, 13, 17, 19], dtype=uint64)
/// >>> primeroll.primes(20, tuplet=2).tolist()
/// [[3, 5], [5, 7], [11, 13], [17, 19]]
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn primes<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (wanted, mut job): (Wanted, Job) = parse("primes", keywords)?;
    let selection = wanted.selection()?;
    let members = selection.shapes()[0].len();
    let (array, rows) = match range(start, stop)? {
        Some(span) => fill(py, span, &selection, &mut job)?,
        None => (empty(py, 0)?, 0),
    };
    let shape = if wanted.is_grouped() { vec![rows, members] } else { vec![rows] };
    // Shrinking gives the untouched end back, and copies nothing. NumPy deprecates the method `ndarray.resize`, as other
    // code may hold the array. This is the function of its C API.
    // SAFETY: Python has not seen the array and the work is dropped, so no view of it or pointer into it exists.
    unsafe { array.resize(shape) }?;
    Ok(array.into_any())
}

/// An array that starts with the members of each match in `span`, and how many matches those are.
fn fill<'py>(
    py: Python<'py>,
    span: WideSpan,
    selection: &Selection,
    job: &mut Job,
) -> PyResult<(Bound<'py, PyArrayDyn<u64>>, usize)> {
    let Some(narrow) = span.to_narrow() else {
        return Err(PyOverflowError::new_err("arrays go up to 2**64 - 1. Above that, use iter_primes"));
    };
    let members = selection.shapes()[0].len();
    let mut rows = likely_most(py, span, narrow.range(), selection, job.threads)?;
    loop {
        let array = empty(py, u128::from(rows) * members as u128)?;
        let target = Target::new(&array);
        let selection = selection.clone();
        let found = job.run(py, Some(span), move |sieve| {
            // SAFETY: `target` keeps the array alive. Python sees it only once this call has ended, and never after an
            // exception, so nothing else reads, writes or resizes it.
            let out = unsafe { target.elements() };
            let found = sieve.select(selection.clone()).fill(narrow.range(), &mut out[..rows as usize])?;
            if found <= rows && members > 1 {
                spread_members(&selection, found as usize, out);
            }
            Ok(found)
        })?;
        if found <= rows {
            return Ok((array, found as usize));
        }
        rows = found;
    }
}

/// Turns the starts of so many `rows`, at the front of `out`, into their members. Going backwards, it needs no copy.
fn spread_members(selection: &Selection, rows: usize, out: &mut [u64]) {
    let members = selection.shapes()[0].len();
    for row in (0..rows).rev() {
        let start = out[row];
        for (slot, member) in out[row * members..].iter_mut().zip(selection.members(start)) {
            *slot = member;
        }
    }
}

/// Room for the matches of `span`, as a rule. It fails early if they cannot fit in memory.
fn likely_most(
    py: Python<'_>,
    span: WideSpan,
    range: RangeInclusive<u64>,
    selection: &Selection,
    threads: Option<usize>,
) -> PyResult<u64> {
    if selection.is_all_primes() {
        // Primes are densest at the start, and a window's count is within a few roots of its mean.
        let mean = span.len() as f64 / ((span.first.max(8) as f64).ln() - 1.0);
        let by_density = (mean + 8.0 * mean.sqrt() + 64.0) as u64;
        let below = *primeroll::prime_count_bounds(range.start().saturating_sub(1)).start();
        return Ok(by_density.min(primeroll::prime_count_bounds(*range.end()).end() - below));
    }
    let count = |span: WideSpan| {
        let selection = selection.clone();
        let work =
            move |sieve: primeroll::Sieve| sieve.select(selection.clone()).count(span.first as u64..=span.last as u64);
        Job { threads, reporter: None }.run(py, Some(span), work)
    };
    let sample = span.suffix(SAMPLE_LEN.saturating_mul(selection.modulus()));
    if sample.len() < span.len() / 1024 {
        let least = u128::from(count(sample)? / 2) * (span.len() / sample.len());
        check_fits(least * selection.shapes()[0].len() as u128)?;
    }
    count(span)
}

fn check_fits(len: u128) -> PyResult<usize> {
    let bytes =
        isize::try_from(8 * len).map_err(|_| PyMemoryError::new_err(format!("no array holds {len} numbers")))?;
    system::check_free_memory(bytes as u64).map_err(to_exception)?;
    Ok(len as usize)
}

/// An array whose pages are not touched yet.
fn empty(py: Python<'_>, len: u128) -> PyResult<Bound<'_, PyArrayDyn<u64>>> {
    let len = check_fits(len)?;
    Ok(call(&import(py, "numpy", "zeros")?, (len, "uint64"))?.cast_into()?)
}

/// The elements of a new array, for a thread that may outlive the call.
struct Target {
    start: usize,
    len: usize,
    _array: Py<PyArrayDyn<u64>>,
}

impl Target {
    fn new(array: &Bound<'_, PyArrayDyn<u64>>) -> Self {
        let len = numpy::PyUntypedArrayMethods::len(array);
        Self { start: array.data().expose_provenance(), len, _array: array.clone().unbind() }
    }

    /// # Safety
    /// Nothing else may use the array while the result lives.
    #[expect(clippy::mut_from_ref, reason = "the contract makes it the only reference")]
    unsafe fn elements(&self) -> &mut [u64] {
        // SAFETY: `numpy.zeros` made `len` aligned and contiguous elements, and gives even an empty array an address.
        unsafe { std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(self.start), self.len) }
    }
}

/// Whether each element of `array` is prime.
pub(crate) fn are_prime<'py>(array: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = array.py();
    call(&import(py, "primeroll._arrays", "apply_test")?, (wrap_pyfunction!(test_chunk, py)?, array))
}

/// Whether each of `numbers` is prime.
#[pyfunction]
fn test_chunk<'py>(numbers: &Bound<'py, PyArray1<u64>>) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let (py, numbers) = (numbers.py(), numbers.to_vec()?);
    Ok(PyArray1::from_vec(py, py.detach(|| primeroll::are_prime(&numbers))))
}
