//! Exact quotients, roots and sums of integers.

use core::num::Wrapping;
use core::ops::Range;

use primeroll_core::internal::float::pow;
use primeroll_core::internal::{Dividend, MAX_QUOTIENT, Simd, floor_sqrt};

/// Consecutive quotients are taken this many at a time.
const CHUNK: usize = 256;

/// A sum modulo 2^128. Terms may pass that, but no result does.
pub(crate) type Sum = Wrapping<i128>;

/// `n` as a term of a [`Sum`].
#[inline(always)]
pub(crate) fn term(n: impl Into<i128>) -> Sum {
    Wrapping(n.into())
}

/// `dividend / divisor`. Floats are faster, wherever they can be made exact.
#[inline(always)]
pub(crate) fn divide(dividend: u64, divisor: u64) -> u64 {
    if dividend / MAX_QUOTIENT < divisor && divisor < 1 << 53 {
        Dividend::new(dividend.into(), false).over(divisor, MAX_QUOTIENT)
    } else {
        dividend / divisor
    }
}

/// The sum of `term_of`(n, `x` / `divisor`(n)) over `integers`. The divisors ascend.
#[inline(always)]
pub(crate) fn sum_over_quotients(
    simd: Simd,
    x: u64,
    integers: Range<u64>,
    divisor: impl Fn(u64) -> u64,
    term_of: impl Fn(u64, u64) -> Sum,
) -> Sum {
    simd.run(
        #[inline(always)]
        || {
            let (dividend, mut sum) = (Dividend::new(x.into(), true), term(0));
            for start in integers.clone().step_by(CHUNK) {
                let chunk = start..integers.end.min(start + CHUNK as u64);
                let mut quotients = [0; CHUNK];
                let slots = quotients[..(chunk.end - start) as usize].iter_mut().enumerate();
                if x / MAX_QUOTIENT < divisor(start) && divisor(chunk.end - 1) < 1 << 51 {
                    for (index, quotient) in slots {
                        *quotient = dividend.long_quotient(divisor(start + index as u64));
                    }
                } else {
                    for (index, quotient) in slots {
                        *quotient = x / divisor(start + index as u64);
                    }
                }
                for (n, &quotient) in chunk.zip(&quotients) {
                    sum += term_of(n, quotient);
                }
            }
            sum
        },
    )
}

/// The sum of the integers up to `n`.
#[inline(always)]
pub(crate) fn triangle(n: u64) -> Sum {
    let n = u128::from(n);
    Wrapping(((n * n + n) / 2) as i128)
}

/// The largest `r` with `r * (r + 1) <= n`.
#[inline(always)]
pub(crate) fn pronic_root(n: u64) -> u64 {
    let root = floor_sqrt(n);
    root - u64::from(root * (root + 1) > n)
}

/// About `factor * x^exponent`. It is the same on every machine.
pub(crate) fn scaled_power(factor: f64, x: u64, exponent: f64) -> u64 {
    (factor * pow(x as f64, exponent)) as u64
}

#[cfg(test)]
mod tests {
    use primeroll_testkit::{awkward, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(10_000))]

        #[test]
        fn quotients_are_exact_beside_multiples(n in awkward(u64::MAX), divisor in awkward(u64::MAX)) {
            let divisor = divisor.max(1);
            let multiple = n / divisor * divisor;
            for dividend in [n, multiple, multiple.saturating_sub(1), divisor.saturating_mul(MAX_QUOTIENT) - 1] {
                prop_assert_eq!(divide(dividend, divisor), dividend / divisor);
            }
        }

        #[test]
        fn consecutive_quotients_are_exact(x in awkward(u64::MAX), n in awkward(1 << 53), is_below: bool) {
            let (n, simd) = (n + 3, Simd::best());
            let x = (x / n * n).saturating_sub(is_below.into());
            let sum = sum_over_quotients(simd, x, n - 2..n + 19, |n| n, |n, quotient| term(n ^ quotient));
            prop_assert_eq!(sum, (n - 2..n + 19).map(|n| term(n ^ (x / n))).sum());
        }

        #[test]
        fn pronic_roots_are_exact(root in awkward(u32::MAX.into())) {
            prop_assert_eq!(pronic_root(root * (root + 1)), root);
            prop_assert_eq!(pronic_root((root * (root + 1)).saturating_sub(1)), root.saturating_sub(1));
        }
    }
}
