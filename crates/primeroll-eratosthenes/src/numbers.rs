//! The number theory that only this sieve needs.

use primeroll_core::internal::float::ln;

/// The `x` below `modulus` with `a * x = 1 (mod modulus)`, if there is one.
pub(crate) fn inverse_mod(a: u128, modulus: u32) -> Option<u32> {
    let (mut larger, mut smaller) = (modulus, remainder(a, modulus.into()) as u32);
    let (mut larger_factor, mut smaller_factor) = (0_i64, 1_i64);
    while smaller != 0 {
        let quotient = i64::from(larger / smaller);
        (larger, smaller) = (smaller, larger % smaller);
        (larger_factor, smaller_factor) = (smaller_factor, larger_factor - quotient * smaller_factor);
    }
    if larger == 1 { Some(larger_factor.rem_euclid(modulus.into()) as u32) } else { None }
}

/// `n` modulo `divisor`. Where `n` fits a word, it takes one instruction and no call.
#[inline]
pub(crate) fn remainder(n: u128, divisor: u64) -> u64 {
    match u64::try_from(n) {
        Ok(n) => n % divisor,
        Err(_) => (n % u128::from(divisor)) as u64,
    }
}

/// The greatest common divisor of `a` and `b`.
pub(crate) fn wide_gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// An upper bound on the sum of 1/p over the primes with `above < p <= through`, where `above` is at least 286.
///
/// It follows from Theorem 5 of Rosser and Schoenfeld, *Approximate formulas for some functions of prime numbers*
/// (1962), which `tests/bounds.rs` sweeps.
pub fn reciprocal_sum_bound(above: u64, through: u64) -> f64 {
    if through <= above {
        return 0.0;
    }
    let (low, high) = (ln(above as f64), ln(through as f64));
    ln(high / low) + 1.0 / (low * low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverses_exist_just_for_coprime_numbers() {
        for modulus in (2..60).chain([u32::MAX - 4, u32::MAX]) {
            for a in (0..200).chain([u64::MAX.into(), 1 << 64, u128::MAX - 1, u128::MAX]) {
                let product =
                    inverse_mod(a, modulus).map(|x| a % u128::from(modulus) * u128::from(x) % u128::from(modulus));
                assert_eq!(product, (wide_gcd(a, modulus.into()) == 1).then_some(1), "{a} mod {modulus}");
            }
        }
    }
}
