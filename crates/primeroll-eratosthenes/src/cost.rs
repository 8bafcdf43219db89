//! The cost model that picks a wheel, and how deep to sieve, for a range.
//!
//! A finer wheel crosses off less but has more rows, and each row pays for every sieving prime. A narrow range does
//! best to sieve by few primes and test the survivors. Costs are rough nanoseconds; only their ratios matter.

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{SMALL_PRIME_MAX, Simd, Span, floor_sqrt};

use crate::carried::{self, CarriedPrimes};
use crate::lattice::{COPRIME_SHARE, Lattice};
use crate::numbers::reciprocal_sum_bound;
use crate::selection::Selection;
use crate::sieving_primes::has_fast_inverses;
use crate::tuning::Tuning;

/// Starting a row, and starting each of its smallest primes.
const ROW_COST: f64 = 700.0;
const SMALL_PRIME_COST: f64 = 3.0;
const SMALL_PRIME_DEPTH: u64 = 12_000;
/// Pre-sieving and counting one bit.
const BIT_COST: f64 = 0.07;
const HIT_COST: f64 = 0.6;
/// Finding one prime's first hit in one row.
const TABLE_PRIME_COST: f64 = 0.6;
const STREAMED_PRIME_COST: f64 = 1.1;
const SLOW_INVERSE_COST: f64 = 2.5;
/// Finding sieving primes: to begin, for each integer, and for each prime put in the table.
const STORE_COST: f64 = 9_000.0;
const STORE_INTEGER_COST: f64 = 0.1;
const TABULATE_COST: f64 = 2.5;
/// A carried prime: to admit it, to give it memory, and for each of its hits on the wheel of 2310.
const ADMIT_COST: f64 = 4.0;
const ENTRY_COST: f64 = 7.0;
const SWEPT_HIT_COST: f64 = 2.6;
const FILED_HIT_COST: f64 = 3.5;
/// One pass of the primality test over one bit of a number. A composite takes one pass, and a prime two.
const TEST_BIT_COST: f64 = 5.0;
/// The same for single numbers below 2^32, which are tested in lanes.
const LANE_TEST_BIT_COST: f64 = 2.8;

/// For the primes past the table, which lean on vectors: how many times more a first hit costs than with the widest,
/// and how much more each hit does.
fn streaming_penalties(simd: Simd) -> (f64, f64) {
    match simd.vector_bytes() {
        64.. => (1.0, 0.0),
        32.. => (1.5, 2.0),
        _ => (4.0, 7.0),
    }
}

/// What to sieve, and what the sieve already has.
#[derive(Clone, Copy)]
pub(crate) struct CostModel<'a> {
    pub(crate) selection: &'a Selection,
    pub(crate) starts: Span,
    pub(crate) tuning: &'a Tuning,
    /// The lattice for ordered output.
    pub(crate) ordered: &'a Lattice,
    /// The sieving primes up to this are known.
    pub(crate) known_depth: u64,
}

/// How long the rows are for a depth.
type RowBits = fn(&Tuning, u64) -> u64;

/// About how many primes there are up to `x`.
fn prime_count(x: u64) -> f64 {
    x as f64 / (ln(x.max(8) as f64) - 1.0)
}

