//! NumPy arrays, in and out. NumPy is imported when the first is made.

#![expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]

use std::ops::RangeInclusive;

use numpy::{PyArray1, PyArrayMethods};
use primeroll::wide::WideSpan;
use primeroll::{Selection, machine};
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyInt, PySlice};

use crate::integer::{Integer, range};
use crate::job::{Job, to_exception};
use crate::selection::Wanted;

/// How many elements are tested between two looks at signals.
const CHUNK_LEN: usize = 1 << 16;

/// A long range's matches are estimated from this many candidates at its end, where they are sparsest.
const SAMPLE_LEN: u128 = 1 << 20;

/// The primes in `(stop)` or `(start, stop)`, up to 2**64, as an array of `uint64`. A tuplet or a pattern has a row.
///
/// >>> primeroll.primes(20)
/// array([ 2,  3,  5,  7, 11, 13, 17, 19], dtype=uint64)
/// >>> primeroll.primes(20, tuplet=2).tolist()
/// [[3, 5], [5, 7], [11, 13], [17, 19]]
#[pyfunction]
#[pyo3(signature = (start=None, stop=None, *, tuplet=None, pattern=None, r#mod=None, residue=None, threads=None, progress=None))]
pub(crate) fn primes<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    tuplet: Option<Integer>,
    pattern: Option<Bound<'py, PyAny>>,
    r#mod: Option<Integer>,
    residue: Option<Integer>,
    threads: Option<Integer>,
    progress: Option<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let wanted = Wanted::new(tuplet, pattern, r#mod, residue)?;
    let selection = wanted.selection()?;
    let mut job = Job::new(threads, progress)?;
    let members = selection.shapes()[0].len();
    let (array, rows) = match range(start, stop)? {
        Some(span) => fill(py, span, &selection, &mut job)?,
        None => (empty(py, 0)?, 0),
    };
    // No view of the array exists. Shrinking gives its untouched end back, and copies nothing.
    let shape = if wanted.is_grouped() { vec![rows, members] } else { vec![rows] };
    array.call_method("resize", (shape,), Some(&[("refcheck", false)].into_py_dict(py)?))?;
    Ok(array.into_any())
}

/// An array that starts with the members of each match in `span`, and how many matches those are.
fn fill<'py>(
    py: Python<'py>,
    span: WideSpan,
    selection: &Selection,
    job: &mut Job,
) -> PyResult<(Bound<'py, PyArray1<u64>>, usize)> {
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
    let sample = span.suffix(SAMPLE_LEN * u128::from(selection.class().0));
    if sample.len() < span.len() / 1024 {
        let least = u128::from(count(sample)? / 2) * (span.len() / sample.len());
        check_fits(least * selection.shapes()[0].len() as u128)?;
    }
    count(span)
}

fn check_fits(len: u128) -> PyResult<usize> {
    let bytes =
        isize::try_from(8 * len).map_err(|_| PyMemoryError::new_err(format!("no array holds {len} numbers")))?;
    machine::check_free_memory(bytes as u64).map_err(to_exception)?;
    Ok(len as usize)
}

/// An array whose pages are not touched yet.
fn empty(py: Python<'_>, len: u128) -> PyResult<Bound<'_, PyArray1<u64>>> {
    let len = check_fits(len)?;
    Ok(py.import("numpy")?.call_method1("zeros", (len, "uint64"))?.cast_into()?)
}

/// The elements of a new array, for a thread that may outlive the call.
struct Target {
    start: usize,
    len: usize,
    _array: Py<PyArray1<u64>>,
}

impl Target {
    fn new(array: &Bound<'_, PyArray1<u64>>) -> Self {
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

/// Whether `object` is a NumPy array. None can be unless NumPy is imported already.
pub(crate) fn is_array(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyInt>() {
        return Ok(false);
    }
    let numpy = object.py().import("sys")?.getattr("modules")?.call_method1("get", ("numpy",))?;
    Ok(!numpy.is_none() && object.is_instance(&numpy.getattr("ndarray")?)?)
}

/// Whether each element is prime. They are copied a chunk at a time, which serves any type, stride and byte order.
pub(crate) fn are_prime<'py>(array: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = array.py();
    let numpy = py.import("numpy")?;
    let array = numpy.call_method1("asarray", (array,))?;
    let dtype = array.getattr("dtype")?;
    let is_signed = match dtype.getattr("kind")?.extract()? {
        'i' => true,
        'u' => false,
        _ => return Err(PyTypeError::new_err(format!("expected an array of integers, not of {dtype}"))),
    };

    let len: usize = array.getattr("size")?.extract()?;
    let answers: Bound<'py, PyArray1<bool>> = numpy.call_method1("zeros", (len, "bool"))?.cast_into()?;
    let elements = array.getattr("flat")?;
    let mut guard = answers.readwrite();
    for (index, answers) in guard.as_slice_mut()?.chunks_mut(CHUNK_LEN).enumerate() {
        let start = (index * CHUNK_LEN) as isize;
        let chunk = elements.get_item(PySlice::new(py, start, start + CHUNK_LEN as isize, 1))?;
        let chunk: Bound<'py, PyArray1<u64>> = chunk.call_method1("astype", ("uint64",))?.cast_into()?;
        let mut numbers = chunk.to_vec()?;
        py.detach(|| {
            // A negative element has wrapped around.
            for number in numbers.iter_mut().filter(|number| is_signed && number.cast_signed() < 0) {
                *number = 0;
            }
            machine::are_prime(&numbers, answers);
        });
        py.check_signals()?;
    }
    drop(guard);
    answers.call_method1("reshape", (array.getattr("shape")?,))
}
