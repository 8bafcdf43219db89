//! A copy or a pickle of an iterator is the call that gives the items that are left.

use primeroll::wide::WideSpan;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::range_arguments;
use crate::interpreter::import;

/// A callable and its arguments, as `__reduce__` returns them.
pub(crate) type Call<'py> = (Bound<'py, PyAny>, (u128, Bound<'py, PyAny>));

/// The call of this package's function `name` on `span`.
pub(crate) fn call<'py>(name: &str, span: Option<WideSpan>, keywords: &Bound<'py, PyDict>) -> PyResult<Call<'py>> {
    let py = keywords.py();
    #[expect(clippy::disallowed_methods, reason = "making a `partial` runs no Python code")]
    let partial = import(py, "functools", "partial")?.call((import(py, "primeroll", name)?,), Some(keywords))?;
    Ok((partial, range_arguments(py, span)?))
}
