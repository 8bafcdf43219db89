//! The calls that give one answer for a range.

use primeroll::tasks::{BuiltIn, Count, CountByResidue, Cumulative, FunctionSum, GapTable, Gaps, RunningTotals, Sum};
use primeroll::wide::WideSpan;
use primeroll::{Function, Report};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyDict};

use crate::errors::to_exception;
use crate::integer::{Integer, bounds, range};
use crate::job::{CheckedJob, Job, LongJob};
use crate::keywords::{parse, signature};
use crate::results::to_result;
use crate::selection::{OrSmooth, Wanted};

/// Runs `task` for the `wanted` matches of `span`.
pub(crate) fn report(
    py: Python<'_>,
    task: impl BuiltIn + Send + 'static,
    span: Option<WideSpan>,
    wanted: Wanted,
    mut job: Job,
) -> PyResult<Report> {
    job.run(py, span, move |sieve| wanted.apply(sieve).report(&task, bounds(span)))
}

/// The result of `task` for the `wanted` matches of `span`, as Python's value.
fn run(
    py: Python<'_>,
    task: impl BuiltIn + Send + 'static,
    span: Option<WideSpan>,
    wanted: Wanted,
    job: Job,
) -> PyResult<Bound<'_, PyAny>> {
    to_result(py, &report(py, task, span, wanted, job)?)
}

/// The result of `task`, or with `every`, a list of its running totals.
fn run_every(
    py: Python<'_>,
    task: impl Cumulative,
    every: Option<Integer>,
    span: Option<WideSpan>,
    wanted: Wanted,
    job: Job,
) -> PyResult<Bound<'_, PyAny>> {
    let Some(step) = every else { return run(py, task, span, wanted, job) };
    run(py, RunningTotals::new(task, step.unsigned("every")?).map_err(to_exception)?, span, wanted, job)
}

/// The argument `of`: one of this package's functions, or its name here or in the shell.
fn to_function(of: &Bound<'_, PyAny>) -> PyResult<Function> {
    let name = if of.is_instance_of::<PyCFunction>() { of.getattr("__name__")? } else { of.clone() };
    let name = name.extract::<String>().unwrap_or_default();
    let python_name = |function: &Function| match function {
        Function::SquareFree => "is_square_free".to_owned(),
        _ => function.name().replace('-', "_"),
    };
    Function::ALL.iter().copied().find(|function| function.name() == name || python_name(function) == name).ok_or_else(
        || {
            let names: Vec<String> = Function::ALL.iter().map(python_name).collect();
            PyValueError::new_err(format!("of must be one of {}", names.join(", ")))
        },
    )
}

#[doc = signature!(count("start=None, stop=None", "every=None", OrSmooth, LongJob))]
/// How many primes lie in `(stop)` or `(start, stop)`. A long range is not sieved, so 10**15 takes a second.
///
/// >>> primeroll.count(100)
/// 25
/// >>> primeroll.count(10**20, 10**20 + 1000, tuplet=2)
/// 2
/// >>> primeroll.count(10**18 + 1, smooth=7)
/// 66061
/// >>> primeroll.count(26, every=10)
/// [(10, 4), (20, 8), (25, 9)]
#[pyfunction(signature = (start=None, stop=None, *, every=None, **keywords), text_signature = None)]
pub(crate) fn count<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    every: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (OrSmooth(wanted), LongJob(job)) = parse("count", keywords)?;
    run_every(py, Count, every, range(start, stop)?, wanted, job)
}

#[doc = signature!(count_by_residue("start=None, stop=None", "mod, every=None", Groups, Smooth, LongJob))]
/// How many primes of `(stop)` or `(start, stop)` each class modulo `mod` has, as a dict from residue to count.
///
/// It has each residue that is prime to `mod` or holds a prime, ascending.
///
/// >>> primeroll.count_by_residue(100, mod=4)
/// {1: 11, 2: 1, 3: 13}
#[pyfunction(signature = (start=None, stop=None, *, r#mod, every=None, **keywords), text_signature = None)]
pub(crate) fn count_by_residue<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    r#mod: Integer,
    every: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    if keywords.as_ref().map_or(Ok(false), |keywords| keywords.contains("residue"))? {
        return Err(PyTypeError::new_err("count_by_residue() counts every residue. For one, use count"));
    }
    let (OrSmooth(wanted), LongJob(job)) = parse("count_by_residue", keywords)?;
    let task = CountByResidue::new(r#mod.word("mod")?).map_err(to_exception)?;
    run_every(py, task, every, range(start, stop)?, wanted, job)
}

#[doc = signature!(sum("start=None, stop=None", "of=None, every=None", OrSmooth, LongJob))]
/// The sum of the primes in `(stop)` or `(start, stop)`, or that of the function `of` at each integer there from 0 up.
///
/// >>> primeroll.sum(2_000_000)
/// 142913828922
/// >>> primeroll.sum(1, 11, of="totient")
/// 32
#[pyfunction(signature = (start=None, stop=None, *, of=None, every=None, **keywords), text_signature = None)]
pub(crate) fn sum<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    of: Option<Bound<'py, PyAny>>,
    every: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (OrSmooth(wanted), LongJob(job)) = parse("sum", keywords)?;
    let span = range(start, stop)?;
    let Some(of) = of else { return run_every(py, Sum, every, span, wanted, job) };
    if !wanted.is_all_primes() || wanted.is_grouped() {
        return Err(PyValueError::new_err(
            "of adds a function at every integer, so it goes with no selection or smooth",
        ));
    }
    run_every(py, FunctionSum(to_function(&of)?), every, span, wanted, job)
}

#[doc = signature!(gaps("start=None, stop=None", OrSmooth, LongJob))]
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
) -> PyResult<Bound<'py, PyAny>> {
    let (OrSmooth(wanted), LongJob(job)) = parse("gaps", keywords)?;
    run(py, Gaps, range(start, stop)?, wanted, job)
}

#[doc = signature!(gap_table("start=None, stop=None", OrSmooth, LongJob))]
/// For each length of gap in `(stop)` or `(start, stop)`: the length, how many have it, and the lower prime of the first.
///
/// >>> primeroll.gap_table(30)
/// [(1, 1, 2), (2, 4, 3), (4, 3, 7), (6, 1, 23)]
#[pyfunction(signature = (start=None, stop=None, **keywords), text_signature = None)]
pub(crate) fn gap_table<'py>(
    py: Python<'py>,
    start: Option<Integer>,
    stop: Option<Integer>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (OrSmooth(wanted), LongJob(job)) = parse("gap_table", keywords)?;
    run(py, GapTable, range(start, stop)?, wanted, job)
}

#[doc = signature!(nth_prime("n, after=0", CheckedJob))]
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
    let CheckedJob(mut job) = parse("nth_prime", keywords)?;
    let Some(n @ 1..) = n.natural()? else { return Err(PyValueError::new_err("primes are numbered from 1")) };
    let after = after.natural()?.unwrap_or(0);
    // Primes are less than a hundred apart on average.
    let likely = WideSpan::of(after..=after.saturating_add(n.saturating_mul(100)));
    let prime = job.run(py, likely, move |sieve| sieve.nth_wide(n, after))?;
    prime.ok_or_else(|| PyValueError::new_err(format!("there are fewer than {n} primes from {after} to 2**128")))
}
