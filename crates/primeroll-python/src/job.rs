//! Running a call of the facade without the interpreter lock, while Ctrl-C and `progress` keep working.
//!
//! Python runs signal handlers only on its main thread, between two calls. So the work goes to another thread, and the
//! caller's wakes often. Ctrl-C does not wait for the work, which owns all that it uses and stops by itself.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use primeroll::wide::WideSpan;
use primeroll::{Error, Progress, Sieve};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::integer::Integer;

/// How long the caller's thread sleeps between two looks at signals and progress.
const POLL: Duration = Duration::from_millis(50);

/// So many integers of `u64` take some milliseconds at most, which is not worth a thread.
const BRIEF_LEN: u128 = 1 << 20;

/// The arguments `threads` and `progress`.
pub(crate) struct Job {
    pub(crate) threads: Option<usize>,
    pub(crate) reporter: Option<Reporter>,
}

impl Job {
    pub(crate) fn new(threads: Option<Integer>, progress: Option<Bound<'_, PyAny>>) -> PyResult<Self> {
        let threads = match threads {
            None => None,
            Some(Integer::Negative | Integer::Natural(0)) => return Err(to_exception(Error::ZeroThreads)),
            Some(threads) => Some(usize::try_from(threads.word("threads")?)?),
        };
        Ok(Self { threads, reporter: progress.map(Reporter::new).transpose()? })
    }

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
            sieve = sieve.on_progress(move |progress| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
            });
        }
        let mut report = || {
            let progress: Option<Progress> = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
            match (&mut self.reporter, progress) {
                (Some(reporter), Some(progress)) => reporter.report(py, progress.done.into(), progress.total.into()),
                _ => Ok(()),
            }
        };

        let work = move || work(sieve.clone());
        let outcome = if span.is_none_or(|span| span.len() <= BRIEF_LEN && span.to_narrow().is_some()) {
            Ok(py.detach(work))
        } else {
            wait_for(py, work, &mut report)
        };
        cancel.store(true, Ordering::Relaxed);
        let result = outcome?.map_err(to_exception)?;
        report()?;
        Ok(result)
    }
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
    if std::thread::Builder::new().spawn(move || _ = sender.send(threads_work())).is_err() {
        return Ok(py.detach(|| work()));
    }
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(POLL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals()?;
                poll()?;
            }
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("the sieve's thread failed")),
        }
    }
}

pub(crate) fn to_exception(error: Error) -> PyErr {
    match error {
        Error::Memory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// The caller's `progress`.
pub(crate) struct Reporter {
    callable: Py<PyAny>,
    /// Whether it takes `(done, total)`, and not the increase alone.
    takes_total: bool,
    reported: u128,
}

impl Reporter {
    fn new(callable: Bound<'_, PyAny>) -> PyResult<Self> {
        if !callable.is_callable() {
            return Err(PyTypeError::new_err("progress must be callable, such as the update method of a tqdm bar"));
        }
        // Some built-in functions have no signature to ask.
        let signature = callable.py().import("inspect")?.call_method1("signature", (&callable,));
        let takes_total = signature.is_ok_and(|signature| signature.call_method1("bind", (0, 0)).is_ok());
        Ok(Self { callable: callable.unbind(), takes_total, reported: 0 })
    }

    pub(crate) fn report(&mut self, py: Python<'_>, done: u128, total: u128) -> PyResult<()> {
        let increase = done.saturating_sub(self.reported);
        self.reported += increase;
        if self.takes_total {
            self.callable.call1(py, (self.reported, total))?;
        } else {
            self.callable.call1(py, (increase,))?;
        }
        Ok(())
    }
}
