//! The primes of an interval as bits, from the sieve of Eratosthenes.

use core::ops::Range;

use primeroll_core::internal::{Span, Stop};
use primeroll_core::{Segment, SegmentSieve};
use primeroll_eratosthenes::EratosthenesSieve;

use crate::sieve::WORD_SPAN;

/// Calls `visit` with the first integer and the bytes of each chunk of `interval`, whose ends are ends of words.
///
/// A chunk has at most `chunk_bytes`. If those are whole words, so is each chunk.
pub(crate) fn for_each_chunk(interval: Range<u64>, chunk_bytes: usize, stop: &Stop, mut visit: impl FnMut(u64, &[u8])) {
    if interval.is_empty() {
        return;
    }
    let (mut sieve, mut segment) = (EratosthenesSieve::default(), Segment::default());
    let mut low = interval.start;
    while low < interval.end {
        let words = (sieve.segment_len(low) / u64::from(WORD_SPAN)).max(1);
        let high = interval.end.min(low + words * u64::from(WORD_SPAN));
        segment.reset(Span { first: low, last: high - 1 });
        sieve.sieve(&mut segment);
        for chunk in segment.bytes_through(((high - low) / 30) as usize).chunks(chunk_bytes) {
            if stop.is_due() {
                return;
            }
            visit(low, chunk);
            low += 30 * chunk.len() as u64;
        }
    }
}

/// The primes of `interval` that have no bit. They lie below every leaf.
pub(crate) fn off_wheel(interval: &Range<u64>) -> &'static [u32] {
    if interval.contains(&0) { &[2, 3, 5] } else { &[] }
}
