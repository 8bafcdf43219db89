//! The cost of each term for each integer of its interval, at any height. Costs are rough nanoseconds with AVX2.
//!
//! The leaves of a prime p whose quotients are near n have multipliers near x/pn, and x/pn^2 of those for each integer.

use primeroll_core::internal::float::{ln, pow, sqrt};

use crate::parameters::Parameters;

/// Sieving one integer by Eratosthenes, and spreading it into a window.
const SIEVE_COST: f64 = 0.09;
const WINDOW_COST: f64 = 0.04;
/// A and C: one leaf, and one prime in one window of so many integers.
const EASY_LEAF_COST: f64 = 0.65;
const RUN_COST: f64 = 60.0;
const WINDOW_SPAN: f64 = 130_560.0;
/// B: finding one prime, and looking up its quotient.
const B_LEAF_COST: f64 = 8.0;
/// D, in a segment of so many integers: one prime's turn, one hit, and one pattern.
const SEGMENT_SPAN: f64 = 983_040.0;
const LEVEL_COST: f64 = 25.0;
const HIT_COST: f64 = 0.8;
const PATTERN_COST: f64 = 1200.0;
/// D's three ways to weigh a prime's leaves in a segment: the cost to begin, and for each leaf.
const HARD_LEAF_COSTS: [(f64, f64); 3] = [(0.0, 35.0), (200.0, 6.0), (1700.0, 1.4)];

/// The primes are integrated over in this many bands.
const BANDS: u32 = 8;

/// The parameters as floats.
pub(super) struct CostModel {
    x: f64,
    y: f64,
    z: f64,
    x_star: f64,
}

impl CostModel {
    pub(super) fn new(parameters: &Parameters) -> Self {
        let [y, z, x_star] = [parameters.y(), parameters.z(), parameters.x_star()].map(|n| n as f64);
        Self { x: parameters.x() as f64, y, z, x_star }
    }

    /// A and C, near the quotient `n`.
    pub(super) fn easy(&self, n: f64) -> f64 {
        let Self { x, y, x_star, .. } = *self;
        let least = (x / (n * n)).max(x / (n * y)).max(sqrt(n).min(x_star));
        let per_prime = |p: f64| RUN_COST / WINDOW_SPAN + EASY_LEAF_COST * x / (p * n * n) / ln(x / (p * n));
        SIEVE_COST + WINDOW_COST + over_primes(least, sqrt(x / n), per_prime)
    }

    /// B, near the quotient `n`.
    pub(super) fn b(&self, n: f64) -> f64 {
        let p = self.x / n;
        SIEVE_COST + if p <= n { B_LEAF_COST * p / n / ln(p.max(3.0)) } else { 0.0 }
    }

    /// D, near the quotient `n`.
    pub(super) fn hard(&self, n: f64) -> f64 {
        let Self { x, y, z, x_star } = *self;
        let last = sqrt(x / n).min(x_star);
        let crossing = |p: f64| LEVEL_COST + (HIT_COST * SEGMENT_SPAN * 8.0 / 30.0 / p).min(PATTERN_COST);
        let weighing = |p: f64| {
            let m = x / (p * n);
            let prime_share = if m <= y { 1.0 / ln(m) } else { 0.0 };
            // Of the integers near m = p^u, about ln(u - 1) / ln(m) are products of two primes above p.
            let composite_share = ln((ln(m) / ln(p) - 1.0).max(1.0)) / ln(m);
            let leaves = SEGMENT_SPAN * m / n * (prime_share + composite_share);
            HARD_LEAF_COSTS.iter().map(|(begin, each)| begin + each * leaves).fold(f64::INFINITY, f64::min)
        };
        let (least, most) = ((x / (n * z)).max(17.0), last.min(sqrt(n)));
        let with_primes = (x / (n * y)).max(least).min(most);
        let leaves = over_primes(least, with_primes, weighing) + over_primes(with_primes, most, weighing);
        (PATTERN_COST + over_primes(7.0, last, crossing) + leaves) / SEGMENT_SPAN
    }
}

/// About the sum of `cost` over the primes from `least` to `most`.
fn over_primes(least: f64, most: f64, cost: impl Fn(f64) -> f64) -> f64 {
    if least >= most {
        return 0.0;
    }
    let ratio = pow(most / least, 1.0 / f64::from(BANDS));
    let (mut low, mut sum) = (least, 0.0);
    for _ in 0..BANDS {
        let middle = low * sqrt(ratio);
        sum += low * (ratio - 1.0) / ln(middle) * cost(middle);
        low *= ratio;
    }
    sum
}
