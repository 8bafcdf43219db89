//! The smooth functions that estimate the count of primes.

use numpy::{PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::integer::is_number;
use crate::interpreter::{call, check_signals, import};
use crate::target::{array_of, check_fits};

/// How many elements are computed between two looks at signals.
const CHUNK_LEN: usize = 1 << 12;

/// The logarithmic integral from 0 to `x`, as a float, or an array of them. It is `-inf` at 1, and NaN below 0.
///
/// >>> round(primeroll.li(1e9))
/// 50849235
#[pyfunction]
pub(crate) fn li<'py>(x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    apply(primeroll::li, x)
}

/// Riemann's R, which is nearer to `prime_pi(x)` than `li` as a rule: a float, or an array of them.
///
/// It is 0 at 0, and NaN for any other `x` below 1.
///
/// >>> primeroll.riemann_r([10**6, 10**9]).round().tolist()
/// [78527.0, 50847455.0]
#[pyfunction]
pub(crate) fn riemann_r<'py>(x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    apply(primeroll::riemann_r, x)
}

fn apply<'py>(function: fn(f64) -> f64, x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = x.py();
    if is_number(x)? {
        return function(call(py.get_type::<PyFloat>().as_any(), (x,))?.extract()?).into_bound_py_any(py);
    }
    let flattened = call(&import(py, "primeroll._arrays", "flatten_reals")?, (x, wrap_pyfunction!(check_room, py)?))?;
    let (reals, restore): (Bound<'py, PyArray1<f64>>, Bound<'py, PyAny>) = flattened.extract()?;
    let mut values = reals.to_vec()?;
    for chunk in values.chunks_mut(CHUNK_LEN) {
        check_signals(py)?;
        py.detach(|| chunk.iter_mut().for_each(|value| *value = function(*value)));
    }
    call(&restore, (array_of(py, values)?,))
}

/// Fails unless memory can hold so many arguments and their results.
#[pyfunction]
fn check_room(len: u128) -> PyResult<()> {
    check_fits(len, 2 * size_of::<f64>() as u128).map(drop)
}
