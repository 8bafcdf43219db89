//! Factoring one number: trial division, then Brent's form of Pollard's rho method.
//!
//! It follows Brent, *An improved Monte Carlo factorization algorithm* (1980).

use smallvec::{SmallVec, smallvec};

use super::factorization::Factorization;
use super::partial::PartialFactorization;
use crate::numbers::arithmetic::{Divisor, floor_sqrt};
use crate::numbers::montgomery::Montgomery;
use crate::numbers::primality::is_prime;
use crate::numbers::wheel::{SMALL_DIVISORS, SMALL_PRIME_MAX};

/// How many steps share one gcd.
const STEPS_PER_GCD: u64 = 128;

/// A step waits for the one before it, so the multiplier has time for this many walks side by side.
const WALKS: usize = 2;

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
        if prime.divide(found.cofactor()).is_some() {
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
    if found.cofactor() > depth * (depth + 2) {
        split_cofactor(found);
    }
}

/// Factors what is left of `found`, which is odd and above 1.
fn split_cofactor(found: &mut PartialFactorization) {
    let mut pending: SmallVec<[u64; 8]> = smallvec![found.cofactor()];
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
        let constants = core::array::from_fn(|_| {
            let this = constant;
            constant = ring.add(constant, 1);
            this
        });
        if let Some(divisor) = walk(ring, n, constants) {
            return divisor;
        }
    }
}

/// Follows each `x -> x^2 - constant` until one cycles modulo a divisor of `n`. `None` if that is `n` itself.
fn walk(ring: Montgomery, n: u64, constants: [u64; WALKS]) -> Option<u64> {
    let step = |xs: [u64; WALKS]| core::array::from_fn(|i| ring.mul_sub(xs[i], xs[i], constants[i]));
    let (mut hares, mut lap) = ([2; WALKS], 8_u64);
    loop {
        let tortoises = hares;
        for _ in 0..lap {
            hares = step(hares);
        }
        for _ in 0..lap.div_ceil(STEPS_PER_GCD) {
            let (mut replay, mut products) = (hares, [ring.one(); WALKS]);
            for _ in 0..lap.min(STEPS_PER_GCD) {
                hares = step(hares);
                products = core::array::from_fn(|i| ring.mul(products[i], tortoises[i].abs_diff(hares[i])));
            }
            let mut divisor = gcd_with_odd(products.into_iter().fold(ring.one(), |a, b| ring.mul(a, b)), n);
            if divisor == n {
                // The products met every factor: find the first single step that met one.
                divisor = 1;
                while divisor == 1 {
                    replay = step(replay);
                    for (tortoise, hare) in tortoises.into_iter().zip(replay) {
                        divisor = divisor.max(gcd_with_odd(tortoise.abs_diff(hare), n));
                    }
                }
            }
            if divisor != 1 {
                return (divisor != n).then_some(divisor);
            }
        }
        lap *= 2;
    }
}

/// Stein's binary method, which needs no division.
fn gcd_with_odd(mut a: u64, mut odd: u64) -> u64 {
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, odd) = (a.abs_diff(odd), a.min(odd));
    }
    odd
}
