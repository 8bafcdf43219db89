//! The cost model that picks a window's length, its wheel, and how deep to sieve it.
//!
//! A finer wheel crosses off less but has more rows, and each row pays for every sieving prime. A deeper sieve leaves
//! fewer candidates to test. Costs are rough nanoseconds; only their ratios matter.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{SMALL_PRIME_MAX, SMALL_PRIMES};
use primeroll_eratosthenes::{Lattice, Selection};

use super::memory::Limits;
use crate::certainty::Certainty;
use crate::proof::BASES_LIMIT;
use crate::span::WideSpan;

/// Starting a row, and starting each of its smallest primes.
const ROW_COST: f64 = 700.0;
const SMALL_PRIME_COST: f64 = 3.0;
const SMALL_PRIME_DEPTH: u32 = 12_000;
/// Pre-sieving one bit, and crossing one off.
const BIT_COST: f64 = 0.07;
const HIT_COST: f64 = 0.7;
/// Finding one prime's first hit in one row: from the table, and past it.
const TABLE_PRIME_COST: f64 = 1.8;
const STREAMED_PRIME_COST: f64 = 4.0;
const TABLE_DEPTH: u32 = 1 << 20;
/// Above this modulus, each first hit takes divisions, and each inverse takes Euclid's algorithm.
const SMALL_MODULUS_MAX: u128 = 1 << 20;
const DIVIDED_PRIME_COST: f64 = 10.0;
const EUCLID_COST: f64 = 90.0;
/// Finding sieving primes: to begin, and for each integer.
const STORE_COST: f64 = 9_000.0;
const STORE_INTEGER_COST: f64 = 0.3;
/// Collecting and sorting one candidate.
const CANDIDATE_COST: f64 = 15.0;
/// A strong test in lanes, for each squared bit of the number.
const TEST_COST: f64 = 0.03;

/// A proof from neighbours at 100 bits, and how many more bits double that.
const PROOF_COST: f64 = 15_000.0;
const PROOF_DOUBLING_BITS: f64 = 8.0;

/// The longest that sieving one window may take, and proving its matches. This keeps progress and cancellation prompt.
const SIEVING_COST_MAX: f64 = 3e8;
const PROVING_COST_MAX: f64 = 3e9;

/// The most times that a window is shortened before it is planned again.
const SHRINK_MAX: f64 = 1e6;

/// Takes a window of some length from one end of a span.
pub(super) type Cut = fn(WideSpan, u128) -> WideSpan;

/// How a window is to be sieved, and what that should give.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// An index for [`Planner::lattice`].
    pub(super) lattice: usize,
    pub(super) depth: u32,
    pub(super) candidates: f64,
    row_bits: f64,
    sieving_cost: f64,
    cost: f64,
}

/// What a window's plan depends on, beside the window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Workload {
    /// The share of the candidates that will be tested.
    pub(super) tested_share: f64,
    /// The sieving primes up to this are known.
    pub(super) known_depth: u64,
}

/// Plans the windows of one selection.
#[derive(Clone, Debug)]
pub(super) struct Planner {
    selection: Selection,
    certainty: Certainty,
    limits: Limits,
    /// From the coarsest on, as far as they have been of interest.
    lattices: Vec<Lattice<u128>>,
    /// The share of all integers that are starts with no member that a pre-sieved prime divides.
    presieved_share: f64,
}

/// About how many primes there are up to `x`.
fn prime_count(x: u32) -> f64 {
    f64::from(x) / (ln(x.into()) - 1.0)
}

/// The share of the starts in `lattice` that have no member that `prime` divides.
fn kept_share(lattice: &Lattice<u128>, offsets: &[u64], prime: u64) -> f64 {
    if lattice.has_taken_in(prime) {
        return 1.0;
    }
    let mut is_taken = [false; SMALL_PRIME_MAX as usize];
    offsets.iter().for_each(|offset| is_taken[(offset % prime) as usize] = true);
    1.0 - is_taken.iter().filter(|&&is_taken| is_taken).count() as f64 / prime as f64
}

impl Planner {
    pub(super) fn new(selection: &Selection, certainty: Certainty, limits: Limits) -> Self {
        let coarsest = Lattice::coarsest(selection);
        let shares = SMALL_PRIMES.iter().map(|&prime| kept_share(&coarsest, &selection.shapes()[0], prime.into()));
        let presieved_share = coarsest.classes.len() as f64 / coarsest.modulus as f64 * shares.product::<f64>();
        Self { selection: selection.clone(), certainty, limits, lattices: vec![coarsest], presieved_share }
    }

    /// The coarsest lattice is number 0.
    pub(super) fn lattice(&self, index: usize) -> &Lattice<u128> {
        &self.lattices[index]
    }

