//! The facade's errors as exceptions.

use primeroll::{Error, StateError};
use pyo3::PyErr;
use pyo3::exceptions::{
    PyBlockingIOError, PyFileNotFoundError, PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyValueError,
};

pub(crate) fn to_exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Memory { .. } => PyMemoryError::new_err(message),
        Error::Overflow { n, value, .. } => does_not_fit(format_args!("the value at {n}, which is {value},")),
        Error::Mismatch { .. } | Error::Implausible { .. } => PyRuntimeError::new_err(message),
        // Given a number, `OSError` picks its own subclass.
        Error::State(StateError::Io { source, .. }) => match source.raw_os_error() {
            Some(number) if cfg!(unix) => PyOSError::new_err((number, message)),
            _ => std::io::Error::new(source.kind(), message).into(),
        },
        Error::State(StateError::Busy { .. }) => PyBlockingIOError::new_err(message),
        Error::State(StateError::Empty { .. }) => PyFileNotFoundError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// The exception for a `number` that an array's type cannot hold.
pub(crate) fn does_not_fit(number: impl std::fmt::Display) -> PyErr {
    PyOverflowError::new_err(format!("{number} does not fit the array's type. Give a wider dtype=, or dtype=object"))
}