impl CostModel<'_> {
    /// The depth at which only primes survive.
    fn full_depth(&self) -> u64 {
        floor_sqrt(self.starts.last.saturating_add(self.selection.width())).max(SMALL_PRIME_MAX)
    }

    /// The full depth, or as much of it as the memory limit allows.
    pub(crate) fn deepest(&self) -> u64 {
        self.full_depth().min(self.tuning.depth_max).max(SMALL_PRIME_MAX)
    }

    /// The cheapest lattice for counting by rows, with its depth.
    pub(crate) fn best_lattice(&self) -> (Lattice, u64) {
        let (lattice, depth, _) = self.best_counting();
        (lattice, depth)
    }

    /// The same, with its cost.
    fn best_counting(&self) -> (Lattice, u64, f64) {
        let mut lattice = Lattice::coarsest(self.selection);
        let (mut depth, mut cost) = self.best_depth(&lattice, Tuning::row_bits);
        while let Some(finer) = lattice.refined(self.selection) {
            let (finer_depth, finer_cost) = self.best_depth(&finer, Tuning::row_bits);
            if finer_cost >= cost {
                break;
            }
            lattice = finer;
            depth = finer_depth;
            cost = finer_cost;
        }
        (lattice, depth, cost)
    }

    /// The cheapest depth for ordered output by rows alone.
    pub(crate) fn best_ordered_depth(&self) -> u64 {
        self.best_depth(self.ordered, Tuning::ordered_row_bits).0
    }

    /// Its cost.
    pub(crate) fn ordered_cost(&self) -> f64 {
        self.best_depth(self.ordered, Tuning::ordered_row_bits).1
    }

    /// Whether a stream that must not pause should carry its large primes.
    ///
    /// Rows alone would need two very long segments, and a pass over all primes for each step up to that length. So
    /// it does, unless the range is narrow enough for testing.
    pub(crate) fn should_carry_paced(&self) -> bool {
        let Some(cost) = self.carried_cost(1) else { return false };
        let (depth, rows_cost) = self.best_depth(self.ordered, Tuning::ordered_row_bits);
        depth == self.full_depth() || cost < rows_cost
    }

    /// The same for a stream that will be taken whole.
    pub(crate) fn should_carry_in_bulk(&self) -> bool {
        self.carried_cost(1).is_some_and(|cost| cost < self.ordered_cost())
    }

    /// Whether a count should be that many streams, each with carried primes of its own, and not rows.
    pub(crate) fn should_carry_to_count(&self, streams: u64) -> bool {
        self.carried_cost(streams).is_some_and(|cost| cost < self.best_counting().2)
    }

    /// The cost of cutting the starts into streams that carry primes. `None` where they cannot, or would not fit.
    fn carried_cost(&self, streams: u64) -> Option<f64> {
        let Self { starts, tuning, .. } = *self;
        let depth = self.full_depth();
        let is_possible = self.selection.is_all_primes()
            && (tuning.carry_min + 1..=tuning.depth_max).contains(&depth)
            && starts.first >= carried::MIN_HEIGHT.max(32 * depth);
        if !is_possible {
            return None;
        }
        let entries = carried_entries(starts.len() / streams, depth);
        if CarriedPrimes::memory(tuning, entries as u64, depth).saturating_mul(streams) > tuning.carry_bytes {
            return None;
        }
        let segment_bits: RowBits = |tuning, _| (tuning.carry_windows << tuning.carry_window_bits) / 30;
        let start =
            STORE_COST + STORE_INTEGER_COST * depth as f64 + ADMIT_COST * prime_count(depth) + ENTRY_COST * entries;
        let hits =
            |above: u64, through: u64| starts.len() as f64 * carried::SHARE * ln(ln(through as f64) / ln(above as f64));
        let sweep_max = tuning.sweep_max.clamp(tuning.carry_min, depth);
        let crossing = SWEPT_HIT_COST * hits(tuning.carry_min, sweep_max) + FILED_HIT_COST * hits(sweep_max, depth);
        Some(self.sieving_cost(self.ordered, tuning.carry_min, segment_bits) + streams as f64 * start + crossing)
    }

    /// The cheapest depth on `lattice`, with its cost.
    fn best_depth(&self, lattice: &Lattice, row_bits: RowBits) -> (u64, f64) {
        let deepest = self.deepest();
        let mut best = (deepest, self.cost(lattice, deepest, row_bits));
        // Short of the full depth, the cost falls and then rises.
        let (mut depth, mut previous) = (SMALL_PRIME_MAX, f64::INFINITY);
        while self.tuning.may_stop_short && depth < deepest {
            let cost = self.cost(lattice, depth, row_bits);
            if cost < best.1 {
                best = (depth, cost);
            }
            if cost > previous {
                break;
            }
            depth *= 8;
            previous = cost;
        }
        best
    }

    fn cost(&self, lattice: &Lattice, depth: u64, row_bits: RowBits) -> f64 {
        let testing = if depth < self.full_depth() { self.testing_cost(lattice, depth) } else { 0.0 };
        self.sieving_cost(lattice, depth, row_bits) + testing
    }

    /// Finding the primes up to `depth`, and sieving every row by them.
    fn sieving_cost(&self, lattice: &Lattice, depth: u64, row_bits: RowBits) -> f64 {
        let Self { selection, starts, tuning, known_depth, .. } = *self;
        let members = selection.shapes()[0].len() as f64;
        let bits = starts.len() / lattice.modulus + 1;
        let rows = bits.div_ceil(row_bits(tuning, depth)) as f64;

        let tabled = prime_count(depth.min(tuning.table_max));
        let streamed_cost =
            if has_fast_inverses(lattice.modulus.into()) { STREAMED_PRIME_COST } else { SLOW_INVERSE_COST };
        let (first_hit_factor, hit_penalty) = streaming_penalties(tuning.simd);
        let row_cost = ROW_COST
            + SMALL_PRIME_COST * prime_count(depth.min(SMALL_PRIME_DEPTH))
            + TABLE_PRIME_COST * tabled
            + first_hit_factor * streamed_cost * (prime_count(depth) - tabled);
        let bit_cost = BIT_COST
            + HIT_COST * reciprocal_sum_bound(SMALL_PRIME_MAX, depth)
            + hit_penalty * reciprocal_sum_bound(tuning.table_max.max(SMALL_PRIME_MAX), depth);
        let mut cost = lattice.classes.len() as f64 * members * (rows * row_cost + bits as f64 * bit_cost);

        if depth > known_depth {
            let untabled = tabled - prime_count(known_depth.min(tuning.table_max));
            cost += STORE_COST + STORE_INTEGER_COST * (depth - known_depth) as f64 + TABULATE_COST * untabled;
        }
        cost
    }

    /// Testing what survives the primes up to `depth`.
    fn testing_cost(&self, lattice: &Lattice, depth: u64) -> f64 {
        let Self { selection, starts, .. } = *self;
        let members = selection.shapes()[0].len() as f64;
        let bits = (starts.len() / lattice.modulus + 1) as f64;
        // By Mertens' theorem, 0.56 / ln(depth) of all integers survive. Past the wheel primes, whose share of
        // that is counted exactly, the members of a pattern survive about independently.
        let log = ln(self.full_depth() as f64) * 2.0;
        let (surviving, prime) = (0.56 / ln(depth as f64) / COPRIME_SHARE, 1.0 / log / COPRIME_SHARE);
        let passes = pow(surviving, members) + pow(prime.min(surviving), members) * (2.0 * members - 1.0);
        let bit_cost =
            if members == 1.0 && starts.last <= u32::MAX.into() { LANE_TEST_BIT_COST } else { TEST_BIT_COST };
        bits * lattice.finest_weight(selection) * passes * bit_cost * log / core::f64::consts::LN_2
    }
}

