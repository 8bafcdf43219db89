//! Brent's form of Pollard's rho method, for the smallest factors past trial division.
//!
//! It follows Brent, *An improved Monte Carlo factorization algorithm* (1980).

use primeroll_core::internal::Simd;

use crate::arithmetic::{Montgomery, gcd};

/// Follows `x -> x^2 - constant` in laps that double up to `lap_max` steps, and returns a divisor of the modulus.
///
/// That is 1 if the walk closed no cycle, and the modulus if one step closed a cycle for every factor.
pub(super) fn walk(simd: Simd, ring: Montgomery, constant: u128, lap_max: u64) -> u128 {
    let n = ring.modulus();
    let mut product = ring.one();
    simd.run(
        #[inline(always)]
        || {
            differences(
                &ring,
                constant,
                lap_max,
                #[inline(always)]
                |difference| product = ring.mul(product, difference),
            )
        },
    );
    let mut divisor = gcd(product, n);
    if divisor == n {
        // The product met every factor: find the first single step that met one.
        divisor = 1;
        differences(&ring, constant, lap_max, |difference| {
            if divisor == 1 {
                divisor = gcd(difference, n);
            }
        });
    }
    divisor
}

/// Passes on how far each step is from the start of its lap.
#[inline(always)]
fn differences(ring: &Montgomery, constant: u128, lap_max: u64, mut visit: impl FnMut(u128)) {
    let (mut hare, mut lap) = (2, 8);
    while lap <= lap_max {
        let tortoise = hare;
        for _ in 0..lap {
            hare = ring.mul_sub(hare, hare, constant);
            visit(ring.sub(tortoise, hare));
        }
        lap *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_walk_parts_factors_that_it_meets_together() {
        let n = 16_411 * 16_417 * 16_421 * 16_427 * 16_433;
        let divisor = walk(Simd::best(), Montgomery::new(n), 1, 4096);
        assert!(1 < divisor && divisor < n && n % divisor == 0, "{divisor}");
    }
}
