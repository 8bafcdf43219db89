//! What a state file holds.

use primeroll_core::internal::Span;

use crate::shard::Shard;
use crate::tasks::{Job, Report, Summary};

/// A shard's result so far, and the starts that it has still to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Checkpoint {
    pub(super) report: Report,
    pub(super) rest: Option<Span>,
}

impl Checkpoint {
    /// That of a shard that has done nothing yet.
    pub(super) fn fresh(job: Job, shard: Shard) -> Self {
        let rest = job.starts(shard);
        Self { report: Report { job, shard, summary: Summary::default() }, rest }
    }

    /// How many starts it has still to do.
    pub(super) fn rest_len(&self) -> u64 {
        self.rest.map_or(0, Span::len)
    }
}
