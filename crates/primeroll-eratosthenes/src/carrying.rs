//! The choice between carrying the largest primes and sieving by rows alone.

use primeroll_core::internal::float::ln;

use crate::carried::{CarriedPrimes, MIN_HEIGHT, SHARE};
use crate::cost::constants::{ADMIT_COST, ENTRY_COST, FILED_HIT_COST, STORE_COST, STORE_INTEGER_COST, SWEPT_HIT_COST};
use crate::cost::{CostModel, RowBits, prime_count};

impl CostModel<'_> {
    /// Whether a stream that must not pause should carry its large primes.
    ///
    /// Rows alone would need two very long segments, and a pass over all primes for each step up to that length. So
    /// it does, unless the range is narrow enough for testing.
    pub(crate) fn should_carry_paced(&self) -> bool {
        let Some(cost) = self.carried_cost(1) else { return false };
        self.best_ordered_depth() == self.full_depth() || cost < self.ordered_cost()
    }

    /// Whether a stream that will be taken whole should carry its large primes.
    pub(crate) fn should_carry_in_bulk(&self) -> bool {
        self.carried_cost(1).is_some_and(|cost| cost < self.ordered_cost())
    }

    /// Whether a count should be cut into `streams`, each with carried primes of its own, and not into rows.
    pub(crate) fn should_carry_to_count(&self, streams: u64) -> bool {
        self.carried_cost(streams).is_some_and(|cost| cost < self.best_counting().cost)
    }

    /// The cost of cutting the starts into streams that carry primes. `None` where they cannot, or would not fit.
    fn carried_cost(&self, streams: u64) -> Option<f64> {
        let Self { starts, tuning, .. } = *self;
        let depth = self.full_depth();
        let is_possible = self.selection.is_all_primes()
            && (tuning.carry_min + 1..=tuning.depth_max).contains(&depth)
            && starts.first >= MIN_HEIGHT.max(32 * depth);
        if !is_possible {
            return None;
        }
        let entries = carried_entries(starts.len() / streams, depth);
        if !tuning.has_room_for(CarriedPrimes::memory(tuning, entries as u64, depth).saturating_mul(streams), depth) {
            return None;
        }
        let segment_bits: RowBits = |tuning, _| (tuning.carry_windows << tuning.carry_window_bits) / 30;
        let start =
            STORE_COST + STORE_INTEGER_COST * depth as f64 + ADMIT_COST * prime_count(depth) + ENTRY_COST * entries;
        let hits = |above: u64, through: u64| starts.len() as f64 * SHARE * ln(ln(through as f64) / ln(above as f64));
        let sweep_max = tuning.sweep_max.clamp(tuning.carry_min, depth);
        let crossing = SWEPT_HIT_COST * hits(tuning.carry_min, sweep_max) + FILED_HIT_COST * hits(sweep_max, depth);
        Some(self.sieving_cost(self.ordered, tuning.carry_min, segment_bits) + streams as f64 * start + crossing)
    }
}

/// About how many of the primes up to `depth` hit a stream of `len` integers, and so take memory.
pub(crate) fn carried_entries(len: u64, depth: u64) -> f64 {
    // The primes up to `sure` nearly all hit. A larger one does with a chance of `sure` over itself.
    let sure = ((len as f64 * SHARE) as u64).clamp(8, depth.max(8));
    prime_count(sure) + sure as f64 * ln(ln(depth.max(8) as f64) / ln(sure as f64))
}
