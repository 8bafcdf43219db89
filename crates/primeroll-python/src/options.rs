//! The keywords that say how a call runs, and not what it computes.

use std::path::PathBuf;
use std::time::Duration;

use primeroll::wide::Certainty;
use primeroll::{Error, Shard, Sieve};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList, PyTuple};

use crate::errors::to_exception;
use crate::integer::Integer;
use crate::interpreter::{call, import, read_items};
use crate::keywords::{Group, Keywords};

/// As on the command line.
const DEFAULT_SAVE_INTERVAL: Duration = Duration::from_secs(30);

/// The arguments `threads`, `memory_limit` and `probable`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    threads: Option<usize>,
    memory_limit: Option<u64>,
    pub(crate) certainty: Certainty,
}

impl Group for Options {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let threads = match keywords.take_integer("threads")? {
            None => None,
            Some(Integer::Negative | Integer::Natural(0)) => return Err(to_exception(Error::ZeroThreads)),
            Some(threads) => Some(usize::try_from(threads.word("threads")?)?),
        };
        let memory_limit =
            keywords.take_integer("memory_limit")?.map(|bytes| bytes.word("memory_limit")).transpose()?;
        Ok(Self { threads, memory_limit, certainty: Certainty::take(keywords)? })
    }
}

impl Options {
    pub(crate) fn sieve(self) -> Sieve {
        let mut sieve = Sieve::new().certainty(self.certainty);
        if let Some(threads) = self.threads {
            sieve = sieve.threads(threads);
        }
        if let Some(bytes) = self.memory_limit {
            sieve = sieve.memory_limit(bytes);
        }
        sieve
    }

    /// Whether they ask for nothing that the facade's plain iterators lack.
    pub(crate) fn suit_an_iterator(self) -> bool {
        self.threads.unwrap_or(1) == 1 && self.memory_limit.is_none() && self.certainty == Certainty::Proved
    }

    /// Adds the keyword arguments that ask for them.
    pub(crate) fn add_keywords(self, keywords: &Bound<'_, PyDict>) -> PyResult<()> {
        keywords.set_item("threads", self.threads)?;
        keywords.set_item("memory_limit", self.memory_limit)?;
        keywords.set_item("probable", self.certainty == Certainty::Probable)
    }
}

/// The argument `probable`.
impl Group for Certainty {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        Ok(if keywords.take_flag("probable")? { Self::Probable } else { Self::Proved })
    }
}

/// The argument `shard`.
impl Group for Shard {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let Some(pair) = keywords.take("shard")? else { return Ok(Self::default()) };
        let no_pair = || PyTypeError::new_err("shard must be a pair (index, count), such as (0, 16)");
        if !pair.is_instance_of::<PyTuple>() && !pair.is_instance_of::<PyList>() {
            return Err(no_pair());
        }
        let numbers = read_items(&pair, |number| {
            let number = number.extract::<Integer>()?.unsigned("shard")?;
            u32::try_from(number).map_err(|_| PyValueError::new_err("there can be at most 2**32 - 1 shards"))
        })?;
        let [index, count] = numbers[..] else { return Err(no_pair()) };
        Self::new(index, count).map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

/// The arguments `state` and `save_every`.
pub(crate) struct State {
    pub(crate) directory: PathBuf,
    pub(crate) interval: Duration,
}

impl Group for Option<State> {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let interval = keywords.take("save_every")?.map(|seconds| to_duration(&seconds)).transpose()?;
        match keywords.take("state")? {
            Some(path) => {
                Ok(Some(State { directory: to_path(&path)?, interval: interval.unwrap_or(DEFAULT_SAVE_INTERVAL) }))
            }
            None if interval.is_some() => Err(PyValueError::new_err("save_every needs state, a directory to save in")),
            None => Ok(None),
        }
    }
}

fn to_duration(seconds: &Bound<'_, PyAny>) -> PyResult<Duration> {
    let seconds = call(seconds.py().get_type::<PyFloat>().as_any(), (seconds,))?.extract()?;
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| PyValueError::new_err("save_every must be a number of seconds, such as 30 or 0.5"))
}

/// A `str` or a path. It is made absolute, as the caller's code may change directory while the job runs.
pub(crate) fn to_path(path: &Bound<'_, PyAny>) -> PyResult<PathBuf> {
    let path: PathBuf = call(&import(path.py(), "os", "fsdecode")?, (path,))?.extract()?;
    if path.as_os_str().is_empty() {
        return Err(PyValueError::new_err("the directory of state needs a name. The current one is \".\""));
    }
    Ok(std::path::absolute(path)?)
}
