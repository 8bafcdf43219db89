//! Running a call of the facade without the interpreter lock, while Ctrl-C and `progress` keep working.
//!
//! Python runs signal handlers only on its main thread, between two calls. So the work goes to another thread, and the
//! caller's wakes often. Ctrl-C does not wait for the work, which owns all that it uses and stops by itself.
//!
//! The work's thread never attaches to the interpreter, and a Python object that it dropped would stay alive until the
//! next call. So it sends the work back with the result, and a thread of Python's drops it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use primeroll::wide::WideSpan;
use primeroll::{Error, Progress, Sieve};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyTuple};

use crate::integer::Integer;
use crate::interpreter::{call, check_signals, import};
use crate::keywords::{Group, Keywords};
use crate::progress::Reporter;

/// How long the caller's thread sleeps between two looks at signals and progress.
const POLL: Duration = Duration::from_millis(50);

/// So many integers of `u64` take some milliseconds at most, which is not worth a thread.
const BRIEF_LEN: u128 = 1 << 20;

/// The arguments `threads` and `progress`.
pub(crate) struct Job {
    pub(crate) threads: Option<usize>,
    pub(crate) reporter: Option<Reporter>,
}

impl Group for Job {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let threads = match keywords.take_integer("threads")? {
            None => None,
            Some(Integer::Negative | Integer::Natural(0)) => return Err(to_exception(Error::ZeroThreads)),
            Some(threads) => Some(usize::try_from(threads.word("threads")?)?),
        };
        Ok(Self { threads, reporter: keywords.take("progress")?.map(Reporter::new).transpose()? })
    }
}

impl Job {
    /// Calls `work`, which is about the integers of `span`, with a sieve that has these options.
    pub(crate) fn run<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        span: Option<WideSpan>,
        work: impl Fn(Sieve) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let cancel = Arc::new(AtomicBool::new(false));
        let latest = Arc::new(Mutex::new(None));
        let mut sieve = Sieve::new().cancel_on(Arc::clone(&cancel));
        if let Some(threads) = self.threads {
            sieve = sieve.threads(threads);
        }
        if self.reporter.is_some() {
            let latest = Arc::clone(&latest);
            sieve = sieve.on_progress(move |progress| *lock(&latest) = Some(progress));
        }
        let mut report = || {
            let progress: Option<Progress> = lock(&latest).take();
            match (&mut self.reporter, progress) {
                (Some(reporter), Some(progress)) => reporter.report(py, progress.done.into(), progress.total.into()),
                _ => Ok(()),
            }
        };

        let work = move || work(sieve.clone());
        let outcome = if span.is_none_or(|span| span.len() <= BRIEF_LEN && span.to_narrow().is_some()) {
            Ok(py.detach(&work))
        } else {
            wait_for(py, work, &mut report)
        };
        cancel.store(true, Ordering::Relaxed);
        let result = outcome?.map_err(to_exception)?;
        report()?;
        Ok(result)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on a thread of its own, and calls `poll` until it ends. An exception ends the wait, but not the work.
fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    work: impl Fn() -> T + Send + Sync + 'static,
    mut poll: impl FnMut() -> PyResult<()>,
) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    let work = Arc::new(work);
    let threads_work = Arc::clone(&work);
    if std::thread::Builder::new().spawn(move || _ = sender.send((threads_work(), threads_work))).is_err() {
        return Ok(py.detach(|| work()));
    }
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(POLL)) {
            Ok((result, _work)) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("the sieve's thread failed")),
        }
        if let Err(exception) = check_signals(py).and_then(|()| poll()) {
            // If no thread can start, the next call frees the work's objects.
            _ = drop_on_arrival(py, receiver);
            return Err(exception);
        }
    }
}

/// Starts a thread of Python's that waits for the message, and drops it. Exit does not wait for that thread.
fn drop_on_arrival<T: Send + 'static>(py: Python<'_>, receiver: Receiver<T>) -> PyResult<()> {
    let receiver = Mutex::new(receiver);
    let wait = PyCFunction::new_closure(py, None, None, move |arguments, _| {
        drop(arguments.py().detach(|| lock(&receiver).recv()));
    })?;
    call(&import(py, "_thread", "start_new_thread")?, (wait, PyTuple::empty(py))).map(drop)
}

pub(crate) fn to_exception(error: Error) -> PyErr {
    match error {
        Error::Memory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
