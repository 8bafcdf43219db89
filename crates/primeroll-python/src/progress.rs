//! The argument `progress`.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::interpreter::{Callback, call, import, release};

/// The caller's `progress`.
pub(crate) struct Reporter {
    callback: Callback,
    /// Whether it takes `(done, total)`, and not the increase alone.
    takes_total: bool,
    reported: u128,
}

impl Reporter {
    pub(crate) fn new(callable: Bound<'_, PyAny>) -> PyResult<Self> {
        if !callable.is_callable() {
            return Err(PyTypeError::new_err("progress must be callable, such as the update method of a tqdm bar"));
        }
        let takes_two = import(callable.py(), "primeroll._callables", "takes_two_arguments")?;
        let takes_total = call(&takes_two, (&callable,))?.extract()?;
        Ok(Self { callback: Callback::new(callable), takes_total, reported: 0 })
    }

    pub(crate) fn report(&mut self, py: Python<'_>, done: u128, total: u128) -> PyResult<()> {
        let increase = done.saturating_sub(self.reported);
        self.reported += increase;
        let callable = self.callback.bind(py);
        let result =
            if self.takes_total { call(callable, (self.reported, total)) } else { call(callable, (increase,)) };
        result.map(release)
    }

    pub(crate) fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.callback.traverse(visit)
    }
}
