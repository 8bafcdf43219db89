//! Euclid's algorithm and its relatives: common divisors, inverses and the Jacobi symbol.

use super::word::Word;

/// The greatest common divisor of `a` and an odd `n`, by Stein's binary method, which needs no division.
#[inline]
pub fn gcd_with_odd<W: Word>(a: W, mut n: W) -> W {
    if a == W::ZERO {
        return n;
    }
    let mut a = a.odd_part();
    while a != n {
        if W::BITS > u64::BITS && (a.into() | n.into()) >> 64 == 0 {
            // Single words go at twice the pace.
            return W::truncate(gcd_with_odd(a.into() as u64, n.into() as u64).into());
        }
        // The difference has the same zeros whatever its sign, so counting them need not wait for that.
        let twos = a.overflowing_sub(n).0.trailing_zeros();
        (a, n) = ((a.max(n) - a.min(n)) >> twos, a.min(n));
    }
    n
}

/// The inverse of `a` modulo `n`, which is above 1, or else their common divisor.
pub fn invert<W: Word>(a: W, n: W) -> Result<W, W> {
    let (mut larger, mut smaller) = (n, a);
    // The factors of `a` alternate in sign, so only their sizes are kept. None passes `n`.
    let (mut larger_factor, mut smaller_factor) = (W::ZERO, W::ONE);
    let mut is_negative = false;
    while smaller > W::ONE {
        let quotient = larger / smaller;
        (larger, smaller) = (smaller, larger - quotient * smaller);
        (larger_factor, smaller_factor) = (smaller_factor, larger_factor + quotient * smaller_factor);
        is_negative = !is_negative;
    }
    match (smaller.into(), is_negative) {
        (0, _) => Err(larger),
        (_, true) => Ok(n - smaller_factor),
        (_, false) => Ok(smaller_factor),
    }
}

/// The Jacobi symbol of `a`, from 1 to 2^62, over an odd `n`.
pub const fn jacobi(mut a: u64, n: u128) -> i32 {
    // Only `n` modulo `4 * a` matters.
    let mut n = (n % (4 * a as u128)) as u64;
    let mut is_negative = false;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        is_negative ^= (twos % 2 == 1) & matches!(n % 8, 3 | 5);
        is_negative ^= a & n & 2 != 0;
        (a, n) = (n % a, a);
    }
    match (n, is_negative) {
        (1, false) => 1,
        (1, true) => -1,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::modular::montgomery::Montgomery;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(2000))]

        #[test]
        fn inverses_exist_just_for_coprime_numbers(seeds: [u128; 2], shifts in [0..127_u32, 0..128]) {
            let n = seeds[0] >> shifts[0] | 3;
            let (a, ring) = ((seeds[1] >> shifts[1]) % n, Montgomery::new(n));
            match invert(a, n) {
                Ok(inverse) => prop_assert_eq!((gcd_with_odd(a, n), ring.mul(ring.encode(a), inverse)), (1, 1)),
                Err(divisor) => prop_assert!(divisor > 1 && divisor == gcd_with_odd(a, n) && n % divisor == 0),
            }
        }
    }

    #[test]
    fn the_jacobi_symbol_follows_eulers_criterion() {
        for prime in [3, 5, 7, 1009, (1 << 89) - 1, u128::MAX - 158] {
            let ring = Montgomery::new(prime);
            for a in 1..2000 {
                let power = ring.decode(ring.pow(ring.encode(a.into()), prime / 2));
                assert_eq!(jacobi(a, prime), if power > 1 { -1 } else { power as i32 }, "{a} over {prime}");
                if let Some(product) = prime.checked_mul(1009) {
                    assert_eq!(jacobi(a, product), jacobi(a, prime) * jacobi(a, 1009));
                }
            }
        }
    }
}
