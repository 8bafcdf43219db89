//! The only ways in which this crate runs Python code.
//!
//! Before Python 3.14, a daemon thread that wants the interpreter lock during exit is ended by `pthread_exit`. With
//! glibc that unwinds its stack, and the process aborts when the unwinding reaches PyO3's handler of panics. So each
//! call that can run Python code, or release the lock, parks the thread for good instead, as Python 3.14 does. PyO3
//! does that itself at the end of `detach`. `clippy.toml` forbids its other ways to call.

use std::ffi::c_int;
use std::hint::black_box;
use std::mem::{ManuallyDrop, forget, transmute};

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString, PyTuple};
use pyo3::{BoundObject, PyTraverseError, PyVisit};

/// Dropped only by an unwinding, which goes no further.
struct ParkOnUnwind;

impl Drop for ParkOnUnwind {
    fn drop(&mut self) {
        loop {
            std::thread::park();
        }
    }
}

/// Calls a function of Python's C API, and parks the thread if it unwinds.
///
/// PyO3 declares that these functions never unwind. `black_box` hides which one this is, so that the compiler keeps the
/// guard. It needs an `unsafe` block, which answers for the call. The cast is sound: "C-unwind" may call "C".
macro_rules! call_or_park {
    ($function:path, fn($($parameter:ty),*) -> $result:ty $(, $argument:expr)*) => {{
        type Declared = unsafe extern "C" fn($($parameter),*) -> $result;
        type Unwinding = unsafe extern "C-unwind" fn($($parameter),*) -> $result;
        let function = black_box(transmute::<Declared, Unwinding>($function));
        let guard = ParkOnUnwind;
        let result = function($($argument),*);
        forget(guard);
        result
    }};
}

type Object = *mut PyObject;

/// `callable(*arguments)`.
pub(crate) fn call<'py, A>(callable: &Bound<'py, PyAny>, arguments: A) -> PyResult<Bound<'py, PyAny>>
where
    A: IntoPyObject<'py, Target = PyTuple>,
{
    let py = callable.py();
    let tuple = arguments.into_pyobject(py).map_err(Into::into)?.into_bound();
    let (callable, arguments) = (callable.as_ptr(), tuple.as_ptr());
    // SAFETY: the thread is attached, and both objects live. The result is a new reference, or null with an error.
    unsafe {
        let result = call_or_park!(ffi::PyObject_CallObject, fn(Object, Object) -> Object, callable, arguments);
        Bound::from_owned_ptr_or_err(py, result)
    }
}

/// `tuple(iterable)`, with `read` of each item.
pub(crate) fn read_items<'py, T>(
    iterable: &Bound<'py, PyAny>,
    read: impl FnMut(Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let tuple = call(iterable.py().get_type::<PyTuple>().as_any(), (iterable,))?;
    let items = tuple.cast::<PyTuple>()?.iter().map(read).collect();
    release(tuple);
    items
}

/// `from module import name`.
pub(crate) fn import<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Bound<'py, PyAny>> {
    let string = PyString::new(py, module);
    let module = string.as_ptr();
    // SAFETY: the thread is attached, and the string lives. The result is a new reference, or null with an error.
    unsafe { Bound::from_owned_ptr_or_err(py, call_or_park!(ffi::PyImport_Import, fn(Object) -> Object, module)) }?
        .getattr(name)
}

/// `operator.index(object)`, which is an `int` and of no subclass.
pub(crate) fn index<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyInt>> {
    let (py, object) = (object.py(), object.as_ptr());
    // SAFETY: the thread is attached, and the object lives. The result is a new reference, or null with an error.
    let int =
        unsafe { Bound::from_owned_ptr_or_err(py, call_or_park!(ffi::PyNumber_Index, fn(Object) -> Object, object)) }?;
    Ok(int.cast_into()?)
}

/// Runs the handlers of signals that have come. From Python 3.12 it may also collect garbage.
pub(crate) fn check_signals(py: Python<'_>) -> PyResult<()> {
    // SAFETY: the thread is attached.
    let status = unsafe { call_or_park!(ffi::PyErr_CheckSignals, fn() -> c_int) };
    if status == 0 { Ok(()) } else { Err(PyErr::fetch(py)) }
}

/// Drops what may be the last reference to an object with a finalizer.
pub(crate) fn release(object: Bound<'_, PyAny>) {
    let object = object.into_ptr();
    // SAFETY: the thread is attached, and the reference is ours to give up.
    unsafe { call_or_park!(ffi::Py_DecRef, fn(Object) -> (), object) }
}

/// A function of the caller's that is kept. A class that holds one must visit it in `__traverse__`.
///
/// It never changes, so every cycle through it has another link that the collector can clear.
pub(crate) struct Callback(ManuallyDrop<Py<PyAny>>);

impl Callback {
    pub(crate) fn new(callable: Bound<'_, PyAny>) -> Self {
        Self(ManuallyDrop::new(callable.unbind()))
    }

    pub(crate) fn bind<'py>(&self, py: Python<'py>) -> &Bound<'py, PyAny> {
        self.0.bind(py)
    }

    pub(crate) fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&*self.0)
    }
}

impl Drop for Callback {
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let callable = unsafe { ManuallyDrop::take(&mut self.0) };
        Python::attach(|py| release(callable.into_bound(py)));
    }
}
