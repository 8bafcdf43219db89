//! How far one shard of a job has come.

use primeroll_wide::WideSpan;

use super::job::{Job, Sharing};
use crate::from_zero::Difference;
use crate::reduction::Covered;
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
    /// The integers that its value stands for, if there are any. Those of all shards make up the range.
    pub(super) fn covered(&self, is_certain: bool) -> Option<Covered> {
        let (whole, width) = (self.job.span?, u128::from(self.job.selection.width()));
        let is_first = self.shard.index() == 0;
        let span = match (self.job.starts(self.shard), self.job.starts(Shard::default())) {
            (Some(starts), Some(all)) => {
                let first = if starts.first == all.first { whole.first } else { starts.first + width };
                let last = if starts.last == all.last { whole.last } else { starts.last + width };
                self.rest.map_or(Some(WideSpan { first, last }), |rest| WideSpan::of(first..rest.first + width))?
            }
            (_, None) if is_first => whole,
            _ => return None,
        };
        Some(Covered { span, is_all: self.rest.is_none(), is_certain, stop: whole.last })
    }

    /// Whether it is ready to be merged.
    pub(crate) fn is_finished(&self) -> bool {
        match self.job.sharing {
            Sharing::Range => self.rest.is_none(),
            Sharing::Terms { .. } => self.terms.iter().chain(&self.check).all(Difference::is_finished),
        }
    }
}