/// About how many of the primes up to `depth` hit a stream of `len` integers, and so take memory.
pub(crate) fn carried_entries(len: u64, depth: u64) -> f64 {
    // The primes up to `sure` nearly all hit. A larger one does with a chance of `sure` over itself.
    let sure = ((len as f64 * carried::SHARE) as u64).clamp(8, depth.max(8));
    prime_count(sure) + sure as f64 * ln(ln(depth.max(8) as f64) / ln(sure as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The same starts survive on every wheel, so a wide range must never stay on a coarse one to save tests.
    #[test]
    fn wide_ranges_take_a_fine_wheel() {
        let tuning = Tuning::default();
        let patterns: [&[u64]; 5] = [&[0], &[0, 2], &[0, 6, 12], &[0, 2, 6, 8], &[0, 2, 6, 8, 12, 18, 20, 26]];
        let patterns = patterns.map(|offsets| Selection::pattern(offsets).unwrap());
        for selection in patterns.into_iter().chain((2..=6).map(|size| Selection::tuplets(size).unwrap())) {
            for first in [0, 10_u64.pow(12)] {
                let starts = Span { first, last: first + 10_u64.pow(10) };
                let ordered = Lattice::ordered(&selection);
                let model =
                    CostModel { selection: &selection, ordered: &ordered, starts, tuning: &tuning, known_depth: 0 };
                let (lattice, _) = model.best_lattice();
                assert!(lattice.modulus >= 210, "{selection:?} from {first} has {}", lattice.modulus);
            }
        }
    }
}
