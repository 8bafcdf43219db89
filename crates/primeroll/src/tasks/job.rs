//! What is to be computed, over which integers.

use primeroll_combinatorial::Quantity;
#[cfg(feature = "serde")]
use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, WideSpan};

use crate::options::Order;
use crate::shard::Shard;

/// What a job computes. See [`Sieve::run`](crate::Sieve::run).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// How many primes there are.
    Count,
    /// Their sum.
    Sum,
    /// Each gap between neighbours that is longer than all before it.
    Gaps,
}

/// What the shards of a job divide between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    Range,
    /// With `check`, those of two computations, which the merge compares.
    #[cfg(feature = "serde")]
    Terms {
        check: bool,
    },
}

/// Everything that a result depends on, but for the shard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub(crate) task: Task,
    pub(crate) span: Option<WideSpan>,
    pub(crate) selection: Selection,
    pub(crate) sharing: Sharing,
    /// It is `Proved` unless the job is wide.
    pub(crate) certainty: Certainty,
}

impl Job {
    /// That `task` for all primes of `span`.
    pub(crate) fn of_primes(task: Task, span: WideSpan, certainty: Certainty) -> Self {
        Self::new(task, Some(span), Selection::default(), Sharing::Range, certainty)
    }

    pub(crate) fn new(
        task: Task,
        span: Option<WideSpan>,
        selection: Selection,
        sharing: Sharing,
        certainty: Certainty,
    ) -> Self {
        let job = Self { task, span, selection, sharing, certainty: Certainty::Proved };
        if job.is_wide() { Self { certainty, ..job } } else { job }
    }

    /// Whether its range passes `u64`.
    pub(crate) fn is_wide(&self) -> bool {
        self.span.is_some_and(|span| span.to_narrow().is_none())
    }

    /// What the combinatorial engine would add up for it, if it can do it.
    pub(crate) fn quantity(&self) -> Option<Quantity> {
        match self.task {
            _ if self.selection != Selection::default() => None,
            Task::Count => Some(Quantity::Count),
            Task::Sum => Some(Quantity::Sum),
            Task::Gaps => None,
        }
    }

    /// Where the matches of one of its shards can start.
    pub(crate) fn starts(&self, shard: Shard) -> Option<WideSpan> {
        shard_starts(self.span?, &self.selection, shard, Order::Ascending)
    }
}

/// The steps of a computation that belong to `shard`.
#[cfg(feature = "serde")]
pub(crate) fn shard_steps(shard: Shard) -> Span {
    shard
        .part(crate::engines::ALL_STEPS.into(), Order::Ascending)
        .and_then(WideSpan::to_narrow)
        .expect("there are more steps than shards")
}

/// Where the matches in `span` that belong to `shard` can start.
pub(crate) fn shard_starts(span: WideSpan, selection: &Selection, shard: Shard, order: Order) -> Option<WideSpan> {
    shard.part(span.starts(selection)?, order)
}
