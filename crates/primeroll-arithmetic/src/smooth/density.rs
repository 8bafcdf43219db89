//! Estimates of how many integers are products of given primes, by the saddle-point method. They only steer work.
//!
//! Let Z(s) be the product of 1 / (1 - p^-s) over the primes, and let s minimise x^s Z(s). Then about
//! x^s Z(s) / (s sqrt(2 pi V)) products are at most x, where V is the second derivative of ln Z at s. Near x their
//! number grows as x^s.

use alloc::vec::Vec;
use core::f64::consts::{E, TAU};

use primeroll_core::internal::float::{ln, pow, sqrt};
use primeroll_core::is_prime;

use crate::cost::prime_count;

/// The primes up to this are taken one by one, and the rest by octaves.
const SINGLE_MAX: u64 = 48;

const NEWTON_STEPS: usize = 4;

/// Primes of about one size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    size: f64,
    log: f64,
    count: f64,
}

/// The primes up to `bound`, ascending. The first fifteen each have a group of their own.
pub(super) fn groups(bound: u64) -> Vec<Group> {
    let group = |size: f64, count: f64| Group { size, log: ln(size), count };
    let mut groups: Vec<_> =
        (2..=bound.min(SINGLE_MAX)).filter(|&n| is_prime(n)).map(|p| group(p as f64, 1.0)).collect();
    let mut low = SINGLE_MAX as f64;
    while low < bound as f64 {
        let high = (2.0 * low).min(bound as f64);
        groups.push(group(sqrt(low * high), prime_count(high) - prime_count(low)));
        low = high;
    }
    groups
}

/// How the products of some primes lie near a height.
#[derive(Clone, Copy, Debug)]
pub(super) struct Density {
    height: f64,
    /// How many there are up to the height.
    pub(super) count: f64,
    /// Their number grows as this power of the height.
    pub(super) exponent: f64,
}

impl Density {
    pub(super) fn new(groups: &[Group], height: f64) -> Self {
        if groups.first().is_none_or(|least| least.size > height) {
            return Self { height, count: 1.0, exponent: 0.0 };
        }
        let log_height = ln(height);
        let prime_count: f64 = groups.iter().map(|group| group.count).sum();
        let mut exponent = (prime_count / log_height).min(0.7);
        let mut variance = 0.0;
        for _ in 0..NEWTON_STEPS {
            let mut mean = 0.0;
            variance = 0.0;
            for group in groups {
                let share = 1.0 / (pow(group.size, exponent) - 1.0);
                mean += group.count * group.log * share;
                variance += group.count * group.log * group.log * share * (1.0 + share);
            }
            // The mean is close to a power of the exponent, so the step is taken in their logarithms.
            exponent = (exponent * pow(mean / log_height, mean / (exponent * variance))).min(1.5);
        }
        let log_product: f64 = groups.iter().map(|group| -group.count * ln(1.0 - pow(group.size, -exponent))).sum();
        let count = pow(E, exponent * log_height + log_product) / (exponent * sqrt(TAU * variance));
        Self { height, count: count.clamp(1.0, height), exponent: exponent.min(1.0) }
    }

    /// About how many lie among the `len` integers up to the height.
    pub(super) fn count_in(&self, len: f64) -> f64 {
        let share = (len / self.height).min(1.0);
        self.count * if share < 0.01 { self.exponent * share } else { 1.0 - pow(1.0 - share, self.exponent) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::count_smooth;

    #[test]
    fn estimates_are_within_a_half() {
        for (bound, height) in [(2, 1e18), (7, 1e3), (7, 1e18), (30, 1e12), (100, 1e9), (1000, 1e8), (30_000, 1e7)] {
            let ratio = Density::new(&groups(bound), height).count / count_smooth(bound, ..=height as u64) as f64;
            assert!((0.67..1.5).contains(&ratio), "{bound} {height}: {ratio}");
        }
    }
}
