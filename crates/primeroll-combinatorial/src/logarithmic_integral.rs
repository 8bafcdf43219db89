//! The smooth functions that follow the count of primes, and the check of a count against one of them.
//!
//! The series and the continued fraction are those of Abramowitz and Stegun, *Handbook of Mathematical Functions*,
//! section 5.1. The bound is from J. Büthe, *Estimating pi(x) and related functions under partial RH assumptions* (2016).

use core::f64::consts::PI;

use primeroll_core::internal::float::{ln, pow, sqrt};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

/// The continued fraction has converged at this depth, for any argument from 1 up.
const FRACTION_DEPTH: u32 = 120;

/// Zeta adds this many terms, and estimates the others by the Euler-Maclaurin formula.
const ZETA_TERMS: u32 = 20;

/// The Bernoulli numbers B(2j) over (2j)!, for that formula.
const BERNOULLI: [f64; 5] = [1.0 / 12.0, -1.0 / 720.0, 1.0 / 30_240.0, -1.0 / 1_209_600.0, 1.0 / 47_900_160.0];

/// From here to 1.4e25, pi(x) is within sqrt(x) ln(x) / 8 pi of li(x).
const BOUND_FROM: u128 = 2657;

/// The logarithmic integral, from 0 to `x`. It is minus infinity at 1, and NaN below 0.
///
/// It has about 14 right digits, and takes under a microsecond up to 1e24.
///
/// ```
/// assert_eq!(primeroll_combinatorial::li(1e9).round(), 50_849_235.0);
/// ```
pub fn li(x: f64) -> f64 {
    if x == 0.0 || x == f64::INFINITY {
        return x;
    }
    let log = ln(x);
    if log < -1.0 {
        // The series would cancel to nothing.
        let level = |deeper, k| f64::from(2 * k - 1) - log - f64::from(k * k) / deeper;
        return -x / (1..=FRACTION_DEPTH).rev().fold(f64::INFINITY, level);
    }
    EULER_GAMMA + ln(log.abs()) + exponential_series(log, |_| 1.0)
}

/// Riemann's R, the sum of mu(n) li(x^(1/n)) / n, which is nearer to the count of primes than [`li`] as a rule.
///
/// It has about 14 right digits, and takes some microseconds. It is 0 at 0, and NaN for any other `x` below 1.
///
/// ```
/// assert_eq!(primeroll_combinatorial::riemann_r(1e9).round(), 50_847_455.0);
/// ```
pub fn riemann_r(x: f64) -> f64 {
    if x == 0.0 || x == f64::INFINITY {
        return x;
    }
    // This is Gram's series.
    if x < 1.0 { f64::NAN } else { 1.0 + exponential_series(ln(x), |k| 1.0 / zeta(k + 1.0)) }
}

/// Whether there could be `count` primes up to `x`. A term that is lost or wrong nearly always fails this.
pub fn is_plausible_count(x: u128, count: u128) -> bool {
    if x < BOUND_FROM {
        return count <= x;
    }
    let x = x as f64;
    (count as f64 - li(x)).abs() < sqrt(x) * ln(x) / (8.0 * PI)
}

/// The sum of `weight(k) log^k / (k k!)` over k from 1.
fn exponential_series(log: f64, weight: impl Fn(f64) -> f64) -> f64 {
    let (mut sum, mut power, mut k) = (0.0_f64, 1.0_f64, 0.0);
    while power.abs() > sum.abs() * f64::EPSILON {
        k += 1.0;
        power *= log / k;
        sum += weight(k) * power / k;
    }
    sum
}

/// Riemann's zeta function, for `s` from 2 up.
fn zeta(s: f64) -> f64 {
    let mut sum = 0.0;
    for n in 2..ZETA_TERMS {
        let term = pow(n.into(), -s);
        sum += term;
        if term < f64::EPSILON / 8.0 {
            return 1.0 + sum;
        }
    }
    let n = f64::from(ZETA_TERMS);
    let term = pow(n, -s);
    sum += term * (n / (s - 1.0) + 0.5);
    let (mut derivative, mut exponent) = (term * s / n, s + 1.0);
    for coefficient in BERNOULLI {
        sum += coefficient * derivative;
        derivative *= exponent * (exponent + 1.0) / (n * n);
        exponent += 2.0;
    }
    1.0 + sum
}

#[cfg(test)]
mod tests {
    use primeroll_testkit::cases;

    use super::*;

    fn assert_near(found: f64, expected: f64) {
        assert!((found / expected - 1.0).abs() < 1e-13, "{found:e}, not {expected:e}");
    }

    /// The values are PARI's.
    #[test]
    fn values_have_their_digits() {
        let li_values = [
            (1e-20, -2.1262443787152953e-22),
            (0.3, -0.15741490289468948),
            (0.5, -0.37867104306108795),
            (2.0, 1.045163780117493),
            (1e6, 78627.54915946219),
            (1e24, 1.8435599767366349e22),
            (1e100, 4.361971987140703e97),
        ];
        for (x, value) in li_values {
            assert_near(li(x), value);
        }
        let r_values = [
            (1.5, 1.2843971831532932),
            (100.0, 25.661633266924184),
            (1e6, 78527.3994291277),
            (1e24, 1.8435599767347541e22),
            (1e100, 4.361971987140703e97),
        ];
        for (x, value) in r_values {
            assert_near(riemann_r(x), value);
        }
    }

    #[test]
    fn the_ends_of_the_domains() {
        assert_eq!([0.0, 1.0, f64::INFINITY].map(li), [0.0, f64::NEG_INFINITY, f64::INFINITY]);
        assert_eq!([0.0, 1.0, f64::INFINITY].map(riemann_r), [0.0, 1.0, f64::INFINITY]);
        assert!([li(-1.0), li(f64::NAN), riemann_r(0.5), riemann_r(f64::NAN)].iter().all(|value| value.is_nan()));
        assert!(li(f64::MAX).is_finite() && riemann_r(f64::MAX).is_finite());
    }

    /// A count is farthest from li just before a prime, or at one.
    fn sweep_bound(last: u64) {
        for (before, prime) in (0..).zip(primeroll_eratosthenes::primes(..=last).map(u128::from)) {
            assert!(is_plausible_count(prime - 1, before) && is_plausible_count(prime, before + 1), "{prime}");
        }
    }

    #[test]
    fn true_counts_are_plausible_and_far_ones_are_not() {
        sweep_bound(10_000_000);
        for (x, count) in cases::from_zero("count").chain([(crate::MAX_X, 18_435_599_767_349_200_867_866)]) {
            assert!(is_plausible_count(x, count), "{x}");
            assert!(!is_plausible_count(x, count + 4 * x.isqrt().max(BOUND_FROM)), "{x}");
        }
    }

    #[test]
    #[ignore = "slow tier"]
    fn the_bound_holds_at_every_prime_to_ten_billion() {
        sweep_bound(10_000_000_000);
    }
}
