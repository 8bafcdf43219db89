//! PartialFactorization one number: trial division, then Brent's form of Pollard's rho method.

use smallvec::{SmallVec, smallvec};

use super::factorization::Factorization;
use super::partial::PartialFactorization;
use crate::numbers::arithmetic::{Divisor, floor_sqrt, gcd};
use crate::numbers::montgomery::Montgomery;
use crate::numbers::primality::is_prime;
use crate::numbers::wheel::{SMALL_DIVISORS, SMALL_PRIME_MAX};

/// How many steps of the walk share one gcd.
const STEPS_PER_GCD: u64 = 128;

/// The prime factors of `n`, or `None` for 0.
///
/// Takes microseconds for most numbers, and about half a millisecond for a product of two 32-bit primes.
///
/// ```
/// # use primeroll_core::factor;
/// let factors: Vec<_> = factor(360).unwrap().factors().collect();
/// assert_eq!(factors, [(2, 3), (3, 2), (5, 1)]);
/// assert!(factor(0).is_none());
/// ```
pub fn factor(n: u64) -> Option<Factorization> {
    if n == 0 {
        return None;
    }
    let mut found = PartialFactorization::new(n);
    for &prime in &SMALL_DIVISORS {
        if prime.divide(found.cofactor).is_some() {
            found.divide_out(prime);
        }
    }
    complete_factorization(&mut found, SMALL_PRIME_MAX as u32);
    Some(found.finish())
}

/// Finds the remaining factors of `found`, given that all up to `depth` are divided out.
#[inline]
pub fn complete_factorization(found: &mut PartialFactorization, depth: u32) {
    // A composite has two factors above the depth, and above 2.
    let depth = u64::from(depth.max(2));
    if found.cofactor > depth * (depth + 2) {
        split_cofactor(found);
    }
}

/// Factors what is left of `found`, which is odd and above 1.
fn split_cofactor(found: &mut PartialFactorization) {
    let mut pending: SmallVec<[u64; 8]> = smallvec![found.cofactor];
    let mut primes: SmallVec<[u64; 8]> = smallvec![];
    while let Some(part) = pending.pop() {
        if is_prime(part) {
            primes.push(part);
        } else {
            let divisor = proper_divisor(part);
            pending.extend([divisor, part / divisor]);
        }
    }
    primes.sort_unstable();
    primes.dedup();
    // A prime beyond `u32` is the last, and stays as the cofactor.
    for prime in primes.into_iter().take_while(|&prime| prime <= u32::MAX.into()) {
        found.divide_out(Divisor::new(prime));
    }
}

/// A divisor of an odd composite, other than 1 and itself.
fn proper_divisor(n: u64) -> u64 {
    let root = floor_sqrt(n);
    if root * root == n {
        return root;
    }
    let ring = Montgomery::new(n);
    let mut constant = 1;
    loop {
        match walk(ring, n, constant) {
            divisor if divisor == n => constant = ring.add(constant, 1),
            divisor => return divisor,
        }
    }
}

/// Follows `x -> x^2 - constant` until it cycles modulo a divisor of `n`, which may be `n` itself.
fn walk(ring: Montgomery, n: u64, constant: u64) -> u64 {
    let step = |x| ring.mul_sub(x, x, constant);
    let (mut hare, mut lap) = (2, 8_u64);
    loop {
        let tortoise = hare;
        for _ in 0..lap {
            hare = step(hare);
        }
        for _ in 0..lap.div_ceil(STEPS_PER_GCD) {
            let (mut replay, mut product) = (hare, ring.one());
            for _ in 0..lap.min(STEPS_PER_GCD) {
                hare = step(hare);
                product = ring.mul(product, tortoise.abs_diff(hare));
            }
            let mut divisor = gcd(product, n);
            if divisor == n {
                // The product met every factor: find the first single step that met one.
                divisor = 1;
                while divisor == 1 {
                    replay = step(replay);
                    divisor = gcd(tortoise.abs_diff(replay), n);
                }
            }
            if divisor != 1 {
                return divisor;
            }
        }
        lap *= 2;
    }
}
