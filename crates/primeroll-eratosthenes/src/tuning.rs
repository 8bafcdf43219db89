//! Every tunable of the sieve, with its trade-off and its legal range.

use primeroll_core::internal::{Caches, Simd, floor_sqrt, has_fast_byte_writes};
use primeroll_core::{Segment, prime_count_bounds};

use crate::selection::Selection;

/// The work of one step, in units of about one crossing-off. Longer steps have less overhead, and shorter ones let
/// a scheduler stop sooner. Any value from 64 up.
pub(crate) const STEP_WORK: usize = 4096;

/// The work that a step may grow to where the budget allows. Any value from [`STEP_WORK`] up.
pub(crate) const LONG_STEP_WORK: usize = 32_768;

/// A carried prime's window has 2 to this power of integers, which is 546 KiB. Shorter ones would fit more caches,
/// but lose more by having more buckets. This is the most that an entry has room for.
pub(crate) const CARRY_WINDOW_BITS: u32 = 24;

/// The longest row that pays. At most 128 MiB.
const MAX_ROW_BYTES: usize = 64 << 20;

/// Sizes that depend on the CPU and on the caller's memory limit. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The kernels to use.
    pub simd: Simd,
    /// Whether small primes write bytes, and not words of 32 bits. Bytes make shorter turns, but some CPUs are slower
    /// to write them.
    pub turns_in_bytes: bool,
    /// The part of a row that small and medium primes cross at once. Every prime pays once for each block, so it
    /// takes all of the L1 cache that the primes and their spare hits leave. A multiple of 64.
    pub block_bytes: usize,
    /// The part of a row that large primes cross at once, which fits the L2 cache. A multiple of `block_bytes`.
    pub window_bytes: usize,
    /// The largest prime that crosses those windows.
    pub window_prime_max: u64,
    /// The part of a row that larger primes cross at once: one thread's share of the L3 cache.
    pub outer_window_bytes: usize,
    /// The longest row. The largest primes pay once for each row. At most 128 MiB.
    pub row_bytes: usize,
    /// The longest row of ordered output, which holds eight at once. At most `row_bytes` counts.
    pub ordered_row_bytes: usize,
    /// The largest prime kept in a table, at 8 bytes each. Larger ones are decoded from bits for each row.
    pub table_max: u64,
    /// A count of many rows may keep all its primes in the table, if none is above this.
    pub long_table_max: u64,
    /// The largest prime to keep. Past that, survivors are tested one by one, or a count finds the primes for each row.
    pub depth_max: u64,
    /// Whether a narrow range may use fewer primes than `depth_max` allows.
    pub may_stop_short: bool,
    /// A stream can carry the primes above this. At least 2^14 for the top of `u64`, and 311 for any.
    pub carry_min: u64,
    /// Carried primes up to this are swept for each segment, and the larger ones wait in buckets. At most 2^26.
    pub sweep_max: u64,
    /// The primes in buckets cross windows of 2 to this power of integers. At most 24.
    pub carry_window_bits: u32,
    /// The windows in one segment. More make longer rows for the other primes. At most 2^27 integers in all.
    pub carry_windows: u64,
    /// The most memory that carried primes or a long table may take, with the bits of the sieving primes.
    pub carry_bytes: u64,
}

