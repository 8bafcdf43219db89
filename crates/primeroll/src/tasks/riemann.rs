//! Riemann's estimate of the count of primes, and its inverse. Its error is below the root of x, as far as is known.

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

/// Newton's method has converged after fewer steps than this, for any count.
const NEWTON_STEPS: u32 = 6;

/// Below this count the estimate is no better than a rough bound.
const LEAST_COUNT: u128 = 100;

/// About where the `n`th prime lies.
pub(super) fn nth_prime_estimate(n: u128) -> u128 {
    let count = n.max(LEAST_COUNT) as f64;
    let mut x = count * count.ln();
    for _ in 0..NEWTON_STEPS {
        x += (count - riemann_r(x)) * x.ln();
    }
    x as u128
}

/// The first terms of R(x), which is the sum of mu(n) li(x^(1/n)) / n. The others are far below its error.
fn riemann_r(x: f64) -> f64 {
    let log = x.ln();
    li_of_exp(log) - li_of_exp(log / 2.0) / 2.0 - li_of_exp(log / 3.0) / 3.0
}

/// The logarithmic integral of e to the power `log`, by a series whose terms are all positive.
fn li_of_exp(log: f64) -> f64 {
    let (mut sum, mut power, mut k) = (0.0, 1.0, 0.0);
    while power > sum * f64::EPSILON {
        k += 1.0;
        power *= log / k;
        sum += power / k;
    }
    EULER_GAMMA + log.ln() + sum
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::PRIME_COUNT_U64;
    use primeroll_testkit::cases;

    use super::*;

    #[test]
    fn the_estimate_is_within_two_roots() {
        let published = cases::from_zero("nth");
        let sieved = (1..).zip(primeroll_eratosthenes::primes(..10_000_000).map(u128::from)).skip(100).step_by(97);
        for (n, prime) in published.chain(sieved).chain([(PRIME_COUNT_U64.into(), (1 << 64) - 59)]) {
            assert!(nth_prime_estimate(n).abs_diff(prime) < 2 * prime.isqrt(), "prime number {n}");
        }
    }
}
