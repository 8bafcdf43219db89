//! What a state file holds.

use primeroll_wide::WideSpan;

use crate::shard::Shard;
use crate::tasks::{Difference, Job, Report, Sharing, Summary};

/// A shard's result so far, and the work that it has still to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Checkpoint {
    pub(super) report: Report,
    /// The starts that the report does not cover. A share of the terms has none.
    pub(super) rest: Option<WideSpan>,
    /// The work from zero that is under way for those starts, or the share of the terms.
    pub(super) terms: Option<Difference>,
    /// The same for the second run of a checked job, which is over all starts.
    pub(super) check: Option<Difference>,
}

impl Checkpoint {
    /// That of a shard that has done nothing yet, nor chosen how.
    pub(super) fn fresh(job: Job, shard: Shard) -> Self {
        let rest = if job.sharing == Sharing::Range { job.starts(shard) } else { None };
        Self { report: Report::new(job, shard, Summary::default()), rest, terms: None, check: None }
    }

    /// How many starts it has still to do.
    pub(super) fn rest_len(&self) -> u128 {
        self.rest.map_or(0, WideSpan::len)
    }

    /// Whether it is ready to be merged.
    pub(super) fn is_finished(&self) -> bool {
        match self.report.job.sharing {
            Sharing::Range => self.rest.is_none(),
            Sharing::Terms { .. } => self.terms.iter().chain(&self.check).all(Difference::is_finished),
        }
    }
}
