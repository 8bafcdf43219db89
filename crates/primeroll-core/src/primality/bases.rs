//! A base for each number below 2^32, to which it passes the strong test only if it is prime.
//!
//! A hash spreads the numbers over so many buckets that, in each, some small base has no pseudoprime. That leaves out
//! the numbers with a factor up to 137, which trial division finds. One slow test makes the table again, and
//! another checks every number against a sieve.

const BUCKETS: usize = 1024;

/// For each bucket, the least base that serves.
#[rustfmt::skip]
static BASES: [u8; BUCKETS] = [
    5, 19, 3, 12, 2, 18, 2, 10, 3, 14, 14, 2, 10, 6, 3, 5, 11, 7, 7, 5, 11, 5, 10, 3, 15, 5, 17, 3, 7, 11, 5, 11, 14,
    14, 18, 5, 3, 6, 7, 2, 3, 6, 33, 5, 14, 6, 17, 6, 57, 6, 7, 6, 11, 13, 2, 7, 17, 20, 7, 3, 12, 15, 6, 2, 2, 6, 10,
    5, 2, 28, 10, 7, 11, 7, 24, 3, 26, 17, 6, 14, 3, 7, 24, 5, 10, 3, 6, 6, 7, 2, 6, 2, 2, 14, 7, 5, 6, 3, 3, 21, 19, 5,
    11, 2, 13, 3, 5, 17, 11, 6, 11, 13, 6, 7, 22, 28, 3, 3, 5, 11, 19, 20, 2, 5, 20, 13, 6, 11, 13, 7, 3, 2, 6, 7, 18,
    10, 17, 2, 2, 6, 6, 5, 3, 19, 12, 10, 11, 11, 19, 11, 13, 2, 13, 5, 10, 18, 22, 5, 10, 3, 3, 7, 11, 6, 33, 2, 23,
    10, 15, 7, 2, 12, 13, 11, 6, 6, 13, 19, 13, 14, 3, 7, 31, 3, 7, 3, 10, 11, 6, 19, 6, 5, 13, 3, 67, 2, 2, 6, 3, 29,
    10, 11, 7, 3, 2, 2, 14, 17, 2, 6, 5, 3, 33, 6, 15, 2, 10, 14, 2, 3, 2, 11, 3, 19, 2, 2, 26, 2, 2, 43, 2, 10, 7, 12,
    14, 7, 2, 10, 11, 6, 15, 20, 5, 6, 20, 13, 10, 11, 68, 3, 13, 14, 10, 13, 6, 10, 2, 3, 29, 11, 2, 15, 10, 2, 3, 5,
    13, 7, 19, 11, 21, 13, 15, 2, 2, 10, 11, 5, 2, 21, 19, 10, 6, 2, 7, 20, 2, 3, 14, 18, 6, 7, 10, 6, 6, 6, 2, 19, 3,
    37, 3, 6, 3, 5, 21, 6, 5, 10, 5, 3, 2, 17, 5, 19, 28, 11, 3, 11, 5, 5, 12, 7, 10, 14, 14, 24, 13, 10, 17, 14, 3, 7,
    58, 17, 19, 5, 2, 2, 7, 5, 37, 10, 24, 10, 7, 7, 7, 19, 3, 2, 30, 15, 6, 2, 10, 10, 21, 12, 13, 19, 5, 5, 11, 10,
    11, 11, 12, 2, 5, 11, 5, 10, 10, 2, 7, 46, 15, 2, 7, 15, 10, 11, 6, 22, 13, 2, 3, 5, 3, 26, 15, 6, 5, 13, 6, 6, 2,
    2, 24, 7, 34, 19, 2, 7, 5, 3, 6, 2, 37, 13, 11, 5, 5, 5, 11, 13, 6, 3, 5, 17, 7, 15, 2, 5, 6, 5, 6, 3, 11, 6, 11, 7,
    3, 6, 23, 2, 6, 7, 2, 2, 6, 10, 13, 3, 5, 14, 5, 11, 2, 15, 3, 3, 6, 7, 3, 7, 2, 6, 5, 10, 2, 7, 3, 3, 10, 11, 11,
    21, 22, 23, 11, 10, 13, 2, 6, 5, 5, 11, 7, 18, 17, 10, 11, 11, 6, 17, 3, 15, 2, 3, 14, 12, 12, 20, 7, 13, 2, 6, 6,
    2, 5, 6, 26, 15, 31, 2, 38, 11, 7, 10, 19, 2, 6, 5, 3, 45, 7, 10, 2, 11, 13, 10, 10, 10, 15, 17, 6, 11, 7, 6, 5, 11,
    2, 10, 7, 3, 13, 13, 11, 11, 5, 10, 23, 2, 7, 13, 52, 26, 10, 3, 28, 22, 3, 2, 2, 15, 10, 7, 3, 11, 2, 6, 3, 6, 2,
    20, 2, 6, 5, 7, 10, 2, 2, 15, 2, 5, 19, 5, 5, 6, 3, 2, 2, 3, 6, 3, 7, 15, 15, 15, 10, 7, 15, 13, 2, 10, 7, 2, 3, 3,
    11, 26, 5, 7, 10, 12, 18, 3, 2, 19, 26, 15, 22, 2, 11, 11, 2, 2, 2, 7, 10, 2, 20, 5, 6, 10, 7, 23, 6, 6, 11, 10, 17,
    14, 7, 6, 5, 6, 2, 2, 6, 3, 2, 15, 6, 11, 17, 5, 6, 5, 15, 10, 5, 3, 13, 26, 2, 5, 29, 13, 2, 2, 15, 12, 7, 2, 2, 2,
    3, 11, 13, 5, 2, 7, 3, 5, 2, 14, 7, 10, 6, 6, 2, 23, 13, 31, 2, 12, 15, 5, 10, 7, 23, 2, 15, 2, 13, 2, 5, 7, 3, 6,
    6, 14, 5, 15, 2, 13, 5, 28, 24, 3, 13, 5, 3, 2, 6, 10, 11, 2, 2, 3, 11, 7, 14, 12, 2, 2, 2, 10, 17, 17, 11, 2, 17,
    5, 38, 21, 12, 6, 20, 10, 7, 12, 3, 33, 35, 6, 19, 3, 18, 17, 6, 10, 15, 6, 14, 5, 6, 5, 6, 38, 6, 5, 3, 5, 3, 3,
    15, 10, 23, 17, 6, 37, 15, 10, 10, 2, 6, 17, 19, 7, 14, 10, 6, 5, 15, 6, 41, 6, 5, 11, 14, 3, 2, 6, 13, 7, 10, 11,
    3, 13, 2, 6, 15, 7, 6, 10, 5, 10, 2, 5, 10, 6, 10, 17, 2, 2, 24, 2, 6, 10, 3, 3, 2, 2, 2, 3, 11, 11, 3, 17, 2, 33,
    7, 5, 13, 23, 6, 52, 15, 6, 7, 20, 20, 24, 5, 2, 2, 2, 7, 7, 6, 18, 23, 2, 10, 6, 10, 13, 2, 11, 3, 5, 5, 3, 12, 12,
    10, 13, 11, 22, 11, 59, 11, 21, 7, 23, 37, 10, 7, 13, 2, 2, 14, 7, 5, 5, 6, 13, 13, 2, 2, 6, 18, 11, 11, 3, 14, 12,
    12, 11, 7, 12, 2, 2, 17, 7, 18, 5, 15, 38, 13, 10, 2, 5, 2, 14, 3, 18, 12, 3, 3, 7, 6, 13, 15, 2, 17, 12, 2, 11, 30,
    6, 2, 17, 7, 2, 6, 17, 23, 5, 19, 2, 5, 3, 10, 2, 5, 13, 7, 14, 7, 13, 6, 11, 2, 5, 2, 13, 11, 11, 5, 7, 3, 7, 2,
    15, 13, 2, 10, 6, 14, 2, 13, 22, 19, 5, 17, 6, 7, 12, 5, 11, 3, 6, 5, 2, 2, 3, 6, 6, 11, 2, 6, 22, 14, 5, 3, 22, 11,
    10, 3, 40, 6, 11, 3, 11, 3, 2, 6, 37, 5, 7, 13, 5, 13, 6, 7, 23, 13, 21, 15, 14,
];

