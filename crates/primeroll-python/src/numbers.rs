//! The calls about the primes at or near an integer. One that fits a word takes about a microsecond, and keeps the
//! interpreter lock.

use primeroll::tasks::{Count, FunctionSum};
use primeroll::wide::{self, Certainty, Search, WideSpan};
use primeroll::{Function, Query};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};

use crate::dtype::Dtype;
use crate::integer::{Integer, is_array, is_number, to_int};
use crate::job::{Job, LongJob};
use crate::keywords::{parse, signature};
use crate::pointwise::{answer_each, answer_one, refuse_negative, to_answer};
use crate::selection::Wanted;
use crate::summaries::report;
use crate::target::check_fits;

fn compute<T: Send>(py: Python<'_>, n: u128, function: impl Fn(u128) -> T + Sync) -> T {
    if n <= u128::from(u64::MAX) { function(n) } else { py.detach(|| function(n)) }
}

/// Whether `argument` is a number, or an array with no dimension that stands for one.
fn stands_for_number(argument: &Bound<'_, PyAny>) -> PyResult<bool> {
    Ok(is_number(argument)? || is_array(argument)? && argument.extract::<Integer>().is_ok())
}

/// The call `name`, which asks `query` of `n`. That `is_one` number, or else holds many. The `plain` function answers
/// for one number with no keywords, and sets nothing up.
#[inline]
fn ask<'py>(
    name: &str,
    query: Query,
    (n, is_one): (&Bound<'py, PyAny>, bool),
    keywords: Option<Bound<'py, PyDict>>,
    plain: impl FnOnce(u128) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = n.py();
    if !is_one {
        let (dtype, job) = parse(name, keywords)?;
        return answer_each(n, query, dtype, job);
    }
    let n = match n.extract::<Integer>()?.natural()? {
        None if matches!(query, Query::Value(_)) => return Err(refuse_negative()),
        n => n.unwrap_or(0),
    };
    if keywords.is_none() {
        return plain(n);
    }
    let (dtype, job): (Option<Dtype>, Job) = parse(name, keywords)?;
    to_answer(py, query, answer_one(py, query, n, job)?, dtype)
}

/// The value of `function` at `n`, or at each integer in it.
pub(crate) fn value<'py>(
    name: &str,
    function: Function,
    n: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, query) = (n.py(), Query::Value(function));
    ask(name, query, (n, is_number(n)?), keywords, |n| to_answer(py, query, compute(py, n, |n| function.at(n)), None))
}

#[doc = signature!(is_prime("n", Dtype, Job))]
/// Whether `n` is prime, by a proof. For a `range` or an array-like, an array of `bool` with the same shape and mask.
///
/// >>> primeroll.is_prime(2**127 - 1)
/// True
/// >>> primeroll.is_prime(range(-1, 4))
/// array([False, False, False,  True,  True])
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn is_prime<'py>(
    n: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = n.py();
    ask("is_prime", Query::IsPrime, (n, is_number(n)?), keywords, |n| {
        compute(py, n, wide::is_prime).into_bound_py_any(py)
    })
}

#[doc = signature!(next_prime("n", Dtype, Job))]
/// The smallest prime above `n`. For a `range` or an array-like, an array of `int64`, or of objects if they need that.
///
/// >>> primeroll.next_prime(2**64)
/// 18446744073709551629
/// >>> primeroll.next_prime([100, 10]).tolist()
/// [101, 11]
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn next_prime<'py>(
    n: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = n.py();
    ask("next_prime", Query::NextPrime, (n, stands_for_number(n)?), keywords, |n| {
        let prime = compute(py, n, wide::next_prime);
        to_int(py, prime.ok_or_else(|| PyValueError::new_err("the next prime is above 2**128 - 1"))?)
    })
}

#[doc = signature!(prev_prime("n", Dtype, Job))]
/// The largest prime below `n`. For a `range` or an array-like, an array of `int64`, or of objects if they need that.
///
/// >>> primeroll.prev_prime(100)
/// 97
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn prev_prime<'py>(
    n: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = n.py();
    ask("prev_prime", Query::PrevPrime, (n, stands_for_number(n)?), keywords, |n| {
        to_int(py, compute(py, n, wide::prev_prime).ok_or_else(|| PyValueError::new_err("there is no prime below 2"))?)
    })
}

