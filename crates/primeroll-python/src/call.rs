//! A copy or a pickle of an iterator is the call that gives the items that are left.

use primeroll::wide::WideSpan;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::range_arguments;

/// A callable and its arguments, as `__reduce__` returns them.
pub(crate) type Call<'py> = (Bound<'py, PyAny>, (u128, Bound<'py, PyAny>));

/// The call of this package's function `name` on `span`.
pub(crate) fn call<'py>(name: &str, span: Option<WideSpan>, keywords: &Bound<'py, PyDict>) -> PyResult<Call<'py>> {
    let py = keywords.py();
    let function = py.import("primeroll")?.getattr(name)?;
    Ok((py.import("functools")?.call_method("partial", (function,), Some(keywords))?, range_arguments(py, span)?))
}
