//! The exact primality test for one `u64`, and the searches built on it.
//!
//! This is the Baillie-PSW test: a strong test to base 2, then a Lucas test. Every base-2 pseudoprime below 2^64
//! has been listed (Feitsma and Galway), and the Lucas test rejects them all, so the answer is exact. Below
//! 2^32 the strong tests to bases 2, 7 and 61 are exact too (Jaeschke), and faster.
//!
//! See Baillie and Wagstaff, *Lucas pseudoprimes* (1980), and Jaeschke, *On strong pseudoprimes to several bases*
//! (1993).

use core::hint::select_unpredictable;

use super::arithmetic::floor_sqrt;
use super::montgomery::Montgomery;
use super::wheel::{SMALL_DIVISORS, SMALL_PRIMES};

/// The strong tests to these bases decide every number below 2^32.
pub const SMALL_BASES: [u64; 3] = [2, 7, 61];

/// How many odd primes are tried as divisors first.
const TRIAL_DIVISORS: usize = 16;

/// Whether `n` is prime. The answer is exact for every `u64`.
///
/// Takes a few nanoseconds for most composites, and under a microsecond for the largest primes.
///
/// ```
/// # use primeroll_core::is_prime;
/// assert!(is_prime(1_000_000_007));
/// assert!(!is_prime(1));
/// ```
pub fn is_prime(n: u64) -> bool {
    if n < 3 || n.is_multiple_of(2) {
        return n == 2;
    }
    if let Some(quotient) = SMALL_DIVISORS[..TRIAL_DIVISORS].iter().find_map(|divisor| divisor.divide(n)) {
        return quotient == 1;
    }
    if n < u64::from(SMALL_PRIMES[TRIAL_DIVISORS + 1]).pow(2) {
        return true;
    }
    let ring = Montgomery::new(n);
    if n <= u32::MAX.into() { passes_small_bases(ring, n) } else { passes_base_two(ring, n) && passes_lucas(ring, n) }
}

/// Writes whether each of `numbers` is prime. The tests of several overlap, which about halves the time.
pub fn are_prime(numbers: &[u64], answers: &mut [bool]) {
    const LANES: usize = 4;
    const BATCH: usize = 256;
    for (numbers, answers) in numbers.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
        // Which have no small factor cannot be predicted, so they are listed without a branch.
        let (mut survivors, mut len) = ([0; BATCH], 0);
        for (index, (&n, answer)) in numbers.iter().zip(&mut *answers).enumerate() {
            let is_small = n <= u32::MAX.into();
            let mut has_factor = n.is_multiple_of(2);
            for divisor in &SMALL_DIVISORS[..TRIAL_DIVISORS] {
                has_factor |= divisor.divide(n).is_some();
            }
            *answer = is_small && is_prime(n);
            survivors[len] = index;
            len += usize::from(!is_small & !has_factor);
        }
        for group in survivors[..len].chunks(LANES) {
            // Spare lanes repeat the first.
            let lanes: [u64; LANES] = core::array::from_fn(|lane| numbers[*group.get(lane).unwrap_or(&group[0])]);
            let rings = lanes.map(Montgomery::new);
            let powers = powers_of_two(rings, lanes);
            for (lane, &index) in group.iter().enumerate() {
                let (ring, n) = (rings[lane], lanes[lane]);
                answers[index] = is_strong(ring, n, powers[lane]) && passes_lucas(ring, n);
            }
        }
    }
}

/// The smallest prime strictly above `n`, or `None` if it is beyond `u64`.
///
/// Tests one candidate after another, in a few microseconds. For many primes, use a sieve.
///
/// ```
/// # use primeroll_core::next_prime;
/// assert_eq!(next_prime(7), Some(11));
/// assert_eq!(next_prime(u64::MAX - 58), None);
/// ```
pub fn next_prime(n: u64) -> Option<u64> {
    (n.checked_add(1)?..=u64::MAX).find(|&candidate| is_prime(candidate))
}

/// The largest prime strictly below `n`, or `None` if `n` is at most 2. Costs as much as [`next_prime`].
///
/// ```
/// # use primeroll_core::prev_prime;
/// assert_eq!(prev_prime(7), Some(5));
/// assert_eq!(prev_prime(2), None);
/// ```
pub fn prev_prime(n: u64) -> Option<u64> {
    (2..n).rfind(|&candidate| is_prime(candidate))
}

/// The bits of `n` below its leading one, highest first.
fn bits_after_leading_one(n: u64) -> impl Iterator<Item = bool> {
    (0..n.ilog2()).rev().map(move |bit| n >> bit & 1 == 1)
}

/// The strong probable-prime test to base 2.
fn passes_base_two(ring: Montgomery, n: u64) -> bool {
    is_strong(ring, n, powers_of_two([ring], [n])[0])
}

