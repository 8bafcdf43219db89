//! Between a checkpoint as a file holds it, and one of a known reduction.

use primeroll_wide::WideSpan;

use crate::encoding::{Json, decode, encode};
use crate::error::Error;
use crate::from_zero::{ALL_STEPS, Difference, Shortcut};
use crate::jobs::{Checkpoint, Sharing, shard_steps};
use crate::reduction::Reduction;

/// A checkpoint whose value and terms are still JSON. A share of the terms has null for its value.
pub(super) type Saved = Checkpoint<Json, Json>;

impl Saved {
    /// Fails unless the value can also be read back.
    pub(super) fn of<R: Reduction>(checkpoint: &Checkpoint<R::Value>) -> Result<Self, Error> {
        let value = encode(&checkpoint.value).map_err(Error::unsavable)?;
        decode::<R::Value>(&value)
            .map_err(|error| Error::unsavable(format_args!("it cannot be read back: {error}")))?;
        let [terms, check] = [&checkpoint.terms, &checkpoint.check].map(|terms| terms.as_ref().map(Difference::encode));
        Ok(Self { job: checkpoint.job.clone(), shard: checkpoint.shard, value, rest: checkpoint.rest, terms, check })
    }

    /// The checkpoint of `reduction`, or why this is none.
    ///
    /// A checksum only catches accidents, so nothing may rely on it to rule out an overflow or a panic.
    pub(super) fn read_as<R: Reduction>(
        self,
        reduction: &R,
        shortcut: Option<&Shortcut<R::Value>>,
    ) -> Result<Checkpoint<R::Value>, String> {
        let Self { job, shard, value, rest, terms, check } = self;
        // The value, and what the terms and the check are over where the file may have them. A share of the terms must.
        let (value, terms_span, check_span, steps) = match job.sharing {
            Sharing::Range => {
                let value = decode(&value).map_err(|error| format!("its result cannot be read: {error}"))?;
                let whole = job.starts(shard);
                let done = rest.map_or(whole, |rest| whole?.below(rest.first));
                if !reduction.is_possible(&value, done.map_or(std::ops::RangeInclusive::new(1, 0), WideSpan::range)) {
                    return Err("its result is impossible for its range".into());
                }
                let reach = shortcut.zip(rest).map(|(shortcut, rest)| shortcut.reach(rest));
                (value, reach, whole.filter(|_| rest.is_none()), ALL_STEPS)
            }
            Sharing::Terms { check } => (reduction.empty(), job.span, job.span.filter(|_| check), shard_steps(shard)),
        };
        let read_terms = |json, span: Option<WideSpan>| match (json, shortcut, span) {
            (Some(json), Some(shortcut), Some(span)) => shortcut.load(&json, span, steps).map(Some),
            (None, _, _) if job.sharing == Sharing::Range || span.is_none() => Ok(None),
            _ => Err("its terms do not go with its job".into()),
        };
        let (terms, check) = (read_terms(terms, terms_span)?, read_terms(check, check_span)?);
        Ok(Checkpoint { job, shard, value, rest, terms, check })
    }
}
