//! Trial division of both neighbours at once, far past the usual depth.
//!
//! It seldom finds a factor. Its worth is that the bound of a proof grows with the cube of the depth. One remainder of
//! `n` serves both neighbours, and a vector of floats gives several at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::{ROUNDER, Simd};

/// The greatest depth. Reaching it takes about as long as the first round of curves.
pub(super) const DEEP_TRIAL_DEPTH: u32 = 1 << 20;

/// How many primes are tried between two looks at the remainders.
const GROUP_LEN: usize = 64;

/// The odd primes up to the greatest depth, which are found at first use.
fn primes() -> &'static [u32] {
    static PRIMES: OnceBox<Vec<u32>> = OnceBox::new();
    let find = || primeroll_eratosthenes::primes(3..=DEEP_TRIAL_DEPTH.into()).map(|prime| prime as u32).collect();
    PRIMES.get_or_init(|| Box::new(find()))
}

/// The odd primes with `above < p <= through` that divide `n - 1` or `n + 1`, for an `n` from 1 to 2^128 - 2.
pub(super) fn neighbour_factors(simd: Simd, n: u128, above: u32, through: u32) -> Vec<u32> {
    let index_past = |limit| primes().partition_point(|&prime| prime <= limit);
    let digits = [96, 64, 32, 0].map(|shift| f64::from((n >> shift) as u32));
    let mut factors = Vec::new();
    for group in primes()[index_past(above)..index_past(through)].chunks(GROUP_LEN) {
        let has_factor = simd.run(
            #[inline(always)]
            || {
                let mut found = 0;
                for &prime in group {
                    found |= u64::from(remainder(digits, prime).abs() == 1.0);
                }
                found != 0
            },
        );
        if has_factor {
            factors.extend(group.iter().filter(|&&prime| remainder(digits, prime).abs() == 1.0));
        }
    }
    factors
}

/// The remainder nearest to 0 of the number with those `digits` of 32 bits, by Horner's rule.
///
/// Every value is an integer below 2^52, and so exact. A quotient is below 2^32 and off by less than 2^-19 before it is
/// rounded, so a remainder of 1 or -1 is never missed.
#[inline(always)]
fn remainder(digits: [f64; 4], prime: u32) -> f64 {
    let prime = f64::from(prime as i32);
    let reciprocal = 1.0 / prime;
    let mut remainder = 0.0;
    for digit in digits {
        let value = remainder * (1_u64 << 32) as f64 + digit;
        remainder = value - (value * reciprocal + ROUNDER - ROUNDER) * prime;
    }
    remainder
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_find_just_the_factors() {
        let largest = primes().iter().rev().take(6).map(|&prime| u128::from(prime)).product::<u128>();
        let powers = (81..130).map(|exponent| 3_u128.wrapping_pow(exponent));
        for n in powers.chain([1, largest - 1, largest + 1, u128::MAX - 1]) {
            let divides = |prime: u32| (n - 1) % u128::from(prime) == 0 || (n + 1) % u128::from(prime) == 0;
            let expected: Vec<u32> = primes().iter().copied().filter(|&prime| divides(prime)).collect();
            for simd in Simd::supported() {
                assert_eq!(neighbour_factors(simd, n, 2, DEEP_TRIAL_DEPTH), expected, "{n}");
            }
        }
        assert_eq!(neighbour_factors(Simd::best(), 1, 5, 13), [7, 11, 13]);
    }
}
