//! The caller's side of `map_reduce`: it calls `f` and `merge`, and keeps their results.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::interpreter::{call, import, release};
use crate::json::Json;
use crate::listing::{Layout, Starts};
use crate::reduction::{Outcome, Question};
use crate::waiting::Host;

/// An object of the caller's, which may have a finalizer.
struct Owned<'py>(Option<Bound<'py, PyAny>>);

impl Drop for Owned<'_> {
    fn drop(&mut self) {
        if let Some(object) = self.0.take() {
            release(object);
        }
    }
}

pub(crate) struct Functions<'py> {
    /// `f`, and the form of its arrays. A merge of shards has none.
    map: Option<(Bound<'py, PyAny>, Layout)>,
    merge: Bound<'py, PyAny>,
    /// The results, by their keys.
    kept: Bound<'py, PyDict>,
    next_key: u64,
    /// The `HeldInterrupt`, while there is one.
    interrupt: Option<Bound<'py, PyAny>>,
}

impl<'py> Functions<'py> {
    pub(crate) fn new(map: Option<(Bound<'py, PyAny>, Layout)>, merge: Bound<'py, PyAny>) -> PyResult<Self> {
        if map.as_ref().is_some_and(|(f, _)| !f.is_callable()) {
            return Err(PyTypeError::new_err("f must be callable, such as len"));
        }
        if !merge.is_callable() {
            return Err(PyTypeError::new_err("merge must be callable, such as operator.add"));
        }
        Ok(Self { map, kept: PyDict::new(merge.py()), merge, next_key: 0, interrupt: None })
    }

    /// Runs `work` while Ctrl-C is raised only between calls. Within `merge` it could spoil the result that is to be saved.
    pub(crate) fn holding_interrupts<T>(&mut self, work: impl FnOnce(&mut Self) -> PyResult<T>) -> PyResult<T> {
        let interrupt = call(&import(self.merge.py(), "primeroll._signals", "HeldInterrupt")?, ())?;
        self.interrupt = Some(interrupt.clone());
        let result = work(self);
        self.interrupt = None;
        call(&interrupt.getattr("close")?, ())?;
        result
    }

    /// `f` of the matches at `starts`.
    pub(crate) fn map(&self, starts: Starts) -> PyResult<Bound<'py, PyAny>> {
        let (f, layout) = self.map.as_ref().expect("only a job that has an f finds primes");
        call(f, (layout.array(f.py(), starts)?,))
    }

    /// The object of `outcome`, which is then kept no longer.
    pub(crate) fn take(&self, outcome: Outcome) -> PyResult<Bound<'py, PyAny>> {
        match outcome {
            Outcome::Kept(key) => {
                self.kept.as_any().get_item(key).and_then(|object| self.kept.del_item(key).map(|()| object))
            }
            Outcome::Saved(json) => json.to_object(self.kept.py()),
        }
    }

    fn keep(&mut self, object: Bound<'py, PyAny>) -> PyResult<Outcome> {
        self.next_key += 1;
        self.kept.set_item(self.next_key, object)?;
        Ok(Outcome::Kept(self.next_key))
    }

    fn join(&self, lower: Outcome, upper: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let upper = Owned(Some(upper));
        let lower = Owned(Some(self.take(lower)?));
        call(&self.merge, (&lower.0, &upper.0))
    }
}

impl Host for Functions<'_> {
    type Question = Question;
    type Answer = Outcome;

    fn answer(&mut self, question: Question) -> PyResult<Outcome> {
        let result = match question {
            Question::Map(None, starts) => self.map(starts)?,
            Question::Map(Some(lower), starts) => self.join(lower, self.map(starts)?)?,
            Question::Merge(lower, upper) => self.join(lower, self.take(upper)?)?,
            Question::Save(key) => return Json::of(&self.kept.as_any().get_item(key)?).map(Outcome::Saved),
        };
        self.keep(result)
    }

    fn deliver_signals(&mut self) -> PyResult<()> {
        self.interrupt.as_ref().map_or(Ok(()), |interrupt| call(&interrupt.getattr("deliver")?, ()).map(drop))
    }
}

impl Drop for Functions<'_> {
    fn drop(&mut self) {
        let empty = PyDict::new(self.kept.py());
        release(std::mem::replace(&mut self.kept, empty).into_any());
    }
}
