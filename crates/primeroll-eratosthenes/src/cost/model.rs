//! The cost model that picks a wheel, and how deep to sieve, for a range.
//!
//! A finer wheel crosses off less but has more rows, and each row pays for every sieving prime. A narrow range does
//! best to sieve by few primes and test the survivors.

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{SMALL_PRIME_MAX, Span, floor_sqrt, stock_depth};

use super::constants::{LANE_TEST_BIT_COST, STORE_COST, STORE_INTEGER_COST, TEST_BIT_COST, row_costs};
use crate::lattice::{COPRIME_SHARE, Lattice};
use crate::selection::Selection;
use crate::tuning::Tuning;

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

/// A way to count by rows.
#[derive(Debug)]
pub(crate) struct Counting {
    pub(crate) tuning: Tuning,
    pub(crate) lattice: Lattice,
    pub(crate) depth: u64,
    /// The primes above the depth and up to this are found anew for each row. With none, survivors are tested.
    pub(crate) fed_depth: Option<u64>,
    pub(crate) cost: f64,
}

/// How long the rows are for a depth.
pub(crate) type RowBits = fn(&Tuning, u64) -> u64;

impl CostModel<'_> {
    /// The depth at which only primes survive.
    pub(crate) fn full_depth(&self) -> u64 {
        floor_sqrt(self.selection.narrow_height(self.starts)).max(SMALL_PRIME_MAX)
    }

    /// The full depth, or as much of it as the memory limit allows.
    pub(crate) fn deepest(&self) -> u64 {
        self.full_depth().min(self.tuning.depth_max).max(SMALL_PRIME_MAX)
    }

    /// The cheapest way to count by rows.
    pub(crate) fn best_counting(&self) -> Counting {
        let long = self.tuning.with_long_table(self.deepest(), self.selection);
        let long = long.map(|tuning| CostModel { tuning: &tuning, ..*self }.best_wheel(CostModel::stored));
        let can_feed = self.selection.is_lone_prime()
            && self.deepest() < self.full_depth()
            && stock_depth(self.full_depth()) < self.starts.first;
        let fed =
            can_feed.then(|| CostModel { tuning: &self.tuning.with_no_store(), ..*self }.best_wheel(CostModel::fed));
        let cheaper = |best: Counting, other: Counting| if other.cost < best.cost { other } else { best };
        long.into_iter().chain(fed).fold(self.best_wheel(Self::stored), cheaper)
    }

    /// The cheapest of the ways that `counting` gives for each wheel.
    fn best_wheel(&self, counting: fn(&Self, Lattice) -> Counting) -> Counting {
        let mut best = counting(self, Lattice::coarsest(self.selection));
        while let Some(lattice) = best.lattice.refined(self.selection) {
            let finer = counting(self, lattice);
            if finer.cost >= best.cost {
                break;
            }
            best = finer;
        }
        best
    }

    /// Counting on `lattice` by primes that are kept, to the cheapest depth.
    fn stored(&self, lattice: Lattice) -> Counting {
        let (depth, cost) = self.best_depth(&lattice, Tuning::row_bits);
        Counting { tuning: *self.tuning, lattice, depth, fed_depth: None, cost }
    }

    /// Counting on `lattice` to the full depth, with the primes past the table found anew for each row.
    fn fed(&self, lattice: Lattice) -> Counting {
        let (tuning, full_depth) = (*self.tuning, self.full_depth());
        let rows = (self.starts.len() / lattice.modulus + 1).div_ceil(tuning.row_bits(full_depth));
        let finding = STORE_COST + STORE_INTEGER_COST * full_depth as f64;
        let cost = self.sieving_cost(&lattice, full_depth, Tuning::row_bits)
            + finding * rows as f64 * lattice.classes.len() as f64;
        let depth = self.deepest().min(tuning.table_max).max(SMALL_PRIME_MAX);
        Counting { tuning, lattice, depth, fed_depth: Some(full_depth), cost }
    }

    /// The cheapest depth for ordered output by rows alone.
    pub(crate) fn best_ordered_depth(&self) -> u64 {
        self.best_depth(self.ordered, Tuning::ordered_row_bits).0
    }

    /// The cost of ordered output by rows alone, at the cheapest depth.
    pub(crate) fn ordered_cost(&self) -> f64 {
        self.best_depth(self.ordered, Tuning::ordered_row_bits).1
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
    pub(crate) fn sieving_cost(&self, lattice: &Lattice, depth: u64, row_bits: RowBits) -> f64 {
        let Self { selection, starts, tuning, known_depth, .. } = *self;
        let members = selection.sieved(0).len() as f64;
        let bits = starts.len() / lattice.modulus + 1;
        let rows = bits.div_ceil(row_bits(tuning, depth));
        let costs = row_costs(tuning, selection, lattice.modulus, bits / rows / 8);
        lattice.classes.len() as f64 * members * costs.sieving(rows as f64, bits as f64, depth)
            + costs.finding(depth, known_depth)
    }

    /// Testing what survives the primes up to `depth`.
    fn testing_cost(&self, lattice: &Lattice, depth: u64) -> f64 {
        let Self { selection, starts, .. } = *self;
        let members = selection.sieved(0).len() as f64;
        let bits = (starts.len() / lattice.modulus + 1) as f64;
        // By Mertens' theorem, 0.56 / ln(depth) of all integers survive. Past the wheel primes, whose share of
        // that is counted exactly, the members of a pattern survive about independently.
        let log = ln(self.full_depth() as f64) * 2.0;
        let (surviving, prime) = (0.56 / ln(depth as f64) / COPRIME_SHARE, 1.0 / log / COPRIME_SHARE);
        let passes = pow(surviving, members) + pow(prime.min(surviving), members) * (members - 1.0);
        let bit_cost =
            if members == 1.0 && self.full_depth() <= u16::MAX.into() { LANE_TEST_BIT_COST } else { TEST_BIT_COST };
        bits * lattice.modulus as f64 * lattice.finest_share * passes * bit_cost * log / core::f64::consts::LN_2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every wheel leaves the same starts to test, so a wide range must never stay on a coarse one to save tests.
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
                let lattice = model.best_counting().lattice;
                assert!(lattice.modulus >= 210, "{selection:?} from {first} has {}", lattice.modulus);
            }
        }
    }

    #[test]
    fn a_long_table_is_for_many_rows_with_memory_to_spare() {
        let (selection, first) = (Selection::default(), 10_u64.pow(14));
        let ordered = Lattice::ordered(&selection);
        let is_long = |len: u64, limit: Option<u64>| {
            let (tuning, starts) = (&Tuning::within(limit), Span { first, last: first + len });
            let model = CostModel { selection: &selection, ordered: &ordered, starts, tuning, known_depth: 0 };
            model.best_counting().tuning.table_max > tuning.table_max
        };
        assert!(is_long(10_u64.pow(10), None) && is_long(10_u64.pow(10), Some(64 << 20)));
        assert!(!is_long(10_u64.pow(7), None) && !is_long(10_u64.pow(10), Some(16 << 20)));
    }

    #[test]
    fn a_limit_that_holds_every_sieving_prime_leaves_nothing_to_test() {
        let (selection, starts) = (Selection::default(), Span { first: u64::MAX - 200_000_000, last: u64::MAX });
        let (ordered, tuning) = (&Lattice::ordered(&selection), &Tuning::within(Some(256 << 20)));
        let model = CostModel { selection: &selection, ordered, starts, tuning, known_depth: 0 };
        assert_eq!(model.best_counting().depth, model.full_depth());
    }

    #[test]
    fn primes_that_do_not_fit_are_found_anew_unless_the_range_is_narrow() {
        let (selection, first) = (Selection::default(), 10_u64.pow(18));
        let (ordered, tuning) = (&Lattice::ordered(&selection), &Tuning::within(Some(32 << 20)));
        let fed_depth = |len: u64| {
            let starts = Span { first, last: first + len };
            CostModel { selection: &selection, ordered, starts, tuning, known_depth: 0 }.best_counting().fed_depth
        };
        assert_eq!([200_000_000, 1_000_000].map(fed_depth), [Some(1_000_000_000), None]);
    }

    #[test]
    fn the_wheel_grows_with_the_number_of_forms() {
        let (tuning, starts) = (Tuning::default(), Span { first: 2, last: 10_u64.pow(13) });
        let modulus = |len: u32| {
            let chain: Vec<_> = (0..len).map(|place| (1 << place, (1 << place) - 1)).collect();
            let selection = Selection::forms(&chain).unwrap();
            let ordered = Lattice::ordered(&selection);
            let model = CostModel { selection: &selection, ordered: &ordered, starts, tuning: &tuning, known_depth: 0 };
            model.best_counting().lattice.modulus
        };
        assert!(modulus(2) <= 30_030 && modulus(10) > 30_030, "{} and {}", modulus(2), modulus(10));
    }
}