#[doc = signature!(prime_pi("x", Dtype, LongJob))]
/// How many primes there are up to and including `x`, which is at most 10**24.
///
/// For a `range` or an array-like, an array of `int64`. Its elements share their work, and have no state, shard or check.
///
/// >>> primeroll.prime_pi(97)
/// 25
/// >>> primeroll.prime_pi([10**9, 10, 10**9 + 7]).tolist()
/// [50847534, 4, 50847535]
#[pyfunction(signature = (x, **keywords), text_signature = None)]
pub(crate) fn prime_pi<'py>(
    x: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    if keywords.is_none()
        && x.is_exact_instance_of::<PyInt>()
        && let Some(count) = primeroll::small_prime_count(x.extract::<Integer>()?.natural()?.unwrap_or(0))
    {
        return count.into_bound_py_any(x.py());
    }
    running_total("prime_pi", Query::PrimeCount, x, keywords)
}

#[doc = signature!(mertens("x", Dtype, LongJob))]
/// The sum of the Moebius function up to and including `x`.
///
/// For a `range` or an array-like, an array of `int64`. Its elements share their work, and have no state, shard or check.
///
/// >>> primeroll.mertens(10**4)
/// -23
/// >>> primeroll.mertens(range(6)).tolist()
/// [0, 1, 0, -1, -1, -2]
#[pyfunction(signature = (x, **keywords), text_signature = None)]
pub(crate) fn mertens<'py>(x: &Bound<'py, PyAny>, keywords: Option<Bound<'py, PyDict>>) -> PyResult<Bound<'py, PyAny>> {
    running_total("mertens", Query::Mertens, x, keywords)
}

fn running_total<'py>(
    name: &str,
    query: Query,
    x: &Bound<'py, PyAny>,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, (dtype, LongJob(job))) = (x.py(), parse(name, keywords)?);
    if !stands_for_number(x)? {
        return answer_each(x, query, dtype, job);
    }
    let span = x.extract::<Integer>()?.natural()?.map(|last| WideSpan { first: 0, last });
    let moebius = FunctionSum(Function::Moebius);
    let total = match query {
        Query::Mertens => report(py, moebius, span, Wanted::default(), job)?.value(&moebius),
        _ => report(py, Count, span, Wanted::default(), job)?.value(&Count),
    };
    to_answer(py, query, total.expect("a report has the value of its own task"), dtype)
}

/// The prime factors of `n`, for the call `name`.
fn factorize(
    py: Python<'_>,
    name: &str,
    n: Integer,
    keywords: Option<Bound<'_, PyDict>>,
) -> PyResult<Option<wide::Factorization>> {
    let n = n.natural()?.unwrap_or(0);
    Ok(match parse(name, keywords)? {
        Certainty::Proved => compute(py, n, wide::factor),
        certainty => compute(py, n, |n| Search::new().certainty(certainty).factor(n)),
    })
}

#[doc = signature!(factor("n", Certainty))]
/// The prime factors of `n`, ascending, as a dict from each to its exponent. Every one is proved prime, unless `probable`.
///
/// >>> primeroll.factor(360)
/// {2: 3, 3: 2, 5: 1}
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn factor<'py>(
    py: Python<'py>,
    n: Integer,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyDict>> {
    let integer = factorize(py, "factor", n, keywords)?;
    to_dict(py, &integer.ok_or_else(|| PyValueError::new_err("only integers from 1 up have prime factors"))?)
}

#[doc = signature!(divisors("n", Certainty))]
/// The positive divisors of `n`, as an ascending list.
///
/// >>> primeroll.divisors(12)
/// [1, 2, 3, 4, 6, 12]
#[pyfunction(signature = (n, **keywords), text_signature = None)]
pub(crate) fn divisors<'py>(
    py: Python<'py>,
    n: Integer,
    keywords: Option<Bound<'py, PyDict>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let integer = factorize(py, "divisors", n, keywords)?;
    let integer = integer.ok_or_else(|| PyValueError::new_err("only integers from 1 up have a list of divisors"))?;
    check_fits(integer.divisor_count().into(), Dtype::Object.bytes())?;
    py.detach(|| integer.divisors()).into_iter().map(|divisor| to_int(py, divisor)).collect()
}

pub(crate) fn to_dict<'py>(py: Python<'py>, integer: &wide::Factorization) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for (prime, exponent) in integer.factors() {
        dict.set_item(to_int(py, prime)?, exponent)?;
    }
    Ok(dict)
}
