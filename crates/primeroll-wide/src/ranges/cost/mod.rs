//! The cost model that picks a window's length, its wheel, and how deep to sieve it.
//!
//! A finer wheel crosses off less but has more rows, and each row pays for every sieving prime. A deeper sieve leaves
//! fewer candidates to test.

mod constants;

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::float::{ln, pow};
use primeroll_core::internal::{SMALL_PRIME_MAX, SMALL_PRIMES};
use primeroll_eratosthenes::{Form, Lattice, Selection};

use self::constants::{
    CANDIDATE_COST, PROOF_COST, PROOF_DOUBLING_BITS, PROVING_COST_MAX, SIEVING_COST_MAX, TEST_COST, row_costs,
};
use super::memory::Limits;
use crate::certainty::Certainty;
use crate::proof::BASES_LIMIT;
use crate::span::WideSpan;

/// The most times that a window is shortened before it is estimated again.
const SHRINK_MAX: f64 = 1e6;

/// Takes a window of some length from one end of a span.
pub(super) type Cut = fn(WideSpan, u128) -> WideSpan;

/// How a window is to be sieved, and what that should give.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// An index for [`CostModel::lattice`].
    pub(super) lattice: usize,
    pub(super) depth: u32,
    pub(super) candidates: f64,
    row_bits: f64,
    sieving_cost: f64,
    cost: f64,
}

/// What a window's cost depends on, beside the window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Workload {
    /// The share of the candidates that will be tested.
    pub(super) tested_share: f64,
    /// The sieving primes up to this are known.
    pub(super) known_depth: u64,
}

/// The costs of the windows of one selection.
#[derive(Clone, Debug)]
pub(super) struct CostModel {
    selection: Selection,
    certainty: Certainty,
    limits: Limits,
    /// From the coarsest on, as far as they have been of interest.
    lattices: Vec<Lattice<u128>>,
    /// The share of all integers that are starts with no member that a pre-sieved prime divides.
    presieved_share: f64,
}

/// The share of the starts in `lattice` that have no member that `prime` divides.
fn kept_share(lattice: &Lattice<u128>, forms: &[Form], prime: u32) -> f64 {
    if lattice.has_taken_in(prime.into()) {
        return 1.0;
    }
    let mut is_taken = [false; SMALL_PRIME_MAX as usize];
    forms.iter().filter_map(|form| form.root(prime)).for_each(|root| is_taken[root as usize] = true);
    1.0 - is_taken.iter().filter(|&&is_taken| is_taken).count() as f64 / f64::from(prime)
}

impl CostModel {
    pub(super) fn new(selection: &Selection, certainty: Certainty, limits: Limits) -> Self {
        let coarsest = Lattice::coarsest(selection);
        let shares = SMALL_PRIMES.iter().map(|&prime| kept_share(&coarsest, selection.sieved(0), prime));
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
            let estimate = self.cheapest(window, workload);
            let excess = (estimate.candidates / self.limits.candidates as f64)
                .max(estimate.row_bits / self.limits.row_bits as f64)
                .max(estimate.sieving_cost / SIEVING_COST_MAX)
                .max(workload.tested_share * self.proving_cost(window, estimate) / PROVING_COST_MAX);
            if excess <= 1.0 || window.len() <= self.lattices[0].modulus {
                return window;
            }
            // A first guess can span all heights, and says little about the one where the window will lie.
            window = cut(starts, (window.len() as f64 / excess.min(SHRINK_MAX) * 0.95) as u128);
        }
    }

    /// The cost of those proofs that need factors. Others add little to that of the tests.
    fn proving_cost(&self, window: WideSpan, estimate: Estimate) -> f64 {
        let height = self.selection.height(window.range());
        if self.certainty == Certainty::Probable || height < BASES_LIMIT {
            return 0.0;
        }
        let (members, bits) = (self.selection.sieved(0).len() as f64, f64::from(height.ilog2()));
        // By Mertens' theorem again, this share of the numbers that survive are prime.
        let prime_share = 1.78 * f64::from(estimate.depth.ilog2()) / bits;
        let proofs = members * estimate.candidates * pow(prime_share, members);
        proofs * PROOF_COST * pow(2.0, (bits - 100.0) / PROOF_DOUBLING_BITS)
    }

    /// The cheapest way to sieve `window`.
    pub(super) fn cheapest(&mut self, window: WideSpan, workload: Workload) -> Estimate {
        let mut best = self.best_depth(0, window, workload);
        loop {
            let finer = best.lattice + 1;
            if finer == self.lattices.len() {
                let Some(lattice) = self.lattices[best.lattice].refined(&self.selection) else { return best };
                self.lattices.push(lattice);
            }
            let estimate = self.best_depth(finer, window, workload);
            if estimate.cost >= best.cost {
                return best;
            }
            best = estimate;
        }
    }

    /// The cheapest way on one lattice. As the depth grows, the cost falls and then rises.
    fn best_depth(&self, lattice: usize, window: WideSpan, workload: Workload) -> Estimate {
        // A sieving prime must not be a member itself.
        let members = self.selection.sieved(0).iter().map(|form| form.at(window.first).min(form.at(window.last)));
        let deepest = members.fold(u128::MAX, u128::min).saturating_sub(1).min(self.limits.depth.into()) as u32;
        let mut best = self.estimate(lattice, SMALL_PRIME_MAX as u32, window, workload);
        for depth in (10..u32::BITS).map(|bits| 1 << bits).take_while(|&depth| depth <= deepest) {
            let estimate = self.estimate(lattice, depth, window, workload);
            if estimate.cost < best.cost {
                best = estimate;
            } else if depth / 8 > best.depth {
                break;
            }
        }
        best
    }

    fn estimate(&self, lattice: usize, depth: u32, window: WideSpan, workload: Workload) -> Estimate {
        let Lattice { modulus, classes, .. } = &self.lattices[lattice];
        let (len, members) = (window.len() as f64, self.selection.sieved(0).len() as f64);
        let row_bits = len / *modulus as f64;
        // By Mertens' theorem, the share of the integers that survive falls as 1 / ln(depth).
        let thinning = ln(depth.into()) / ln(SMALL_PRIME_MAX as f64);

        let (costs, rows) =
            (row_costs(modulus.saturating_mul(self.selection.steepest())), classes.len() as f64 * members);
        let sieving_cost =
            costs.sieving(rows, rows * row_bits, depth.into()) + costs.finding(depth.into(), workload.known_depth);

        let candidates = len * self.presieved_share / pow(thinning, members);
        let bits = f64::from(self.selection.height(window.range()).max(u64::MAX.into()).ilog2());
        let cost = sieving_cost + candidates * (CANDIDATE_COST + workload.tested_share * TEST_COST * bits * bits);
        Estimate { lattice, depth, candidates, row_bits, sieving_cost, cost }
    }
}
