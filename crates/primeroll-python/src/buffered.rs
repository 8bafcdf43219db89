//! The iterator's `__next__`, as a bare slot for the primes that are ready.
//!
//! PyO3's entry into a method takes as long as all the rest of a `for` loop's turn. So `iter_primes` returns a subclass
//! whose slot hands out the ready words itself, and enters the method only to get more.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;
use pyo3::{PyTraverseError, PyTypeInfo, PyVisit, ffi};

use crate::call::Call;
use crate::interpreter::call;
use crate::matches::Matches;

const CAPACITY: usize = 512;

/// The matches, and the first few of them as words.
///
/// The interpreter lock orders every use, so the module declares that it needs the lock. The atomics only let a
/// shared reference write.
#[pyclass(module = "primeroll", frozen, subclass)]
pub(crate) struct BufferedMatches {
    rest: Py<Matches>,
    words: Box<[AtomicU64; CAPACITY]>,
    next: AtomicUsize,
    len: AtomicUsize,
}

impl BufferedMatches {
    fn peek(&self) -> Option<u64> {
        let next = self.next.load(Relaxed);
        if next < self.len.load(Relaxed) { Some(self.words.get(next)?.load(Relaxed)) } else { None }
    }

    fn take(&self) -> Option<u64> {
        let word = self.peek()?;
        self.next.store(self.next.load(Relaxed) + 1, Relaxed);
        Some(word)
    }
}

#[pymethods]
impl BufferedMatches {
    #[new]
    fn new(rest: Py<Matches>) -> Self {
        Self { rest, words: Box::new([const { AtomicU64::new(0) }; _]), next: 0.into(), len: 0.into() }
    }

    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        if let Some(word) = self.take() {
            return Ok(Some(word.into_pyobject(py)?.into_any()));
        }
        let mut rest = self.rest.try_borrow_mut(py)?;
        let item = rest.next(py)?;
        let mut len = 0;
        for (slot, word) in self.words.iter().zip(rest.ready_words()) {
            slot.store(word, Relaxed);
            len += 1;
        }
        rest.skip_ready(len);
        self.next.store(0, Relaxed);
        self.len.store(len, Relaxed);
        Ok(item)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.rest)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        self.rest.try_borrow(py)?.call_from(py, self.peek().map(u128::from))
    }
}

/// The iterator over `matches`.
pub(crate) fn prime_iterator(py: Python<'_>, matches: Matches) -> PyResult<Bound<'_, PyAny>> {
    static SUBCLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    call(SUBCLASS.get_or_try_init(py, || make_subclass(py))?.bind(py), (matches,))
}

/// It inherits the flag and the slots of the garbage collector, as it sets none of them.
fn make_subclass(py: Python<'_>) -> PyResult<Py<PyType>> {
    let slot = |slot: c_int, pfunc: *mut c_void| ffi::PyType_Slot { slot, pfunc };
    let mut slots = [slot(ffi::Py_tp_iternext, next as ffi::iternextfunc as *mut c_void), slot(0, null_mut())];
    let mut spec = ffi::PyType_Spec {
        name: c"primeroll.PrimeIterator".as_ptr(),
        basicsize: 0,
        itemsize: 0,
        flags: ffi::Py_TPFLAGS_DEFAULT as _,
        slots: slots.as_mut_ptr(),
    };
    let base = BufferedMatches::type_object(py);
    // SAFETY: the thread is attached. The name is static, the slots end with a zero one and are copied, and sizes of 0
    // are inherited. From Python 3.10 the bases may be one class. The result is a new reference, or null with an error.
    let subclass =
        unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyType_FromSpecWithBases(&mut spec, base.as_ptr())) }?;
    Ok(subclass.cast_into::<PyType>()?.unbind())
}

/// # Safety
/// Only the interpreter may call it, as the `tp_iternext` of a subclass of [`BufferedMatches`].
unsafe extern "C" fn next(object: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: the interpreter calls a slot on an attached thread, with a live instance of the slot's class.
    let (py, this) = unsafe {
        let py = Python::assume_attached();
        (py, Borrowed::from_ptr(py, object).cast_unchecked::<BufferedMatches>())
    };
    if let Some(word) = this.get().take() {
        // SAFETY: the thread is attached. The signed form has a shortcut for small numbers.
        return unsafe {
            match i64::try_from(word) {
                Ok(signed) => ffi::PyLong_FromLongLong(signed),
                Err(_) => ffi::PyLong_FromUnsignedLongLong(word),
            }
        };
    }
    // SAFETY: the base defines `__next__`, so this slot of it holds such a function, and the object is an instance.
    unsafe {
        let slot = ffi::PyType_GetSlot(BufferedMatches::type_object_raw(py), ffi::Py_tp_iternext);
        std::mem::transmute::<*mut c_void, ffi::iternextfunc>(slot)(object)
    }
}
