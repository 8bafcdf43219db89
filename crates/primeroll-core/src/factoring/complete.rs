//! Factoring one number to the end: trial division, and then splitting what is left until every part is prime.

use smallvec::{SmallVec, smallvec};

use super::factorization::Factorization;
use super::partial::PartialFactorization;
use crate::numbers::arithmetic::Divisor;
use crate::numbers::trial::{TRIAL_PRIMES, factors_among, first_factor_among, trial_prime_count};
use crate::numbers::wheel::{SMALL_DIVISORS, SMALL_PRIME_MAX};
use crate::primality::is_rough_number_prime;
use crate::simd::Simd;
use crate::splitting::word::proper_divisor;

/// How many odd primes are tried on a composite before it is split. Those below 2^32 are tried in vectors.
const NARROW_TRIALS: usize = 1856;
const WIDE_TRIALS: usize = 448;

/// The prime factors of `n`, or `None` for 0.
///
/// Takes microseconds for most numbers, and some tens of them for a product of two 32-bit primes.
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
    divide_out_small_primes(&mut found);
    if may_be_composite(found.cofactor(), SMALL_PRIME_MAX) {
        factor_cofactor(&mut found, SMALL_PRIME_MAX as u32);
    }
    Some(found.finish())
}

/// Finds the remaining factors of `found`, given that all up to `depth` are divided out.
#[inline]
pub fn complete_factorization(found: &mut PartialFactorization, depth: u32) {
    if may_be_composite(found.cofactor(), depth.max(2).into()) {
        if u64::from(depth) < SMALL_PRIME_MAX {
            divide_out_small_primes(found);
        }
        factor_cofactor(found, depth.max(SMALL_PRIME_MAX as u32));
    }
}

/// Whether `n` is large enough to have two factors above `depth`.
#[inline]
fn may_be_composite(n: u64, depth: u64) -> bool {
    n > depth * (depth + 2)
}

/// Whether `n`, which has no factor up to a `depth` of at least [`SMALL_PRIME_MAX`], is composite.
fn is_composite(n: u64, depth: u32) -> bool {
    may_be_composite(n, depth.into()) && !is_rough_number_prime(n)
}

/// Divides out the odd primes up to [`SMALL_PRIME_MAX`]. Which do divide cannot be predicted, so all are tried first.
fn divide_out_small_primes(found: &mut PartialFactorization) {
    let mut indices = factors_among(found.cofactor(), 0..SMALL_DIVISORS.len());
    while indices != 0 {
        let index = indices.trailing_zeros();
        // The prime 2 comes before them.
        found.divide_out_nth(SMALL_DIVISORS[index as usize], index + 1);
        indices &= indices - 1;
    }
}

/// Factors what is left of `found`, which has no factor up to a `depth` of at least [`SMALL_PRIME_MAX`].
fn factor_cofactor(found: &mut PartialFactorization, mut depth: u32) {
    while is_composite(found.cofactor(), depth) {
        match least_trial_factor(found.cofactor(), depth) {
            Ok(prime) => {
                found.divide_out(Divisor::new(prime.into()));
                depth = prime;
            }
            Err(depth) => return split_cofactor(found, depth),
        }
    }
}

/// The least factor of `n`, which has none up to `depth`, if trial division finds it. Else the depth that it reached.
fn least_trial_factor(n: u64, depth: u32) -> Result<u32, u32> {
    let first = if u64::from(depth) == SMALL_PRIME_MAX { SMALL_DIVISORS.len() } else { trial_prime_count(depth) };
    let (index, end) = match u32::try_from(n) {
        Ok(n) => (
            Simd::best().run(
                #[inline(always)]
                move || first_factor_among(n, first..NARROW_TRIALS),
            ),
            NARROW_TRIALS,
        ),
        Err(_) => (first_factor_among(n, first..WIDE_TRIALS), WIDE_TRIALS),
    };
    index.map(|index| TRIAL_PRIMES[index].into()).ok_or(depth.max(TRIAL_PRIMES[end - 1].into()))
}

/// Factors what is left of `found`, which is composite and has no factor up to `depth`.
fn split_cofactor(found: &mut PartialFactorization, depth: u32) {
    let mut composites: SmallVec<[u64; 8]> = smallvec![found.cofactor()];
    let mut primes: SmallVec<[u64; 8]> = smallvec![];
    while let Some(composite) = composites.pop() {
        let divisor = proper_divisor(composite);
        for part in [divisor, composite / divisor] {
            if is_composite(part, depth) { composites.push(part) } else { primes.push(part) }
        }
    }
    primes.sort_unstable();
    primes.dedup();
    // A prime beyond `u32` is the last, and stays as the cofactor.
    for prime in primes.into_iter().take_while(|&prime| prime <= u32::MAX.into()) {
        found.divide_out(Divisor::new(prime));
    }
}