#[inline]
fn bucket(n: u32) -> usize {
    (n.wrapping_mul(0x9e37_79b1) >> (u32::BITS - BUCKETS.ilog2())) as usize
}

/// The base that decides `n`, which has no factor up to 137.
#[inline]
pub(super) fn base_for(n: u32) -> u32 {
    BASES[bucket(n)].into()
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::factor;
    use crate::modular::montgomery::Montgomery;
    use crate::numbers::trial::{TRIAL_PRIMES, has_factor_among};
    use crate::primality::NARROW_TRIALS;
    use crate::primality::strong::is_strong;

    /// The least power of `base` that is 1 modulo `prime`, which does not divide it.
    fn order(base: u32, prime: u32) -> u32 {
        let ring = Montgomery::new(prime);
        let mut order = prime - 1;
        for (divisor, exponent) in factor(order.into()).unwrap() {
            for _ in 0..exponent {
                if ring.pow(ring.encode(base), order / divisor as u32) == ring.one() {
                    order /= divisor as u32;
                }
            }
        }
        order
    }

    /// Those of the `open` buckets in which no composite passes the strong test to `base`.
    ///
    /// A pseudoprime has a prime factor below 2^16, and is 1 modulo the base's order for that prime.
    fn served(base: u32, primes: &[u32], mut open: [bool; BUCKETS]) -> [bool; BUCKETS] {
        for &prime in primes.iter().rev().filter(|&&prime| !base.is_multiple_of(prime)) {
            let order = order(base, prime);
            let stride = if order.is_multiple_of(2) { order } else { 2 * order };
            for n in (prime..=u32::MAX / prime).step_by(stride as usize).map(|cofactor| cofactor * prime) {
                if open[bucket(n)] && !has_factor_among(n, 0..NARROW_TRIALS) && is_strong(&Montgomery::new(n), base) {
                    open[bucket(n)] = false;
                }
            }
        }
        open
    }

    #[test]
    #[ignore = "slow"]
    fn the_table_has_the_least_bases_that_serve() {
        let is_prime = |n: &u32| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        let primes: Vec<u32> = (TRIAL_PRIMES[NARROW_TRIALS].into()..1 << 16).filter(is_prime).collect();
        let mut bases = [0; BUCKETS];
        for base in 2..=u8::MAX {
            if bases.contains(&0) {
                let served = served(base.into(), &primes, bases.map(|base| base == 0));
                (0..BUCKETS).filter(|&bucket| served[bucket]).for_each(|bucket| bases[bucket] = base);
            }
        }
        assert!(bases == BASES && !bases.contains(&0), "the table should be {bases:?}");
    }
}
