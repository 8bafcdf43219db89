//! The cost of each term for each integer of its interval, at any height. Costs are rough nanoseconds with AVX2.
//!
//! The leaves of a prime p whose quotients are near n have multipliers near x/pn, and x/pn^2 of those for each integer.

use primeroll_core::internal::float::{ln, pow, sqrt};

use crate::parameters::Parameters;
use crate::tuning::class_window_bytes;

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

/// What a count by classes adds to those costs, as a part that is fixed and a part for each class. From a Zen 2.
///
/// A and C: one leaf, and one prime below the quotients. B: one leaf, and one prime. D: one leaf, and one prime's turn
/// and each of its hits.
const CLASS_EASY_LEAF_COST: [f64; 2] = [0.8, 0.002];
const CLASS_EASY_PRIME_COST: [f64; 2] = [10.0, 1.0];
const CLASS_B_LEAF_COST: [f64; 2] = [10.0, 0.5];
const CLASS_B_PRIME_COST: [f64; 2] = [1.2, 0.0];
const CLASS_HARD_LEAF_COST: [f64; 2] = [4.0, 0.3];
const CLASS_CROSSING_RATIO: f64 = 2.5;

/// The primes are integrated over in this many bands.
const BANDS: u32 = 8;

/// The parameters as floats.
pub(super) struct CostModel {
    x: f64,
    y: f64,
    z: f64,
    x_star: f64,
    window_span: f64,
    /// How many classes there are, in a count by classes.
    classes: Option<f64>,
}

impl CostModel {
    pub(super) fn new(parameters: &Parameters) -> Self {
        let [y, z, x_star] = [parameters.y(), parameters.z(), parameters.x_star()].map(|n| n as f64);
        let classes = parameters.quantity().classes();
        let window_span = classes.map_or(WINDOW_SPAN, |classes| 30.0 * class_window_bytes(classes as usize) as f64);
        Self { x: parameters.x() as f64, y, z, x_star, window_span, classes: classes.map(f64::from) }
    }

    /// One of the costs that a count by classes adds, or else 0.
    fn by_class(&self, [fixed, each]: [f64; 2]) -> f64 {
        self.classes.map_or(0.0, |classes| fixed + each * classes)
    }

    /// A and C, near the quotient `n`.
    pub(super) fn easy(&self, n: f64) -> f64 {
        let Self { x, y, x_star, .. } = *self;
        let least = (x / (n * n)).max(x / (n * y)).max(sqrt(n).min(x_star));
        let leaf_cost = EASY_LEAF_COST + self.by_class(CLASS_EASY_LEAF_COST);
        let per_prime = |p: f64| RUN_COST / self.window_span + leaf_cost * x / (p * n * n) / ln(x / (p * n));
        SIEVE_COST
            + WINDOW_COST
            + over_primes(least, sqrt(x / n), per_prime)
            + self.by_class(CLASS_EASY_PRIME_COST) / ln(n)
    }

    /// B, near the quotient `n`.
    pub(super) fn b(&self, n: f64) -> f64 {
        let p = self.x / n;
        let leaf_cost = B_LEAF_COST + self.by_class(CLASS_B_LEAF_COST);
        let leaves = if p <= n { leaf_cost * p / n / ln(p.max(3.0)) } else { 0.0 };
        SIEVE_COST + leaves + self.by_class(CLASS_B_PRIME_COST) / ln(n)
    }

    /// D, near the quotient `n`.
    pub(super) fn hard(&self, n: f64) -> f64 {
        let Self { x, y, z, x_star, .. } = *self;
        let (class_leaf_cost, crossing_ratio) =
            (self.by_class(CLASS_HARD_LEAF_COST), self.classes.map_or(1.0, |_| CLASS_CROSSING_RATIO));
        let last = sqrt(x / n).min(x_star);
        let crossing = |p: f64| LEVEL_COST + (HIT_COST * SEGMENT_SPAN * 8.0 / 30.0 / p).min(PATTERN_COST);
        let weighing = |p: f64| {
            let m = x / (p * n);
            let prime_share = if m <= y { 1.0 / ln(m) } else { 0.0 };
            // Of the integers near m = p^u, about ln(u - 1) / ln(m) are products of two primes above p.
            let composite_share = ln((ln(m) / ln(p) - 1.0).max(1.0)) / ln(m);
            let leaves = SEGMENT_SPAN * m / n * (prime_share + composite_share);
            let costs = HARD_LEAF_COSTS.iter().map(|(begin, each)| begin + each * leaves);
            costs.fold(f64::INFINITY, f64::min) + class_leaf_cost * leaves
        };
        let (least, most) = ((x / (n * z)).max(17.0), last.min(sqrt(n)));
        let with_primes = (x / (n * y)).max(least).min(most);
        let leaves = over_primes(least, with_primes, weighing) + over_primes(with_primes, most, weighing);
        (PATTERN_COST + crossing_ratio * over_primes(7.0, last, crossing) + leaves) / SEGMENT_SPAN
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
