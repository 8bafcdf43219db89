//! What the shards of a job divide between them.

/// What a [`Shard`](crate::Shard) is a share of. See `Sieve::split`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// The range. Each shard has the result for its own integers.
    #[default]
    Range,
    /// The terms of one count or sum by the combinatorial engine. Only `merge` has a result.
    Terms,
}
