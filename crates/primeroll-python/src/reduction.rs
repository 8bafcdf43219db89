//! The reductions behind `map_reduce`. They run on the job's threads, and hold no object of Python's.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use primeroll::input::Primes;
use primeroll::{Reduction, ReductionError};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::json::Json;
use crate::listing::{Start, Starts};
use crate::waiting::Caller;

/// How many primes are gathered for one call of `f`. Fewer cost more changes of thread, and more fall out of the cache.
const CHUNK_LEN: usize = 1 << 18;

/// No user sees this, as the exception itself is raised.
const UNANSWERED: &str = "the caller has raised an exception";

/// A result of `f` or `merge`.
pub(crate) enum Outcome {
    /// The key of an object that the caller's thread keeps.
    Kept(u64),
    Saved(Json),
}

/// What the caller's thread is asked to do.
pub(crate) enum Question {
    /// Call `f`, and merge its result onto the one before, if there is one.
    Map(Option<Outcome>, Starts),
    Merge(Outcome, Outcome),
    /// Convert the object that has this key, and still keep it.
    Save(u64),
}

type Asker = Caller<Question, Outcome>;

/// The result for some consecutive integers.
pub(crate) struct Part<N> {
    /// That for its first primes, unless `f` has had none yet.
    pub(crate) outcome: Option<Outcome>,
    /// The primes after those. There are none once it has been merged, and only a merged part is saved or returned.
    pending: Vec<N>,
    /// `None` for a part that is as it was loaded.
    caller: Option<Asker>,
}

/// The caller's `f` and `merge`.
pub(crate) struct MapReduce<N> {
    name: String,
    caller: Asker,
    integer: PhantomData<N>,
}

impl<N: Start> MapReduce<N> {
    pub(crate) fn new(name: &str, caller: Asker) -> Self {
        Self { name: name.into(), caller, integer: PhantomData }
    }

    fn flush(&self, part: &mut Part<N>) -> Result<(), ReductionError> {
        if !part.pending.is_empty() {
            let question = Question::Map(part.outcome.take(), N::wrap(std::mem::take(&mut part.pending)));
            part.outcome = Some((self.caller)(question).ok_or(UNANSWERED)?);
        }
        Ok(())
    }
}

impl<N: Start> Reduction for MapReduce<N> {
    type Input = Primes<N>;
    type Value = Part<N>;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn empty(&self) -> Part<N> {
        Part { outcome: None, pending: Vec::new(), caller: None }
    }

    fn add(&self, part: &mut Part<N>, primes: &[N]) -> Result<(), ReductionError> {
        if part.pending.len() + primes.len() > CHUNK_LEN {
            self.flush(part)?;
            part.pending.reserve(CHUNK_LEN);
        }
        part.pending.extend_from_slice(primes);
        Ok(())
    }

    fn merge(&self, lower: &mut Part<N>, mut upper: Part<N>) -> Result<(), ReductionError> {
        self.flush(lower)?;
        self.flush(&mut upper)?;
        lower.outcome = match (lower.outcome.take(), upper.outcome) {
            (Some(lower), Some(upper)) => Some((self.caller)(Question::Merge(lower, upper)).ok_or(UNANSWERED)?),
            (lower, upper) => lower.or(upper),
        };
        lower.caller = Some(Asker::clone(&self.caller));
        Ok(())
    }
}

impl<N> Serialize for Part<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        assert!(self.pending.is_empty(), "a part is merged before it is saved");
        match &self.outcome {
            None => serializer.serialize_none(),
            Some(Outcome::Saved(json)) => serializer.serialize_some(json),
            Some(Outcome::Kept(key)) => match self.caller.as_ref().and_then(|ask| ask(Question::Save(*key))) {
                Some(Outcome::Saved(json)) => serializer.serialize_some(&json),
                _ => Err(S::Error::custom(UNANSWERED)),
            },
        }
    }
}

impl<'de, N> Deserialize<'de> for Part<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let outcome = Option::deserialize(deserializer)?.map(Outcome::Saved);
        Ok(Self { outcome, pending: Vec::new(), caller: None })
    }
}

/// Saves what `f` gives for an empty array, as a job over no integers. The merge of shards has no `f` to ask.
///
/// A shard runs it once it has ended with no prime. So if no shard has a prime, this job is complete too.
pub(crate) struct NoPrimes {
    pub(crate) name: String,
    pub(crate) result: Option<Json>,
}

impl NoPrimes {
    /// Its directory, within the `state` of the job itself.
    pub(crate) fn directory(state: &Path) -> PathBuf {
        state.join("no-primes")
    }
}

impl Reduction for NoPrimes {
    type Input = Primes;
    type Value = Option<Json>;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn empty(&self) -> Option<Json> {
        self.result.clone()
    }

    fn add(&self, _: &mut Option<Json>, _: &[u64]) -> Result<(), ReductionError> {
        Err("the job for no primes has been given some".into())
    }

    fn merge(&self, lower: &mut Option<Json>, upper: Option<Json>) -> Result<(), ReductionError> {
        *lower = lower.take().or(upper);
        Ok(())
    }
}
