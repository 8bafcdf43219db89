//! How far one shard of a job has come.

use primeroll_wide::WideSpan;

use super::job::{Job, Sharing};
use crate::from_zero::Difference;
use crate::shard::Shard;

/// A shard's value `V` so far, and the work that it has still to do. `T` is its work from zero, or the JSON for that.
#[derive(Clone, Debug)]
pub(crate) struct Checkpoint<V, T = Difference> {
    pub(crate) job: Job,
    pub(crate) shard: Shard,
    pub(crate) value: V,
    /// The starts that the value does not cover. A share of the terms has none.
    pub(crate) rest: Option<WideSpan>,
    /// The work from zero that is under way for those starts, or the share of the terms.
    pub(crate) terms: Option<T>,
    /// The work from zero for the second run of a checked job, which is over all starts.
    pub(crate) check: Option<T>,
}

impl<V> Checkpoint<V> {
    /// Whether it is ready to be merged.
    pub(crate) fn is_finished(&self) -> bool {
        match self.job.sharing {
            Sharing::Range => self.rest.is_none(),
            Sharing::Terms { .. } => self.terms.iter().chain(&self.check).all(Difference::is_finished),
        }
    }
}
