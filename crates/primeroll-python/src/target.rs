//! New NumPy arrays, for the facade to fill in place. NumPy is imported when the first is made.

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use primeroll::system;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::dtype::Dtype;
use crate::errors::to_exception;
use crate::interpreter::{call, import};

/// `len` as a length, unless memory cannot hold so many elements of so many `bytes`.
pub(crate) fn check_fits(len: u128, bytes: u128) -> PyResult<usize> {
    let bytes = isize::try_from(len.saturating_mul(bytes))
        .map_err(|_| PyMemoryError::new_err(format!("no array holds {len} numbers")))?;
    system::check_free_memory(bytes as u64).map_err(to_exception)?;
    Ok(len as usize)
}

/// An array whose pages are not touched yet. A `T` must be a `dtype`.
pub(crate) fn zeros<T: Element>(py: Python<'_>, len: u128, dtype: Dtype) -> PyResult<Bound<'_, PyArrayDyn<T>>> {
    let len = check_fits(len, dtype.bytes())?;
    Ok(call(&import(py, "numpy", "zeros")?, (len, dtype.name()))?.cast_into()?)
}

/// An array that owns `elements`.
pub(crate) fn array_of<T: Element>(py: Python<'_>, elements: Vec<T>) -> PyResult<Bound<'_, PyArray1<T>>> {
    // The crate `numpy` would import it, but not in a way that is safe at exit.
    import(py, "numpy", "ndarray")?;
    Ok(PyArray1::from_vec(py, elements))
}

/// The elements of a new, contiguous array, for a thread that may outlive the call.
pub(crate) struct Target<T> {
    start: usize,
    len: usize,
    _array: Py<PyArrayDyn<T>>,
}

impl<T: Element> Target<T> {
    pub(crate) fn new(array: &Bound<'_, PyArrayDyn<T>>) -> Self {
        assert!(array.is_c_contiguous() && array.data().is_aligned(), "NumPy makes a new array so");
        Self { start: array.data().expose_provenance(), len: array.len(), _array: array.clone().unbind() }
    }

    /// # Safety
    /// Nothing else may use the array while the result lives.
    #[expect(clippy::mut_from_ref, reason = "the contract makes it the only reference")]
    pub(crate) unsafe fn elements(&self) -> &mut [T] {
        // SAFETY: there are `len` aligned and contiguous elements, and NumPy gives even an empty array an address.
        unsafe { std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(self.start), self.len) }
    }
}
