//! What the tasks need of an engine that finds every prime in ascending order.

use std::ops::ControlFlow;

use primeroll_core::internal::Span;

use super::batches::{Fill, in_batches};
use crate::memory::MemoryNeeds;
use crate::threads::PieceLens;

/// An engine that is started anew for each piece of a range. A `limit` is the memory that it must keep within.
pub(super) trait Lister: Sync {
    /// What it would like for `len` integers up to `height`.
    fn memory(&self, len: u64, height: u64) -> MemoryNeeds;

    /// How long its segments are at `first`. A piece is a few of them.
    fn segment_lens(&self, first: u64, limit: Option<u64>) -> PieceLens;

    /// The primes of `span`.
    fn primes(&self, span: Span, limit: Option<u64>) -> Box<dyn Fill>;

    /// How many they are. `go_on` is asked now and then.
    fn count(&self, span: Span, limit: Option<u64>, go_on: &dyn Fn() -> ControlFlow<()>) -> ControlFlow<(), u64> {
        let mut count = 0;
        in_batches(&mut *self.primes(span, limit), &mut |batch| {
            count += batch.len() as u64;
            go_on()
        })?;
        ControlFlow::Continue(count)
    }
}
