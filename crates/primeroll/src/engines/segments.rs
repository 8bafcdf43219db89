//! The engine for those who keep the bits themselves.

use primeroll_core::internal::Span;
use primeroll_core::{Segment, SegmentSieve};
use primeroll_eratosthenes::{EratosthenesSieve, Selection, Tuning};

use super::engine::Engine;
use super::needs::Workload;
use crate::error::Error;
use crate::options::Resources;

/// Sieves `span` on this thread, and passes on its bits in order, a byte for each thirty integers.
pub(crate) fn for_each_segment(
    span: Span,
    memory_limit: Option<u64>,
    mut visit: impl FnMut(&[u8]),
) -> Result<(), Error> {
    let resources = Resources { threads: Some(1), memory_limit };
    let budget = Workload::list(Engine::Eratosthenes, &Selection::default(), span).budget(resources)?;
    let mut sieve = EratosthenesSieve::tuned(Tuning::within(budget.limit));
    let mut segment = Segment::default();
    let mut rest = Some(span);
    while let Some(unsieved) = rest {
        // Segments end with a turn of the wheel, so their bytes follow each other.
        segment.reset(unsieved.prefix(sieve.segment_len(unsieved.first) - unsieved.first % 30));
        sieve.sieve(&mut segment);
        visit(segment.bytes_through(segment.turns()));
        rest = unsieved.above(segment.last());
    }
    Ok(())
}
