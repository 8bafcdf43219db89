//! The result of a whole job, from the state that its shards saved.

use std::path::PathBuf;

use primeroll::{Error, StateError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::host::Functions;
use crate::job::Job;
use crate::options::{Options, to_path};
use crate::reduction::{MapReduce, NoPrimes, Outcome};
use crate::results::to_result;

/// The result of the whole job whose shards saved their state in `directory`, as one call would have given it.
///
/// The job may be the command's. One of `map_reduce` needs its `merge`.
///
/// >>> import tempfile
/// >>> with tempfile.TemporaryDirectory() as run:
/// ...     [primeroll.count(100, state=run, shard=(index, 2)) for index in range(2)], primeroll.merge(run)
/// ([15, 10], 25)
#[pyfunction(signature = (directory, merge=None))]
pub(crate) fn merge<'py>(
    directory: &Bound<'py, PyAny>,
    merge: Option<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, directory) = (directory.py(), to_path(directory)?);
    match (py.detach(|| primeroll::merge(&directory)), merge) {
        (Ok(report), None) => to_result(py, &report),
        (Ok(_), Some(_)) => Err(PyValueError::new_err("this job is not one of map_reduce, so give only its directory")),
        (Err(Error::State(StateError::OwnReduction { name, .. })), Some(merge)) => merge_own(directory, name, merge),
        (Err(Error::State(StateError::OwnReduction { name, .. })), None) => Err(PyValueError::new_err(format!(
            "this is the job {name:?} of map_reduce, so give its function too: merge(directory, merge)"
        ))),
        (Err(error), _) => Err(to_exception(error)),
    }
}

fn merge_own(directory: PathBuf, name: String, merge: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyAny>> {
    let (py, mut functions) = (merge.py(), Functions::new(None, merge)?);
    let outcome = Job::new(Options::default()).run_with_host(py, &mut functions, move |_, caller| {
        if let Some(outcome) = primeroll::merge_with(&directory, &MapReduce::<u128>::new(&name, caller))?.outcome {
            return Ok(Some(outcome));
        }
        let no_primes = NoPrimes { name: name.clone(), result: None };
        match primeroll::merge_with(NoPrimes::directory(&directory), &no_primes) {
            Err(Error::State(StateError::Empty { .. } | StateError::Incomplete { .. })) => Ok(None),
            Err(Error::State(StateError::Io { source, .. })) if source.kind() == std::io::ErrorKind::NotFound => {
                Ok(None)
            }
            result => Ok(result?.map(Outcome::Saved)),
        }
    })?;
    functions.take(outcome.ok_or_else(|| {
        PyValueError::new_err(
            "the job has no primes, and not every shard has saved f of an empty array. Run them again",
        )
    })?)
}
