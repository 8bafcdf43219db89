//! A call of the facade with the caller's options, whose progress and notes reach the caller's thread.

use std::convert::Infallible;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use primeroll::wide::WideSpan;
use primeroll::{Error, Progress, Shard, Sieve};
use pyo3::exceptions::PyRuntimeWarning;
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::interpreter::{call, import};
use crate::keywords::{Group, Keywords};
use crate::options::{Options, State};
use crate::progress::Reporter;
use crate::waiting::{Caller, Host, Wait, lock};

/// So many integers of `u64` take some milliseconds at most, which is not worth a thread.
const BRIEF_LEN: u128 = 1 << 20;

/// The arguments that every long call takes: `progress` and the [`Options`].
pub(crate) struct Job {
    pub(crate) options: Options,
    pub(crate) reporter: Option<Reporter>,
    /// Where its state is saved.
    pub(crate) directory: Option<PathBuf>,
    sieve: Sieve,
}

/// A [`Job`] with the argument `check`.
pub(crate) struct CheckedJob(pub(crate) Job);

/// A [`Job`] with the arguments `check`, `shard`, `state` and `save_every`.
pub(crate) struct LongJob(pub(crate) Job);

impl Group for Job {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let job = Self::new(Options::take(keywords)?);
        Ok(Self { reporter: keywords.take("progress")?.map(Reporter::new).transpose()?, ..job })
    }
}

impl Group for CheckedJob {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let mut job = Job::take(keywords)?;
        job.sieve = job.sieve.check(keywords.take_flag("check")?);
        Ok(Self(job))
    }
}

impl Group for LongJob {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let (CheckedJob(mut job), shard, state): (CheckedJob, Shard, Option<State>) = Group::take(keywords)?;
        job.sieve = job.sieve.shard(shard);
        if let Some(State { directory, interval }) = state {
            job.sieve = job.sieve.state(&directory, interval);
            job.directory = Some(directory);
        }
        Ok(Self(job))
    }
}

impl Job {
    /// One that reports no progress.
    pub(crate) fn new(options: Options) -> Self {
        Self { options, reporter: None, directory: None, sieve: options.sieve() }
    }

    /// Calls `work`, which is about the integers of `span`, with a sieve that has these options.
    pub(crate) fn run<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        span: Option<WideSpan>,
        work: impl Fn(Sieve) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let is_brief = span.is_none_or(|span| span.len() <= BRIEF_LEN && span.to_narrow().is_some());
        self.run_unless_brief(py, is_brief, work)
    }

    /// Calls `work` with a sieve that has these options. Unless it `is_brief`, it gets a thread, so that Ctrl-C works.
    pub(crate) fn run_unless_brief<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        is_brief: bool,
        work: impl Fn(Sieve) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let (sieve, wait, news) = self.prepare();
        let work = Arc::new(move || work(sieve.clone()));
        let threads_work = Arc::clone(&work);
        let thread = if is_brief { None } else { wait.start(move |_| threads_work()).ok() };
        let result = match thread {
            Some(thread) => thread.finish(py, &mut NoQuestions, &mut || self.tell(py, &news))?,
            None => py.detach(|| work()).map_err(to_exception)?,
        };
        self.tell(py, &news)?;
        Ok(result)
    }

    /// Calls `work` on a thread of its own, with a sieve that has these options. `host` answers its questions on this one.
    pub(crate) fn run_with_host<T: Send + 'static, H: Host>(
        &mut self,
        py: Python<'_>,
        host: &mut H,
        work: impl Fn(Sieve, Caller<H::Question, H::Answer>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (sieve, wait, news) = self.prepare();
        let thread = wait.start(move |caller| work(sieve.clone(), caller))?;
        let result = thread.finish(py, host, &mut || self.tell(py, &news))?;
        self.tell(py, &news)?;
        Ok(result)
    }

    fn prepare(&self) -> (Sieve, Wait, Arc<Mutex<News>>) {
        let (cancel, news) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(News::default())));
        let notes = Arc::clone(&news);
        let mut sieve = self
            .sieve
            .clone()
            .cancel_on(Arc::clone(&cancel))
            .on_note(move |note| lock(&notes).note = Some(note.into()));
        if self.reporter.is_some() {
            let news = Arc::clone(&news);
            sieve = sieve.on_progress(move |progress| lock(&news).progress = Some(progress));
        }
        (sieve, Wait { cancel, is_saved: self.directory.is_some() }, news)
    }

    fn tell(&mut self, py: Python<'_>, news: &Mutex<News>) -> PyResult<()> {
        let News { progress, note } = std::mem::take(&mut *lock(news));
        if let Some(note) = note {
            call(&import(py, "warnings", "warn")?, (note, py.get_type::<PyRuntimeWarning>()))?;
        }
        match (&mut self.reporter, progress) {
            (Some(reporter), Some(progress)) => reporter.report(py, progress.done.into(), progress.total.into()),
            _ => Ok(()),
        }
    }
}

/// What the work has said, and the caller has not heard yet.
#[derive(Default)]
struct News {
    progress: Option<Progress>,
    note: Option<String>,
}

/// The host of work that needs nothing of Python.
struct NoQuestions;

impl Host for NoQuestions {
    type Question = Infallible;
    type Answer = ();

    fn answer(&mut self, question: Infallible) -> PyResult<()> {
        match question {}
    }
}
