//! How much memory a stretch takes.

use primeroll_core::internal::float::ln;
use primeroll_core::internal::{Span, floor_sqrt, most_primes};

use super::buckets::{CHUNK_LEN, Entry, bucket_count};
use super::dense::PrimeWalk;
use super::powers::RarePower;
use crate::tuning::{DENSE_SEGMENTS, Tuning};

/// The patterns, the sieve that finds the primes, and a block of values.
const FIXED_BYTES: u64 = 5 << 19;

/// At least as many as there are primes above `low` and up to `high`.
pub(super) fn primes_between(low: u64, high: u64) -> u64 {
    Span::of(low + 1..=high).map_or(0, most_primes)
}

/// A little more than the number of primes above `low` and up to `depth` that hit `len` consecutive integers.
pub(crate) fn hitting_primes(low: u64, len: u64, depth: u64) -> u64 {
    let sure = len.max(low).max(2);
    // A larger prime p hits with the chance len / p, and Mertens's theorem adds those up.
    let by_chance = if depth > sure { 1.02 * len as f64 * ln(ln(depth as f64) / ln(sure as f64)) } else { 0.0 };
    primes_between(low, sure.min(depth)) + by_chance as u64
}

/// How many chunks the buckets need. Each may end in one that is nearly empty.
pub(super) fn chunk_count(segment_len: usize, len: u64, depth: u64) -> usize {
    let dense_max = (DENSE_SEGMENTS * segment_len) as u64;
    if depth <= dense_max {
        return 0;
    }
    hitting_primes(dense_max, len, depth) as usize / CHUNK_LEN + bucket_count(segment_len, len, depth) + 16
}

/// About the most bytes that a sieve holds for a stretch of `len` integers, with the primes up to `depth`.
pub(crate) fn stretch_memory(tuning: &Tuning, cell_bytes: usize, has_primes: bool, len: u64, depth: u64) -> u64 {
    let segment_len = tuning.segment_len(cell_bytes, len, if has_primes { depth } else { 0 });
    let walks =
        primes_between(0, depth.min((DENSE_SEGMENTS * segment_len) as u64)) * size_of::<PrimeWalk<u64>>() as u64;
    let chunks = chunk_count(segment_len, len, depth) as u64 * (CHUNK_LEN * size_of::<Entry>() + 16) as u64;
    // As many squares above the length have a hit as there are below it. A heap that doubles holds up to thrice that.
    let powers = 7 * primes_between(0, depth.min(floor_sqrt(len))) * size_of::<RarePower>() as u64;
    FIXED_BYTES + (segment_len * cell_bytes) as u64 + powers + if has_primes { walks + chunks } else { 0 }
}
