//! The calls that give all the matches of a range as one array.

use std::convert::Infallible;
use std::ops::ControlFlow;

use numpy::{PyArrayDyn, PyArrayMethods};
use primeroll::tasks::Count;
use primeroll::wide::WideSpan;
use primeroll::{Error, Order, Shard, Sieve};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::dtype::Dtype;
use crate::integer::{Integer, range};
use crate::job::Job;
use crate::keywords::{parse, signature};
use crate::listing::{Layout, Starts};
use crate::selection::Wanted;
use crate::target::{Target, check_fits, zeros};

/// A long range's matches are estimated from this many candidates at its end, where they are sparsest.
const SAMPLE_LEN: u128 = 1 << 20;

/// Smooth numbers thin out too fast for that. They are counted in a start of the range, which grows by this factor.
const PREFIX_GROWTH: u128 = 32;

#[doc = signature!(primes("start=None, stop=None", Wanted, Dtype, Job, Shard))]
/// The primes in `(stop)` or `(start, stop)`, as an array. A tuplet or a pattern has a row.
///
/// Its type is `uint64`, which wraps below 0, and becomes floats beside a signed NumPy integer. `dtype="int64"` avoids
/// both. Above 2**64 it takes `dtype=object`.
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
    let (wanted, dtype, job, shard) = parse("primes", keywords)?;
    matches(py, range(start, stop)?, wanted, dtype, shard, job)
}

#[doc = signature!(smooth_numbers("start=None, stop=None", "smooth", Dtype, Job, Shard))]
/// The integers from 1 in `(stop)` or `(start, stop)` that have no prime factor above `smooth`, as an array.
///
/// >>> primeroll.smooth_numbers(20, smooth=3)
/// array([ 1,  2,  3,  4,  6,  8,  9, 12, 16, 18], dtype=uint64)
#[pyfunction(signature = (start=None, stop=None, *, smooth, **keywords), text_signature = None)]
pub(crate) fn smooth_numbers<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    smooth: Integer,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (dtype, job, shard) = parse("smooth_numbers", keywords)?;
    matches(py, range(start, stop)?, Wanted::smooth(smooth)?, dtype, shard, job)
}

#[doc = signature!(first_primes("n", Dtype, Job))]
/// The first `n` primes, as an array.
///
/// >>> primeroll.first_primes(5, dtype="int16")
/// array([ 2,  3,  5,  7, 11], dtype=int16)
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn first_primes<'py>(
    py: Python<'py>,
    n: Integer,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (dtype, job): (Option<Dtype>, Job) = parse("first_primes", keywords)?;
    let n = n.unsigned("n")?;
    check_fits(n, bytes_to_make(dtype.unwrap_or(Dtype::Uint64)))?;
    let likely = WideSpan::of(0..n.saturating_mul(64));
    let last = Job::new(job.options).run(py, likely, move |sieve| sieve.nth_wide(n, 0))?;
    matches(py, last.map(|last| WideSpan { first: 0, last }), Wanted::default(), dtype, Shard::default(), job)
}

/// The memory that one element takes on its way to an array of `dtype`.
fn bytes_to_make(dtype: Dtype) -> u128 {
    if matches!(dtype, Dtype::Uint64 | Dtype::Int64) { 8 } else { 8 + dtype.bytes() }
}

fn matches(
    py: Python<'_>,
    span: Option<WideSpan>,
    wanted: Wanted,
    dtype: Option<Dtype>,
    shard: Shard,
    mut job: Job,
) -> PyResult<Bound<'_, PyAny>> {
    let layout = Layout::new(wanted.clone(), dtype, span)?;
    let Some(starts) = wanted.starts(span, shard, Order::Ascending)? else {
        return layout.array(py, Starts::Narrow(Vec::new()));
    };
    let span = wanted.range_of(starts);
    let row_bytes = bytes_to_make(layout.dtype) * wanted.member_count() as u128;
    refuse_too_many(py, span, &wanted, row_bytes, &job)?;
    if layout.dtype == Dtype::Object && !wanted.is_narrow(span) {
        return layout.array(py, job.run(py, Some(span), move |sieve| Starts::find(sieve, &wanted, starts))?);
    }

    let rows = likely_most(py, span, &wanted, &job)?;
    check_fits(rows, row_bytes)?;
    let (array, rows) = fill(py, span, rows, &layout, &mut job)?;
    // Shrinking gives the untouched end back, and copies nothing. NumPy deprecates the method `ndarray.resize`, as other
    // code may hold the array. This is the function of its C API.
    // SAFETY: Python has not seen the array and the work is dropped, so no view of it or pointer into it exists.
    unsafe { array.resize(wanted.shape(rows)) }?;
    layout.convert(array.into_any())
}

