//! The caller's own reduction.

use std::time::Duration;

use primeroll::wide::WideSpan;
use primeroll::{Error, Sieve};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::dtype::Dtype;
use crate::host::Functions;
use crate::integer::{Integer, bounds, range};
use crate::job::LongJob;
use crate::json::Json;
use crate::keywords::{parse, signature};
use crate::listing::{Layout, Starts};
use crate::reduction::{MapReduce, NoPrimes, Outcome, Question};
use crate::selection::OrSmooth;
use crate::waiting::Caller;

#[doc = signature!(map_reduce("f, merge, start=None, stop=None", "name=None", OrSmooth, Dtype, LongJob))]
/// Gives `f` arrays of consecutive primes from `(stop)` or `(start, stop)`, and joins its results by `merge(lower, upper)`.
///
/// The arrays are as `primes` makes them. A range with no primes gives `f` one empty array, and no other range does.
/// `f` and `merge` run on the caller's thread, one call at a time, while other threads sieve. `f` gets the arrays in any
/// order, but results are joined in ascending order. So `merge` must be associative, and need not commute.
///
/// `state` needs a `name`, which tells this job from any other. With `state` or `check`, a result must be made of `None`,
/// `bool`, `int`, `float`, `str`, `list`, `tuple` and `dict`. It comes back exactly, and nothing is unpickled.
///
/// The cuts between arrays vary with threads, shards and kills, and so would the last digits of a sum of floats. Add
/// integers instead, such as terms in fixed point:
///
/// >>> import operator
/// >>> brun = primeroll.map_reduce(lambda twins: int((2**60 // twins).sum()), operator.add, 10**6, tuplet=2) / 2**60
/// >>> round(brun, 10)
/// 1.7107769308
#[pyfunction(signature = (f, merge, start=None, stop=None, *, name=None, **keywords), text_signature = None)]
pub(crate) fn map_reduce<'py>(
    f: Bound<'py, PyAny>,
    merge: Bound<'py, PyAny>,
    start: Option<Integer>,
    stop: Option<Integer>,
    name: Option<String>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = f.py();
    let (OrSmooth(wanted), dtype, LongJob(mut job)): (_, Option<Dtype>, _) = parse("map_reduce", keywords)?;
    if name.is_none() && job.directory.is_some() {
        return Err(PyValueError::new_err("state needs a name, which tells this job's saved work from any other's"));
    }
    let (name, span) = (name.unwrap_or_default(), range(start, stop)?);
    let mut functions = Functions::new(Some((f, Layout::new(wanted.clone(), dtype, span)?)), merge)?;

    let work = {
        let name = name.clone();
        move |sieve, caller| reduce(&wanted.apply(sieve), &name, caller, span)
    };
    let outcome = match job.directory {
        Some(_) => functions.holding_interrupts(|functions| job.run_with_host(py, functions, work))?,
        None => job.run_with_host(py, &mut functions, work)?,
    };
    if let Some(outcome) = outcome {
        return functions.take(outcome);
    }

    let result = functions.map(Starts::Narrow(Vec::new()))?;
    if let Some(directory) = job.directory.as_deref().map(NoPrimes::directory) {
        let no_primes = NoPrimes { name, result: Some(Json::of(&result)?) };
        job.reporter = None;
        job.run(py, None, move |sieve| sieve.state(&directory, Duration::ZERO).reduce(&no_primes, 0..0))?;
    }
    Ok(result)
}

fn reduce(
    sieve: &Sieve,
    name: &str,
    caller: Caller<Question, Outcome>,
    span: Option<WideSpan>,
) -> Result<Option<Outcome>, Error> {
    Ok(match span.and_then(WideSpan::to_narrow) {
        Some(span) => sieve.reduce(&MapReduce::<u64>::new(name, caller), span.range())?.outcome,
        None => sieve.reduce(&MapReduce::<u128>::new(name, caller), bounds(span))?.outcome,
    })
}
