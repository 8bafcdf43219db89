//! What is to be computed, over which integers.

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;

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

/// Everything that a result depends on, but for the shard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub(crate) task: Task,
    pub(crate) span: Option<Span>,
    pub(crate) selection: Selection,
}

impl Job {
    /// Where the matches of one of its shards can start.
    pub(crate) fn starts(&self, shard: Shard) -> Option<Span> {
        shard_starts(self.span?, &self.selection, shard, Order::Ascending)
    }
}

/// Where the matches in `span` that belong to `shard` can start.
pub(crate) fn shard_starts(span: Span, selection: &Selection, shard: Shard, order: Order) -> Option<Span> {
    shard.part(selection.starts_within(span)?, order)
}