/// 2 to the odd part of `n - 1`, for each of `numbers`. Multiplying by this base is an addition.
#[inline]
fn powers_of_two<const N: usize>(rings: [Montgomery; N], numbers: [u64; N]) -> [u64; N] {
    let exponents = numbers.map(|n| (n - 1) >> (n - 1).trailing_zeros());
    let mut powers = rings.map(Montgomery::one);
    for bit in (0..=exponents.iter().fold(1, |all, exponent| all | exponent).ilog2()).rev() {
        for lane in 0..N {
            let square = rings[lane].mul(powers[lane], powers[lane]);
            powers[lane] = rings[lane].add(square, select_unpredictable(exponents[lane] >> bit & 1 == 1, square, 0));
        }
    }
    powers
}

/// The strong tests to bases 2, 7 and 61, side by side so that their multiplications overlap.
fn passes_small_bases(ring: Montgomery, n: u64) -> bool {
    let (mut squares, mut powers) = (SMALL_BASES.map(|base| base * ring.one() % n), [ring.one(); 3]);
    let mut exponent = (n - 1) >> (n - 1).trailing_zeros();
    while exponent != 0 {
        for (square, power) in squares.iter_mut().zip(&mut powers) {
            *power = ring.mul(*power, select_unpredictable(exponent & 1 == 1, *square, ring.one()));
            *square = ring.mul(*square, *square);
        }
        exponent >>= 1;
    }
    powers.into_iter().all(|power| is_strong(ring, n, power))
}

/// Whether a base raised to the odd part of `n - 1` is 1, or squares its way to -1, as it would for a prime.
fn is_strong(ring: Montgomery, n: u64, power: u64) -> bool {
    let squares = core::iter::successors(Some(power), |&power| Some(ring.mul(power, power)));
    power == ring.one() || squares.take((n - 1).trailing_zeros() as usize).any(|square| square == n - ring.one())
}

/// The extra strong Lucas test, with Q = 1 and the least P >= 3 for which P^2 - 4 is not a square modulo `n`.
fn passes_lucas(ring: Montgomery, n: u64) -> bool {
    if floor_sqrt(n).pow(2) == n {
        return false; // No P would do.
    }
    let mut parameter = 3;
    loop {
        match jacobi(parameter * parameter - 4, n) {
            -1 => break,
            0 => return false, // They share a factor, and `n` is far the larger.
            _ => parameter += 1,
        }
    }
    let (p, two) = (ring.encode(parameter), ring.add(ring.one(), ring.one()));

    // The ladder holds V(k) and V(k + 1). 2^64 - 1 is a multiple of 3, so `n + 1` fits.
    let twos = (n + 1).trailing_zeros();
    let (mut v, mut v_next) = (p, ring.mul_sub(p, p, two));
    for bit in bits_after_leading_one((n + 1) >> twos) {
        let odd = ring.mul_sub(v, v_next, p);
        let half = select_unpredictable(bit, v_next, v);
        let even = ring.mul_sub(half, half, two);
        v = select_unpredictable(bit, odd, even);
        v_next = select_unpredictable(bit, even, odd);
    }

    // U(k) is zero just when P * V(k) = 2 * V(k + 1).
    if (v == two || v == n - two) && ring.mul(p, v) == ring.add(v_next, v_next) {
        return true;
    }
    for _ in 1..twos {
        if v == 0 {
            return true;
        }
        v = ring.mul_sub(v, v, two);
    }
    false
}

/// The Jacobi symbol of `a` over an odd `n`.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut negative = false;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        negative ^= (twos % 2 == 1) & matches!(n % 8, 3 | 5);
        negative ^= a & n & 2 != 0;
        (a, n) = (n % a, a);
    }
    match (n, negative) {
        (1, false) => 1,
        (1, true) => -1,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn testing_together_agrees_with_testing_alone() {
        // 3825123056546413051 is a strong pseudoprime to base 2.
        let starts = [0, u64::from(u32::MAX) - 500, 3_825_123_056_546_413_000, u64::MAX - 1000];
        let numbers: Vec<u64> = (0..=1000).flat_map(|offset| starts.map(|start| start + offset)).collect();
        let mut answers = vec![true; numbers.len()];
        are_prime(&numbers, &mut answers);
        assert!(numbers.iter().map(|&n| is_prime(n)).eq(answers));
    }

    /// Each passes the rest of the Lucas test, but shares a factor with a discriminant that the search meets first.
    #[test]
    fn a_jacobi_symbol_of_zero_ends_the_lucas_test() {
        for n in [1239, 68_439, 371_399] {
            assert!(!passes_lucas(Montgomery::new(n), n), "{n}");
        }
    }
}
