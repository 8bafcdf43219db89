//! How much memory a range takes, and how it is shared out.

use crate::span::WideSpan;

/// The most memory that one sieve takes. More would gain a few percent.
pub(super) const MEMORY: u64 = 64 << 20;

/// The least memory that one sieve can be held to.
pub(super) const MIN_MEMORY: u64 = 4 << 20;

/// A range that starts this little below 2^64 would spend much of its time just finding all primes below 2^32.
const SHORT_APPROACH: u128 = 1 << 36;

/// The sizes that keep one sieve within its memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub(super) bytes: u64,
    /// The candidates expected of one window. Each takes 16 bytes, and as much again while they are sorted.
    pub(super) candidates: usize,
    pub(super) row_bits: u64,
    /// The largest prime to sieve by. The primes take a byte for 30 integers.
    pub(super) depth: u32,
    /// The most primes whose neighbours are sieved together, at 64 bytes each, and the most integers that they may
    /// span, at half a bit each.
    pub(super) proof_group: usize,
    pub(super) proof_span: u128,
}

impl Limits {
    /// For a sieve that must fit in `limit` bytes, if there is a limit.
    pub(super) fn within(limit: Option<u64>) -> Self {
        let bytes = limit.unwrap_or(MEMORY).clamp(MIN_MEMORY, MEMORY);
        Self {
            bytes,
            candidates: (bytes / 128) as usize,
            row_bits: bytes / 4,
            depth: (2 * bytes) as u32,
            proof_group: (bytes / 384) as usize,
            proof_span: (bytes / 2).into(),
        }
    }
}

/// The memory limit for the part of `span` below 2^64, if that should have one.
///
/// The `u64` sieve takes hundreds of megabytes near its top. A range that only approaches 2^64 to go on past it has
/// little use for them, and so stays within the memory of a wide one.
pub(crate) fn narrow_memory(span: WideSpan) -> Option<u64> {
    (span.last > u64::MAX.into() && span.first >= (1 << 64) - SHORT_APPROACH).then_some(MEMORY / 2)
}