/// Large primes up to `prime_max` cross a row in windows of `window_bytes`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CacheLevel {
    pub(crate) window_bytes: usize,
    pub(crate) prime_max: u64,
    /// Hits on multiples of this many pre-sieved primes are dropped. The slower a hit, the more tests pay.
    pub(crate) sift_primes: usize,
    /// Whether primes that are sure to hit a window skip the list of hits. That pays unless sifting is very cheap.
    pub(crate) in_runs: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        let Caches { l1_bytes, l2_bytes, l3_bytes } = Caches::detect();
        let simd = Simd::best();
        let block_bytes = (l1_bytes * 3 / 4).next_multiple_of(512);
        Self {
            simd,
            turns_in_bytes: has_fast_byte_writes(),
            block_bytes,
            window_bytes: l2_bytes * 9 / 16 / block_bytes * block_bytes,
            window_prime_max: 1 << 21,
            outer_window_bytes: (l3_bytes / 4).clamp(l2_bytes, 4 << 20),
            row_bytes: MAX_ROW_BYTES,
            ordered_row_bytes: MAX_ROW_BYTES,
            table_max: 1 << 21,
            long_table_max: 1 << 27,
            depth_max: u32::MAX.into(),
            may_stop_short: true,
            carry_min: 1 << 21,
            // Sweeping pays only with eight lanes, and an instruction that packs them.
            sweep_max: if simd.has_avx2() { 1 << 26 } else { 0 },
            carry_window_bits: CARRY_WINDOW_BITS,
            carry_windows: 4,
            carry_bytes: if usize::BITS < 64 { 128 << 20 } else { 1 << 30 },
        }
    }
}

impl Tuning {
    /// The least memory that one sieve can be held to.
    pub const MIN_MEMORY: u64 = 1 << 20;

    /// The default sizes, shrunk until one sieve fits in `limit` bytes, if there is a limit.
    pub fn within(limit: Option<u64>) -> Self {
        match limit {
            Some(bytes) => Self::default().within_memory(bytes),
            None => Self::default(),
        }
    }

    /// Shrinks the sizes until one sieve fits in `bytes`, which is at least [`MIN_MEMORY`](Self::MIN_MEMORY).
    pub fn within_memory(self, bytes: u64) -> Self {
        // Rows take 7/16. A list has a row and a segment of eight, and growth can leave a buffer three times its use.
        let share = |divisor: u64| usize::try_from(bytes / divisor).unwrap_or(usize::MAX);
        // The sieving primes take the rest, at a byte for thirty integers. A small limit has less to spare.
        let prime_bytes = bytes.saturating_sub(8 << 20) / 16 * 9;
        Self {
            row_bytes: self.row_bytes.min(share(16)),
            ordered_row_bytes: self.ordered_row_bytes.min(share(64)),
            table_max: self.table_max.min(bytes / 32),
            depth_max: self.depth_max.min(prime_bytes.max(bytes / 8).saturating_mul(30)),
            carry_bytes: self.carry_bytes.min(prime_bytes.saturating_sub(4 << 20)),
            ..self
        }
    }

    /// Whether `bytes` of carried or tabled primes fit beside the bits of those up to `depth`.
    pub(crate) fn has_room_for(&self, bytes: u64, depth: u64) -> bool {
        bytes.saturating_add(depth / 30) <= self.carry_bytes
    }

    /// The tuning whose table has all primes up to `depth`, for `selection`, if that is longer and fits.
    pub(crate) fn with_long_table(self, depth: u64, selection: &Selection) -> Option<Self> {
        let fits = (self.table_max + 1..=self.long_table_max).contains(&depth)
            && self.has_room_for(Self::table_bytes(depth, selection), depth);
        let window_prime_max = self.window_prime_max.min(self.table_max);
        fits.then_some(Self { window_prime_max, table_max: depth, ..self })
    }

    /// The tuning for a count that keeps no primes past the table, and so has room for longer rows.
    pub(crate) fn with_no_store(self) -> Self {
        Self { row_bytes: (2 * self.row_bytes).min(MAX_ROW_BYTES), ..self }
    }

    /// The most bytes that the tables of the primes up to `depth` take, one for each slope of `selection`.
    pub(crate) fn table_bytes(depth: u64, selection: &Selection) -> u64 {
        8 * prime_count_bounds(depth).end() * selection.slopes().count() as u64
    }

    /// Shares the memory for the table among the slopes of `selection`, each of which needs its own.
    pub(crate) fn for_selection(self, selection: &Selection) -> Self {
        let slopes = selection.slopes().count() as u64;
        Self { table_max: self.table_max / slopes, long_table_max: self.long_table_max / slopes, ..self }
    }

