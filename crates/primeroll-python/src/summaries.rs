//! The calls that give one answer for a range.

use primeroll::wide::WideSpan;
use primeroll::{Report, Task};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::{Integer, range, to_int};
use crate::job::Job;
use crate::keywords::{parse, signature};
use crate::selection::Wanted;

fn run(py: Python<'_>, task: Task, span: Option<WideSpan>, wanted: &Wanted, mut job: Job) -> PyResult<Report> {
    let selection = wanted.selection()?;
    job.run(py, span, move |sieve| {
        let sieve = sieve.select(selection.clone());
        match span {
            Some(span) => sieve.run_wide(task, span.range()),
            None => sieve.run_wide(task, 0..0),
        }
    })
}

#[doc = signature!(count("start=None, stop=None", Wanted, Job))]
/// How many primes lie in `(stop)` or `(start, stop)`. A long range is not sieved, so 10**15 takes a second.
///
/// >>> primeroll.count(100)
/// 25
/// >>> primeroll.count(10**20, 10**20 + 1000, tuplet=2)
/// 2
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn count<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Option<u128>> {
    let (wanted, job): (Wanted, Job) = parse("count", keywords)?;
    let report = run(py, Task::Count, range(start, stop)?, &wanted, job)?;
    Ok(report.wide_count())
}

#[doc = signature!(sum("start=None, stop=None", Wanted, Job))]
/// The sum of the primes in `(stop)` or `(start, stop)`.
///
/// >>> primeroll.sum(2_000_000)
/// 142913828922
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn sum<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (wanted, job): (Wanted, Job) = parse("sum", keywords)?;
    let report = run(py, Task::Sum, range(start, stop)?, &wanted, job)?;
    let (high, low) = report.wide_sum().unwrap_or_default().halves();
    to_int(py, high)?.lshift(128)?.add(low)
}

#[doc = signature!(gaps("start=None, stop=None", Wanted, Job))]
/// Each gap in `(stop)` or `(start, stop)` that is longer than all before it, as its length and its lower prime.
///
/// >>> primeroll.gaps(100)
/// [(1, 2), (2, 3), (4, 7), (6, 23), (8, 89)]
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn gaps<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Vec<(u128, u128)>> {
    let (wanted, job): (Wanted, Job) = parse("gaps", keywords)?;
    let report = run(py, Task::Gaps, range(start, stop)?, &wanted, job)?;
    Ok(report.wide_gaps().unwrap_or_default().iter().map(|gap| (gap.length, gap.after)).collect())
}

#[doc = signature!(prime_pi("x", Job))]
/// How many primes there are up to and including `x`, which is at most 10**24.
///
/// >>> primeroll.prime_pi(97)
/// 25
#[pyfunction(signature = (x, **keywords), text_signature = None)]
pub(crate) fn prime_pi(py: Python<'_>, x: Integer, keywords: Option<Bound<'_, PyDict>>) -> PyResult<Option<u128>> {
    let span = x.natural()?.map(|last| WideSpan { first: 0, last });
    Ok(run(py, Task::Count, span, &Wanted::Primes, parse("prime_pi", keywords)?)?.wide_count())
}

#[doc = signature!(nth_prime("n, after=0", Job))]
/// The `n`th prime above `after`. The first of all is 2.
///
/// >>> primeroll.nth_prime(10**9)
/// 22801763489
/// >>> primeroll.nth_prime(2, after=100)
/// 103
#[pyfunction(signature = (n, after=Integer::Natural(0), **keywords), text_signature = None)]
pub(crate) fn nth_prime(
    py: Python<'_>,
    n: Integer,
    after: Integer,
    keywords: Option<Bound<'_, PyDict>>,
) -> PyResult<u128> {
    let mut job: Job = parse("nth_prime", keywords)?;
    let Some(n @ 1..) = n.natural()? else { return Err(PyValueError::new_err("primes are numbered from 1")) };
    let after = after.natural()?.unwrap_or(0);
    // Primes are less than a hundred apart on average.
    let likely = WideSpan::of(after..=after.saturating_add(n.saturating_mul(100)));
    let prime = job.run(py, likely, move |sieve| sieve.nth_wide(n, after))?;
    prime.ok_or_else(|| PyValueError::new_err(format!("there are fewer than {n} primes from {after} to 2**128")))
}
