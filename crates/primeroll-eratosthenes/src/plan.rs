//! The cost model that picks a wheel, and how deep to sieve, for a range.
//!
//! A finer wheel crosses off less but has more rows, and each row pays for every sieving prime. A narrow range does
//! best to sieve by few primes and test the survivors. Costs are rough nanoseconds; only their ratios matter.

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{SMALL_PRIME_MAX, Span, floor_sqrt};

use crate::lattice::{COPRIME_SHARE, Lattice};
use crate::numbers::reciprocal_sum_bound;
use crate::sieving_primes::{SievingPrimes, has_fast_inverses};
use crate::{Selection, Tuning};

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
/// One pass of the primality test over one bit of a number. A composite takes one pass, and a prime two.
const TEST_BIT_COST: f64 = 5.0;
/// The same for single numbers below 2^32, which are tested in lanes.
const LANE_TEST_BIT_COST: f64 = 2.8;

/// What to sieve, and what the sieve already has.
#[derive(Clone, Copy)]
pub(crate) struct CostModel<'a> {
    pub(crate) selection: &'a Selection,
    pub(crate) starts: Span,
    pub(crate) tuning: &'a Tuning,
    pub(crate) primes: &'a SievingPrimes,
}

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

    /// The cheapest lattice for counting, with its depth.
    pub(crate) fn best_lattice(&self) -> (Lattice, u64) {
        let priced = |lattice: Lattice| (self.best_depth(&lattice), lattice);
        let mut best = priced(Lattice::coarsest(self.selection));
        while let Some(finer) = best.1.refined(self.selection).map(priced).filter(|finer| finer.0.1 < best.0.1) {
            best = finer;
        }
        (best.1, best.0.0)
    }

    /// The cheapest depth on `lattice`, with its cost.
    pub(crate) fn best_depth(&self, lattice: &Lattice) -> (u64, f64) {
        let deepest = self.deepest();
        let mut best = (deepest, self.cost(lattice, deepest));
        // Short of the full depth, the cost falls and then rises.
        let (mut depth, mut previous) = (SMALL_PRIME_MAX, f64::INFINITY);
        while self.tuning.may_stop_short && depth < deepest {
            let cost = self.cost(lattice, depth);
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

    fn cost(&self, lattice: &Lattice, depth: u64) -> f64 {
        let Self { selection, starts, tuning, primes } = *self;
        let members = selection.shapes()[0].len() as f64;
        let turns = starts.len() / lattice.modulus + 1;
        let (bits, rows) = (turns as f64, turns.div_ceil(tuning.row_bits(depth)) as f64);

        let tabled = prime_count(depth.min(tuning.table_max));
        let streamed_cost = if has_fast_inverses(lattice.modulus) { STREAMED_PRIME_COST } else { SLOW_INVERSE_COST };
        let row_cost = ROW_COST
            + SMALL_PRIME_COST * prime_count(depth.min(SMALL_PRIME_DEPTH))
            + TABLE_PRIME_COST * tabled
            + streamed_cost * (prime_count(depth) - tabled);
        let bit_cost = BIT_COST + HIT_COST * reciprocal_sum_bound(SMALL_PRIME_MAX, depth);
        let mut cost = lattice.classes.len() as f64 * members * (rows * row_cost + bits * bit_cost);

        if depth > primes.depth() {
            let untabled = tabled - prime_count(primes.depth().min(tuning.table_max));
            cost += STORE_COST + STORE_INTEGER_COST * (depth - primes.depth()) as f64 + TABULATE_COST * untabled;
        }
        if depth < self.full_depth() {
            // By Mertens' theorem, 0.56 / ln(depth) of all integers survive. Past the wheel primes, whose share of
            // that is counted exactly, the members of a pattern survive about independently.
            let log = ln(self.full_depth() as f64) * 2.0;
            let (surviving, prime) = (0.56 / ln(depth as f64) / COPRIME_SHARE, 1.0 / log / COPRIME_SHARE);
            let passes = pow(surviving, members) + pow(prime.min(surviving), members) * (2.0 * members - 1.0);
            let bit_cost =
                if members == 1.0 && starts.last <= u32::MAX.into() { LANE_TEST_BIT_COST } else { TEST_BIT_COST };
            cost += bits * lattice.finest_weight(selection) * passes * bit_cost * log / core::f64::consts::LN_2;
        }
        cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The same starts survive on every wheel, so a wide range must never stay on a coarse one to save tests.
    #[test]
    fn wide_ranges_take_a_fine_wheel() {
        let (tuning, primes) = (Tuning::default(), SievingPrimes::default());
        let patterns: [&[u64]; 5] = [&[0], &[0, 2], &[0, 6, 12], &[0, 2, 6, 8], &[0, 2, 6, 8, 12, 18, 20, 26]];
        let patterns = patterns.map(|offsets| Selection::pattern(offsets).unwrap());
        for selection in patterns.into_iter().chain((2..=6).map(|size| Selection::tuplets(size).unwrap())) {
            for first in [0, 10_u64.pow(12)] {
                let starts = Span { first, last: first + 10_u64.pow(10) };
                let (lattice, _) =
                    CostModel { selection: &selection, starts, tuning: &tuning, primes: &primes }.best_lattice();
                assert!(lattice.modulus >= 210, "{selection:?} from {first} has {}", lattice.modulus);
            }
        }
    }
}
