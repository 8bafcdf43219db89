//! Every tunable, with its trade-off and its legal range. None changes a result.

use primeroll_core::internal::Simd;
use primeroll_core::internal::float::{ln, pow};

/// The most bytes in a segment of D's sieve. A power of two, and at most 2^15, for the sake of the cells of a sum.
pub(crate) const MAX_SEGMENT_BYTES: usize = 1 << 15;

/// The most bytes of a sieve that one window of A and C covers. Its 15 entries for each byte must number below 2^16.
pub(crate) const MAX_WINDOW_BYTES: usize = 4352;

/// Quotients are taken this many at a time. More spread the cost of a loop's end, and take more of the L1 cache.
pub(crate) const BATCH: usize = 256;

/// Quotients are taken this many at a time in A and C. Two groups should fit among the instructions that a CPU has in flight, to overlap there.
pub(crate) const GROUP: usize = 32;

/// Up to this many leaves of one prime in a segment each add up the counters below them. More share running totals.
pub(crate) const FEW_LEAVES: usize = 8;

/// Running totals for each word, and not each block, pay once there is a leaf for this many words.
pub(crate) const WORDS_PER_LEAF: usize = 10;

/// The loops over primes look at the flag to stop after so many. At 1e24 those take a tenth of a second at most.
pub(crate) const PRIMES_PER_POLL: usize = 256;

/// The bytes of a sieve in a window of A and C, in a count by so many `classes`. It has a count of leaves for each class
/// and prime, which should fit the L2 cache. But every prime of A and C pays once for each window.
pub(crate) fn class_window_bytes(classes: usize) -> usize {
    ((1 << 15) / (classes + 1)).clamp(128, MAX_WINDOW_BYTES)
}

/// B decodes the primes of this many bytes of a sieve at a time, to count them by class. A multiple of 8.
pub(crate) const DECODED_BYTES: usize = 1 << 10;

/// The strips of a segment of D's sieve by classes have this many blocks together, which should fit the L2 cache.
pub(crate) const SEGMENT_BLOCKS: usize = 1 << 12;

/// With many classes a strip still has this many blocks, since every prime pays once for each strip.
pub(crate) const MIN_STRIP_BLOCKS: usize = 1 << 7;

/// Running totals for each block of a strip pay once there is a leaf for this many blocks.
pub(crate) const BLOCKS_PER_LEAF: usize = 8;

/// D's sieve by classes crosses off the primes up to this by patterns, if it has so many `strips`. A pattern takes 32
/// bytes for each strip and each unit of its prime.
pub(crate) fn class_pattern_max(strips: usize) -> u32 {
    if strips <= 8 { 250 } else { 120 }
}

/// Sizes that depend on the CPU. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The kernels to use.
    pub simd: Simd,
    /// A segment of D's sieve, which should about fill the L1 cache. Every prime pays once for each segment.
    /// A multiple of 64, up to 2^15.
    pub segment_bytes: usize,
    /// The bytes of a sieve in one window of A and C. Each takes 30 bytes of the L2 cache in a count, and every
    /// prime pays once for each window. From 1 to 4352.
    pub window_bytes: usize,
    /// Whether to divide as if every dividend were too long for a float.
    pub force_wide: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { simd: Simd::best(), segment_bytes: MAX_SEGMENT_BYTES, window_bytes: MAX_WINDOW_BYTES, force_wide: false }
    }
}

impl Tuning {
    /// D crosses off the primes up to this by patterns, and counts the segment anew. That costs the same for any
    /// prime, where single hits grow fewer. It is slow for sums, and fast where a vector can count its bits.
    pub(crate) fn pattern_max(&self, is_sum: bool) -> u32 {
        match (is_sum, self.simd.has_popcount(), self.simd.vector_bytes()) {
            (true, ..) => 30,
            (false, false, _) => 80,
            (false, true, ..64) => 220,
            (false, true, 64..) => 600,
        }
    }
}

/// y over the cube root of `x`. A larger y shortens the sieves of B and D, and makes more leaves. The square of the
/// digits is about the fastest. From 1e16 it grows more slowly, which costs a little time and saves much memory.
pub(crate) fn y_factor(x: f64) -> f64 {
    let digits = ln(x) / core::f64::consts::LN_10;
    (digits * digits / 17.0).min(0.92 * digits)
}

/// The y of a count by so many `classes`, over that of a plain count. A hard leaf costs more with each class.
pub(crate) fn y_share(classes: u32) -> f64 {
    pow(1.0 + f64::from(classes) / 16.0, -0.3)
}

/// z over y, from 1 up. A larger z shortens D's sieve alone, and takes half a byte for each integer up to it.
pub(crate) const Z_FACTOR: f64 = 1.15;
