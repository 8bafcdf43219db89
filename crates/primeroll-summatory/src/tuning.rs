//! Every tunable, with its trade-off and its legal range. None changes a result.

use primeroll_core::internal::Simd;
use primeroll_core::internal::float::sqrt;

/// Quotients are taken this many at a time: whole turns of the wheel. Two batches should fit among the instructions
/// that a CPU has in flight, so that the divisions of one overlap the loads of the other.
pub(crate) const BATCH: usize = 32;

/// The lookups look at the flag to stop after so many. At most 2^15, so that their weighted sum fits `i64`.
pub(crate) const LOOKUPS_PER_POLL: u64 = 1 << 15;

/// Beginning a run of lookups costs as much as giving this many of them a weight.
pub(crate) const WEIGHTS_PER_RUN: u64 = 200;

/// u over x^(2/3) for Liouville's function and the totient, and over x^(2/5) for the square-free integers. A larger u
/// lengthens the sieve, and leaves fewer k.
pub(crate) const LIOUVILLE_U_FACTOR: f64 = 0.27;
pub(crate) const TOTIENT_U_FACTOR: f64 = 0.5;
pub(crate) const SQUARE_FREE_U_FACTOR: f64 = 0.7;

/// v as a percentage of the root of y. A larger one trades lookups for counts, which are cheaper.
pub(crate) const SPLIT: u32 = 120;

/// No y counts as more than x over this in the choice of v, unless the table of mu reaches further anyway. A larger
/// one shortens that table, and adds lookups for the first few k.
pub(crate) const LEAST_K_FOR_SPLIT: u64 = 64;

/// Tables up to this size are not worth shrinking to meet a memory limit.
pub(crate) const SMALL_TABLE_BYTES: u64 = 256 << 10;

/// A segment has room for runs of about this many integers n, until it reaches its largest size.
const RUN_SPAN: f64 = 800.0;

/// Sizes that depend on the CPU. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The kernels to use.
    pub simd: Simd,
    /// The integers in a segment where lookups are dense. Each takes two bytes of the L1 or L2 cache. From 1.
    pub min_segment_len: u64,
    /// The integers in a segment where lookups are sparse. Each takes three bytes, and every run pays once for each
    /// segment. From `min_segment_len` to 2^30.
    pub max_segment_len: u64,
    /// The places j whose reciprocals are held at once. Each takes 8 bytes of the L1 cache. From 1 to 2^20.
    pub block_len: u64,
    /// Whether to divide as if every dividend were too long for a float.
    pub force_wide: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            simd: Simd::best(),
            min_segment_len: 1 << 15,
            max_segment_len: 1 << 21,
            block_len: 2048,
            force_wide: false,
        }
    }
}

impl Tuning {
    /// The length of the segment from `low`, for the quotients of `x`. Its runs have n near the root of `x / low`.
    pub(crate) fn segment_len(&self, x: u64, low: u64) -> u64 {
        let len = RUN_SPAN * low as f64 * sqrt(low as f64 / x.max(1) as f64);
        (len as u64).clamp(self.min_segment_len, self.max_segment_len)
    }
}
