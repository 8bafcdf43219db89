//! What the tasks need of an engine that finds every prime in ascending order.

use std::fmt::Debug;
use std::ops::ControlFlow;

use primeroll_core::internal::Span;

use super::batches::{Fill, VisitCount, in_batches};
use crate::memory::MemoryNeeds;
use crate::threads::PieceLens;

/// An engine that is started anew for each piece of a range. A `limit` is the memory that it must keep within.
pub(super) trait Lister: Debug + Sync {
    /// What it would like for `len` integers up to `height`.
    fn memory(&self, len: u64, height: u64) -> MemoryNeeds;

    /// How long its segments are at `first`. A piece is a few of them.
    fn segment_lens(&self, first: u64, limit: Option<u64>) -> PieceLens;

    /// The primes of `span`.
    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill>;

    /// Tells `visit` how many primes each part of `span` holds.
    fn count(&self, span: Span, limit: Option<u64>, visit: VisitCount<'_>) -> ControlFlow<()> {
        in_batches(&mut *self.primes(span, limit), &mut |batch, reached| visit(batch.offsets.len() as u128, reached))
    }
}