/// An array that starts with the members of each match in `span`, and how many matches those are. It tries so many
/// `rows` first.
fn fill<'py>(
    py: Python<'py>,
    span: WideSpan,
    mut rows: u128,
    layout: &Layout,
    job: &mut Job,
) -> PyResult<(Bound<'py, PyArrayDyn<u64>>, usize)> {
    loop {
        let array = zeros::<u64>(py, rows * layout.wanted.member_count() as u128, Dtype::Uint64)?;
        let (target, wanted) = (Target::new(&array), layout.wanted.clone());
        let (found, ends) = job.run(py, Some(span), move |sieve| {
            // SAFETY: `target` keeps the array alive. Python sees it only once this call has ended, and never after an
            // exception, so nothing else reads, writes or resizes it.
            let out = unsafe { target.elements() };
            let found = write_starts(sieve, &wanted, span, &mut out[..rows as usize])?;
            if found > rows {
                return Ok((found, None));
            }
            let ends = (found as usize).checked_sub(1).map(|last| [out[0], out[last]].map(u128::from));
            if wanted.is_grouped() {
                spread_members(&wanted, found as usize, out);
            }
            Ok((found, ends))
        })?;
        if found <= rows {
            layout.check_holds(ends)?;
            return Ok((array, found as usize));
        }
        rows = found;
    }
}

/// Writes the starts of the matches in `span` to the front of `out` if they fit, and returns how many they are.
fn write_starts(sieve: Sieve, wanted: &Wanted, span: WideSpan, out: &mut [u64]) -> Result<u128, Error> {
    let (sieve, range) = (wanted.apply(sieve), span.first as u64..=span.last as u64);
    if !wanted.is_smooth() {
        return sieve.fill(range, out).map(u128::from);
    }
    let mut found = 0;
    let pack = |numbers: &[u64], parcel: &mut Vec<u64>| parcel.extend_from_slice(numbers);
    sieve.stream(range, Order::Ascending, pack, |parcel| {
        if let Some(place) = out.get_mut(found..found + parcel.len()) {
            place.copy_from_slice(parcel);
        }
        found += parcel.len();
        parcel.clear();
        ControlFlow::<Infallible>::Continue(())
    })?;
    Ok(found as u128)
}

/// Turns the starts of so many `rows`, at the front of `out`, into their members. Going backwards, it needs no copy.
///
/// A member that passes `u64` is cut short. The caller checks for that.
fn spread_members(wanted: &Wanted, rows: usize, out: &mut [u64]) {
    let members = wanted.member_count();
    for row in (0..rows).rev() {
        let start = out[row].into();
        for (slot, member) in out[row * members..].iter_mut().zip(wanted.members(start)) {
            *slot = member as u64;
        }
    }
}

/// Fails if memory clearly cannot hold the matches of `span`. That costs a small part of counting them.
fn refuse_too_many(py: Python<'_>, span: WideSpan, wanted: &Wanted, row_bytes: u128, job: &Job) -> PyResult<()> {
    if wanted.is_all_primes() {
        check_fits((span.len() as f64 / (span.last.max(8) as f64).ln()) as u128, row_bytes)?;
    } else if wanted.is_smooth() {
        let mut len = SAMPLE_LEN;
        while len < span.len() / PREFIX_GROWTH {
            check_fits(count(py, span.prefix(len), wanted, job)?, row_bytes)?;
            len *= PREFIX_GROWTH;
        }
    } else {
        let sample = span.suffix(SAMPLE_LEN.saturating_mul(wanted.modulus()));
        if sample.len() < span.len() / 1024 {
            check_fits(count(py, sample, wanted, job)? / 2 * (span.len() / sample.len()), row_bytes)?;
        }
    }
    Ok(())
}

/// Room for the matches of a `span` of `u64`, as a rule.
fn likely_most(py: Python<'_>, span: WideSpan, wanted: &Wanted, job: &Job) -> PyResult<u128> {
    if !wanted.is_all_primes() {
        return count(py, span, wanted, job);
    }
    // Primes are densest at the start, and a window's count is within a few roots of its mean.
    let mean = span.len() as f64 / ((span.first.max(8) as f64).ln() - 1.0);
    let by_density = (mean + 8.0 * mean.sqrt() + 64.0) as u64;
    let below = *primeroll::prime_count_bounds((span.first as u64).saturating_sub(1)).start();
    Ok(by_density.min(primeroll::prime_count_bounds(span.last as u64).end() - below).into())
}

/// How many matches `span` has. It reports no progress.
fn count(py: Python<'_>, span: WideSpan, wanted: &Wanted, job: &Job) -> PyResult<u128> {
    let wanted = wanted.clone();
    let count =
        Job::new(job.options).run(py, Some(span), move |sieve| wanted.apply(sieve).reduce(&Count, span.range()))?;
    Ok(count.to_u128().expect("a count is no more than its range is long"))
}
