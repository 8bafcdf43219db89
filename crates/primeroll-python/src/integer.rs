//! Python's numbers as arguments, and half-open ranges of them.

use std::ops::RangeInclusive;

use primeroll::Total;
use primeroll::wide::WideSpan;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt};
use pyo3::{IntoPyObjectExt, ffi, intern};

use crate::interpreter::{call, index};

/// Every whole number up to this is a float of its own.
const EXACT_FLOAT_MAX: f64 = (1_u64 << 53) as f64;

/// An `int`, a NumPy integer or a whole float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Integer {
    Negative,
    Natural(u128),
    /// 2^128, which can only end a range.
    End,
}

impl<'py> FromPyObject<'_, 'py> for Integer {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(int) = object.cast_exact::<PyInt>() {
            return Self::of_int(&int);
        }
        if let Ok(float) = object.cast::<PyFloat>() {
            return Self::of_float(float.value());
        }
        // SAFETY: the thread is attached, and the object lives.
        if unsafe { ffi::PyIndex_Check(object.as_ptr()) } == 0 {
            return Err(PyTypeError::new_err(format!("expected an integer, not {}", object.get_type().name()?)));
        }
        match index(&object) {
            Ok(int) => Self::of_int(&int),
            // Only an array of integers with no dimension stands for a number.
            Err(_) if is_array(&object)? => Err(PyTypeError::new_err(
                "expected one integer, not an array. Make a call for each element: `for n in array.ravel().tolist()`",
            )),
            Err(error) => Err(error),
        }
    }
}

/// Whether `object` is one number, and does not hold many.
#[inline]
pub(crate) fn is_number(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyInt>() || object.is_instance_of::<PyFloat>() {
        return Ok(true);
    }
    // SAFETY: the thread is attached, and the object lives.
    Ok(unsafe { ffi::PyIndex_Check(object.as_ptr()) } != 0 && !is_array(object)?)
}

/// Whether `object` is a NumPy array. None can be unless NumPy is imported already.
pub(crate) fn is_array(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyInt>() {
        return Ok(false);
    }
    let py = object.py();
    // SAFETY: the thread is attached. The result is a borrowed reference to `sys.modules`, and never null.
    let modules = unsafe { Bound::from_borrowed_ptr(py, ffi::PyImport_GetModuleDict()) }.cast_into::<PyDict>()?;
    let Some(numpy) = modules.get_item(intern!(py, "numpy"))? else { return Ok(false) };
    // Another thread may be halfway through importing it.
    let Some(ndarray) = numpy.getattr_opt(intern!(py, "ndarray"))? else { return Ok(false) };
    object.get_type().is_subclass(&ndarray)
}

impl Integer {
    fn of_int(int: &Bound<'_, PyInt>) -> PyResult<Self> {
        if let Ok(word) = int.extract::<u64>() {
            return Ok(Self::Natural(word.into()));
        }
        if let Ok(natural) = int.extract() {
            return Ok(Self::Natural(natural));
        }
        if int.lt(0)? {
            return Ok(Self::Negative);
        }
        if int.sub(1)?.eq(u128::MAX)? { Ok(Self::End) } else { Err(too_large()) }
    }

    fn of_float(float: f64) -> PyResult<Self> {
        if float.fract() != 0.0 {
            return Err(PyValueError::new_err(format!("{float} is not a whole number")));
        }
        if float.abs() > EXACT_FLOAT_MAX {
            return Err(PyValueError::new_err(format!(
                "the float {float:e} is above 2**53, where floats skip integers. Write an int, such as 10**18"
            )));
        }
        Ok(if float < 0.0 { Self::Negative } else { Self::Natural(float as u128) })
    }

    /// Its value, or `None` if that is negative.
    pub(crate) fn natural(self) -> PyResult<Option<u128>> {
        match self {
            Self::Negative => Ok(None),
            Self::Natural(value) => Ok(Some(value)),
            Self::End => Err(too_large()),
        }
    }

    /// Its value, for the option `name`, which must not be negative.
    pub(crate) fn unsigned(self, name: &str) -> PyResult<u128> {
        self.natural()?.ok_or_else(|| PyValueError::new_err(format!("{name} must not be negative")))
    }

    /// Its value, for the option `name`, which must fit a word.
    pub(crate) fn word(self, name: &str) -> PyResult<u64> {
        self.unsigned(name)?
            .try_into()
            .map_err(|_| PyOverflowError::new_err(format!("{name} must be at most 2**64 - 1")))
    }
}

fn too_large() -> PyErr {
    PyOverflowError::new_err("integers go up to 2**128 - 1")
}

/// The integers from `start` to below `stop` that are not negative, if there are any.
pub(crate) fn half_open(start: Integer, stop: Integer) -> Option<WideSpan> {
    let first = match start {
        Integer::Negative => 0,
        Integer::Natural(first) => first,
        Integer::End => return None,
    };
    match stop {
        Integer::Negative => None,
        Integer::Natural(stop) => WideSpan::of(first..stop),
        Integer::End => WideSpan::of(first..),
    }
}

/// The integers that the arguments `(stop)` or `(start, stop)` give, if there are any.
pub(crate) fn range(start: Option<Integer>, stop: Option<Integer>) -> PyResult<Option<WideSpan>> {
    match (start, stop) {
        (Some(start), Some(stop)) => Ok(half_open(start, stop)),
        (Some(stop), None) | (None, Some(stop)) => Ok(half_open(Integer::Natural(0), stop)),
        (None, None) => Err(PyTypeError::new_err("expected a range: (stop) or (start, stop)")),
    }
}

/// The arguments `(start, stop)` that give `span`.
pub(crate) fn range_arguments(py: Python<'_>, span: Option<WideSpan>) -> PyResult<(u128, Bound<'_, PyAny>)> {
    match span {
        Some(span) => Ok((span.first, to_int(py, span.last)?.add(1)?)),
        None => Ok((0, to_int(py, 0)?)),
    }
}

/// The integers of `span`, as a range that may be empty.
pub(crate) fn bounds(span: Option<WideSpan>) -> RangeInclusive<u128> {
    span.map_or(RangeInclusive::new(1, 0), WideSpan::range)
}

/// A count, a sum or a function's value as an `int`.
pub(crate) fn total_to_int(py: Python<'_>, total: Total) -> PyResult<Bound<'_, PyAny>> {
    match total.to_i128() {
        Some(small) => {
            i64::try_from(small).map_or_else(|_| small.into_bound_py_any(py), |word| word.into_bound_py_any(py))
        }
        None => call(py.get_type::<PyInt>().as_any(), (total.to_string(),)),
    }
}

/// Most results fit a word, which converts several times faster.
#[inline]
pub(crate) fn to_int(py: Python<'_>, n: u128) -> PyResult<Bound<'_, PyAny>> {
    match u64::try_from(n) {
        Ok(word) => word.into_bound_py_any(py),
        Err(_) => n.into_bound_py_any(py),
    }
}