    /// Up to this modulus, inverses come from a look-up of four bytes a residue, and not from Euclid's algorithm.
    pub(crate) fn lookup_max(&self) -> u128 {
        self.table_max.clamp(1 << 12, 1 << 20).into()
    }

    /// About how many bytes the sieving primes take at `height`. Clones of a sieve share most of them.
    pub fn shared_memory(&self, height: u64) -> u64 {
        floor_sqrt(height).min(self.depth_max) / 28
    }

    /// About how many more bytes one thread takes at `height` for its row, and that many `segments`. A count has none.
    pub fn thread_memory(&self, height: u64, segments: u64) -> u64 {
        let depth = floor_sqrt(height).min(self.depth_max);
        let row_bits = if segments == 0 { self.row_bits(depth) } else { self.ordered_row_bits(depth) };
        // Outgrown buffers can add as much again.
        2 * (row_bits / 8 + segments * row_bits + depth.min(self.table_max)) + Self::MIN_MEMORY / 2
    }

    /// Primes up to this cross in turns, with constant masks. That is the fastest loop, but it ends once for each
    /// block at a point that cannot be predicted, so it needs a turn or more to pay. At most a block's words.
    pub(crate) fn small_max(&self, block_bytes: usize) -> u64 {
        (block_bytes / if self.turns_in_bytes { 2 } else { 5 }) as u64
    }

    /// Primes up to this are crossed block by block, which needs a hit or two in each to pay. At most a
    /// block's bits, so that spare hits stay in the margin.
    pub(crate) fn medium_max(&self, block_bytes: usize) -> u64 {
        (block_bytes * 6) as u64
    }

    /// The windows for the L2 cache, the L3 cache and main memory. A prime moves up when it misses a window so often
    /// that passing over it costs more than slower hits would.
    pub(crate) fn levels(&self) -> [CacheLevel; 3] {
        let prime_max = self.window_prime_max.min(self.table_max);
        // A gather that reads the row first makes hits cheaper, so sifting and passing over primes are worth less.
        let (inner_sift, outer_sift, windows_per_hit) = if self.simd.gathers() { (0, 3, 1) } else { (3, 6, 3) };
        [
            CacheLevel { window_bytes: self.window_bytes, prime_max, sift_primes: inner_sift, in_runs: true },
            CacheLevel {
                window_bytes: self.outer_window_bytes,
                prime_max: prime_max.max((8 * windows_per_hit * self.outer_window_bytes) as u64),
                sift_primes: outer_sift,
                in_runs: self.simd.vector_bytes() < 64 || self.simd.gathers(),
            },
            CacheLevel { window_bytes: self.row_bytes, prime_max: u64::MAX, sift_primes: 12, in_runs: false },
        ]
    }

    /// How many bits a row should have for counting, when the sieving primes go up to `depth`.
    pub(crate) fn row_bits(&self, depth: u64) -> u64 {
        let within_cache = (depth / 4).min(self.outer_window_bytes as u64).max(self.window_bytes as u64);
        8 * (depth / 8 / 2).max(within_cache).min(self.row_bytes as u64)
    }

    /// The bits in a row for ordered output, which holds eight rows at once and so takes the shortest that serve.
    pub(crate) fn ordered_row_bits(&self, depth: u64) -> u64 {
        let (depth_bytes, block_bytes) = (depth / 8, self.block_bytes as u64);
        // The dearer a longer row is to hold, the more passes over the primes are put up with.
        let steps = [
            (depth_bytes * 16).min(8 * block_bytes),
            (depth_bytes * 2).min(self.window_bytes as u64),
            (depth_bytes * 3 / 4).min(self.outer_window_bytes as u64),
            depth_bytes / 16,
        ];
        let wanted = steps.into_iter().fold(1, u64::max).next_multiple_of(block_bytes);
        (8 * wanted.min(self.row_bytes.min(self.ordered_row_bytes) as u64)).min(Segment::MAX_LEN / 30)
    }
}
