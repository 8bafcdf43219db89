//! The calls about single numbers. Those that fit a word take about a microsecond, and keep the interpreter lock.

use numpy::{PyArray1, PyArrayMethods};
use primeroll::wide;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::{Integer, is_array, to_int};
use crate::interpreter::{call, import};

fn compute<T: Send>(py: Python<'_>, n: u128, function: fn(u128) -> T) -> T {
    if n <= u128::from(u64::MAX) { function(n) } else { py.detach(|| function(n)) }
}

/// Whether `n` is prime, by a proof. For a NumPy array of integers, an array of `bool` with the same shape and mask.
///
/// >>> primeroll.is_prime(2**127 - 1)
/// True
/// >>> import numpy
/// >>> primeroll.is_prime(numpy.arange(-1, 4))
/// array([False, False, False,  True,  True])
#[pyfunction]
pub(crate) fn is_prime<'py>(n: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = n.py();
    if is_array(n)? {
        return call(&import(py, "primeroll._arrays", "apply_test")?, (wrap_pyfunction!(test_chunk, py)?, n));
    }
    n.extract::<Integer>()?.natural()?.is_some_and(|n| compute(py, n, wide::is_prime)).into_bound_py_any(py)
}

/// Whether each of `numbers` is prime.
#[pyfunction]
fn test_chunk<'py>(numbers: &Bound<'py, PyArray1<u64>>) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let (py, numbers) = (numbers.py(), numbers.to_vec()?);
    Ok(PyArray1::from_vec(py, py.detach(|| primeroll::are_prime(&numbers))))
}

/// The smallest prime above `n`.
///
/// >>> primeroll.next_prime(2**64)
/// 18446744073709551629
#[pyfunction]
pub(crate) fn next_prime(py: Python<'_>, n: Integer) -> PyResult<Bound<'_, PyAny>> {
    let prime = compute(py, n.natural()?.unwrap_or(0), wide::next_prime);
    to_int(py, prime.ok_or_else(|| PyValueError::new_err("the next prime is above 2**128 - 1"))?)
}

/// The largest prime below `n`.
///
/// >>> primeroll.prev_prime(100)
/// 97
#[pyfunction]
pub(crate) fn prev_prime(py: Python<'_>, n: Integer) -> PyResult<Bound<'_, PyAny>> {
    let prime = compute(py, n.natural()?.unwrap_or(0), wide::prev_prime);
    to_int(py, prime.ok_or_else(|| PyValueError::new_err("there is no prime below 2"))?)
}

/// The prime factors of `n`, ascending, as a dict from each to its exponent. Every one is proved prime.
///
/// >>> primeroll.factor(360)
/// {2: 3, 3: 2, 5: 1}
#[pyfunction]
pub(crate) fn factor(py: Python<'_>, n: Integer) -> PyResult<Bound<'_, PyDict>> {
    let integer = compute(py, n.natural()?.unwrap_or(0), wide::factor);
    to_dict(py, &integer.ok_or_else(|| PyValueError::new_err("only integers from 1 up have prime factors"))?)
}

pub(crate) fn to_dict<'py>(py: Python<'py>, integer: &wide::Factorization) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for (prime, exponent) in integer.factors() {
        dict.set_item(to_int(py, prime)?, exponent)?;
    }
    Ok(dict)
}