    /// The longest window of at most `len` starts that `cut` can take from `starts` within the limits.
    pub(super) fn fit(&mut self, starts: WideSpan, cut: Cut, len: u128, workload: Workload) -> WideSpan {
        if self.lattices[0].classes.is_empty() {
            return starts;
        }
        let mut window = cut(starts, len);
        loop {
            let plan = self.plan(window, workload);
            let excess = (plan.candidates / self.limits.candidates as f64)
                .max(plan.row_bits / self.limits.row_bits as f64)
                .max(plan.sieving_cost / SIEVING_COST_MAX)
                .max(workload.tested_share * self.proving_cost(window, plan) / PROVING_COST_MAX);
            if excess <= 1.0 || window.len() <= self.lattices[0].modulus {
                return window;
            }
            // A first guess can span all heights, and says little about the one where the window will lie.
            window = cut(starts, (window.len() as f64 / excess.min(SHRINK_MAX) * 0.95) as u128);
        }
    }

    /// The cost of those proofs that need factors. Others add little to that of the tests.
    fn proving_cost(&self, window: WideSpan, plan: Plan) -> f64 {
        if self.certainty == Certainty::Probable || window.last < BASES_LIMIT {
            return 0.0;
        }
        let (members, bits) = (self.selection.shapes()[0].len() as f64, f64::from(window.last.ilog2()));
        // By Mertens' theorem again, this share of the numbers that survive are prime.
        let prime_share = 1.78 * f64::from(plan.depth.ilog2()) / bits;
        let proofs = members * plan.candidates * pow(prime_share, members);
        proofs * PROOF_COST * pow(2.0, (bits - 100.0) / PROOF_DOUBLING_BITS)
    }

    /// The cheapest way to sieve `window`.
    pub(super) fn plan(&mut self, window: WideSpan, workload: Workload) -> Plan {
        let mut best = self.best_depth(0, window, workload);
        loop {
            let finer = best.lattice + 1;
            if finer == self.lattices.len() {
                let Some(lattice) = self.lattices[best.lattice].refined(&self.selection) else { return best };
                self.lattices.push(lattice);
            }
            let plan = self.best_depth(finer, window, workload);
            if plan.cost >= best.cost {
                return best;
            }
            best = plan;
        }
    }

    /// The cheapest plan on one lattice. As the depth grows, the cost falls and then rises.
    fn best_depth(&self, lattice: usize, window: WideSpan, workload: Workload) -> Plan {
        // A sieving prime must not be a start itself.
        let deepest = window.first.saturating_sub(1).min(self.limits.depth.into()) as u32;
        let mut best = self.estimate(lattice, SMALL_PRIME_MAX as u32, window, workload);
        for depth in (10..u32::BITS).map(|bits| 1 << bits).take_while(|&depth| depth <= deepest) {
            let plan = self.estimate(lattice, depth, window, workload);
            if plan.cost < best.cost {
                best = plan;
            } else if depth / 8 > best.depth {
                break;
            }
        }
        best
    }

    fn estimate(&self, lattice: usize, depth: u32, window: WideSpan, workload: Workload) -> Plan {
        let Lattice { modulus, classes, .. } = &self.lattices[lattice];
        let (len, members) = (window.len() as f64, self.selection.shapes()[0].len() as f64);
        let row_bits = len / *modulus as f64;
        // By Mertens' theorem, the share of the integers that survive falls as 1 / ln(depth).
        let thinning = ln(depth.into()) / ln(SMALL_PRIME_MAX as f64);

        let tabled = prime_count(depth.min(TABLE_DEPTH));
        let row_cost = ROW_COST
            + SMALL_PRIME_COST * prime_count(depth.min(SMALL_PRIME_DEPTH))
            + TABLE_PRIME_COST * tabled
            + STREAMED_PRIME_COST * (prime_count(depth) - tabled)
            + row_bits * (BIT_COST + HIT_COST * ln(thinning));
        let store_cost = match u64::from(depth).saturating_sub(workload.known_depth) {
            0 => 0.0,
            integers => STORE_COST + STORE_INTEGER_COST * integers as f64,
        };
        let rows = classes.len() as f64 * members;
        let mut sieving_cost = rows * row_cost + store_cost;
        if *modulus > SMALL_MODULUS_MAX {
            // The table's inverses serve all rows, and the others are found for each.
            let inverses = tabled + rows * (prime_count(depth) - tabled);
            sieving_cost += DIVIDED_PRIME_COST * rows * prime_count(depth) + EUCLID_COST * inverses;
        }

        let candidates = len * self.presieved_share / pow(thinning, members);
        let bits = f64::from(window.last.max(u64::MAX.into()).ilog2());
        let cost = sieving_cost + candidates * (CANDIDATE_COST + workload.tested_share * TEST_COST * bits * bits);
        Plan { lattice, depth, candidates, row_bits, sieving_cost, cost }
    }
}
