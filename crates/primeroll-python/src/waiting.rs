//! Running work without the interpreter lock, while Ctrl-C and the caller's functions keep working.
//!
//! Python runs signal handlers only on its main thread, between two calls. So the work goes to another thread, and the
//! caller's wakes often. The work owns all that it uses, and stops by itself. So an exception waits for it only if it
//! has state to save.
//!
//! The work's threads never attach to the interpreter. What they need of Python, they ask of the caller's thread. A
//! Python object that they dropped would stay alive until the next call. So the work is sent back with its result, and
//! a thread of Python's drops it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use primeroll::Error;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyTuple};

use crate::errors::to_exception;
use crate::interpreter::{call, check_signals, import, release};

/// How long the caller's thread sleeps between two looks at signals and progress.
const POLL: Duration = Duration::from_millis(50);

/// What the caller's thread does for the work.
pub(crate) trait Host {
    type Question: Send + 'static;
    type Answer: Send + 'static;

    fn answer(&mut self, question: Self::Question) -> PyResult<Self::Answer>;

    /// Runs the handlers of any signals that it has held back.
    fn deliver_signals(&mut self) -> PyResult<()> {
        Ok(())
    }
}

/// Puts a question to the [`Host`], and waits. There is no answer if that raised an exception, or has stopped waiting.
pub(crate) type Caller<Q, A> = Arc<dyn Fn(Q) -> Option<A> + Send + Sync>;

enum Message<T, Q, A> {
    Question(Q, Sender<A>),
    Done { result: Result<T, Error>, _work: Box<dyn Send> },
}

/// How to end the work early.
pub(crate) struct Wait {
    pub(crate) cancel: Arc<AtomicBool>,
    /// Whether it saves its state when it is cancelled.
    pub(crate) is_saved: bool,
}

/// Work that has been started.
pub(crate) struct Thread<T, Q, A> {
    wait: Wait,
    receiver: Receiver<Message<T, Q, A>>,
}

impl Wait {
    pub(crate) fn start<T: Send + 'static, Q: Send + 'static, A: Send + 'static>(
        self,
        work: impl Fn(Caller<Q, A>) -> Result<T, Error> + Send + 'static,
    ) -> std::io::Result<Thread<T, Q, A>> {
        let (sender, receiver) = channel();
        let questions = sender.clone();
        let caller = Arc::new(move |question| {
            let (reply, answer) = channel();
            questions.send(Message::Question(question, reply)).ok()?;
            answer.recv().ok()
        });
        let run = move || _ = sender.send(Message::Done { result: work(caller), _work: Box::new(work) });
        std::thread::Builder::new().spawn(run)?;
        Ok(Thread { wait: self, receiver })
    }
}

impl<T: Send + 'static, Q: Send + 'static, A: Send + 'static> Thread<T, Q, A> {
    /// Answers the work's questions and calls `report`, until it ends.
    ///
    /// The first exception cancels it, and is raised once any state is saved. Another signal ends even that wait.
    pub(crate) fn finish(
        mut self,
        py: Python<'_>,
        host: &mut impl Host<Question = Q, Answer = A>,
        report: &mut dyn FnMut() -> PyResult<()>,
    ) -> PyResult<T> {
        let mut first: Option<PyErr> = None;
        let mut reported = Instant::now();
        let exception = loop {
            let receiver = &mut self.receiver;
            let mut outcome = match py.detach(move || receiver.recv_timeout(POLL)) {
                Ok(Message::Done { result, .. }) => return conclude(py, result, first),
                Ok(Message::Question(question, reply)) => host.answer(question).map(|answer| _ = reply.send(answer)),
                Err(RecvTimeoutError::Timeout) => Ok(()),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the sieve's thread failed"));
                }
            };
            let signals = check_signals(py).and_then(|()| host.deliver_signals());
            if first.is_some() {
                outcome.unwrap_or_else(|later| release(later.into_value(py).into_bound(py).into_any()));
                match signals {
                    Ok(()) => continue,
                    Err(exception) => break exception,
                }
            }
            outcome = outcome.and(signals);
            if outcome.is_ok() && reported.elapsed() >= POLL {
                (reported, outcome) = (Instant::now(), report());
            }
            if let Err(exception) = outcome {
                self.wait.cancel.store(true, Ordering::Relaxed);
                if !self.wait.is_saved {
                    break exception;
                }
                first = Some(exception);
            }
        };
        // If no thread can start, the next call frees the work's objects.
        _ = drop_on_arrival(py, self.receiver);
        Err(exception)
    }
}

/// The `exception` that cancelled the work goes before its `result`, unless that says that the state was not saved.
fn conclude<T>(py: Python<'_>, result: Result<T, Error>, exception: Option<PyErr>) -> PyResult<T> {
    match (result, exception) {
        (Err(error @ Error::State(_)), cause @ Some(_)) => {
            let unsaved = to_exception(error);
            unsaved.set_cause(py, cause);
            Err(unsaved)
        }
        (_, Some(exception)) => Err(exception),
        (result, None) => result.map_err(to_exception),
    }
}

/// Starts a thread of Python's that drops each message as it comes. Exit does not wait for that thread.
fn drop_on_arrival<T: Send + 'static>(py: Python<'_>, receiver: Receiver<T>) -> PyResult<()> {
    let receiver = Mutex::new(receiver);
    let wait =
        PyCFunction::new_closure(
            py,
            None,
            None,
            move |arguments, _| {
                while arguments.py().detach(|| lock(&receiver).recv()).is_ok() {}
            },
        )?;
    call(&import(py, "_thread", "start_new_thread")?, (wait, PyTuple::empty(py))).map(drop)
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
