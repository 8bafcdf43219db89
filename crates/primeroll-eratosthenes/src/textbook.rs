//! The paper's two sieves of Eratosthenes (sections 2.3 and 2.4), written to be read beside it.
//!
//! They are the oracle of the tests and the baseline of the benchmarks. Use [`primes`](crate::primes) for speed.
//!
//! The paper is Sorenson, *Two compact incremental prime sieves*.

#![forbid(unsafe_code)]

use alloc::vec::Vec;

use bitvec::prelude::*;

/// Section 2.3: a bit vector in which bit `i` is set just when `i` is a prime up to `n`.
///
/// Takes O(n log log n) time and `n` bits.
///
/// ```
/// let is_prime = primeroll_eratosthenes::textbook::sieve(10);
/// assert!(is_prime.iter_ones().eq([2, 3, 5, 7]));
/// ```
pub fn sieve(n: u32) -> BitVec {
    let n = n as usize;
    let mut s = bitvec![1; n + 1];
    s[..=n.min(1)].fill(false);
    for p in 2..=n.isqrt() {
        if s[p] {
            for q in (2 * p..=n).step_by(p) {
                s.set(q, false);
            }
        }
    }
    s
}

/// Section 2.4: the primes from `start` to `n`, a segment of about sqrt(n) integers at a time.
///
/// Takes O(n log log n) time from 0, and O(sqrt(n)) bits. The paper always starts just above sqrt(n).
///
/// ```
/// let primes = primeroll_eratosthenes::textbook::segmented(90, 110);
/// assert!(primes.eq([97, 101, 103, 107, 109]));
/// ```
pub fn segmented(start: u64, n: u64) -> impl Iterator<Item = u64> {
    let root = n.isqrt();
    let delta = root + 1;
    let primes: Vec<u64> = sieve(root as u32).iter_ones().map(|p| p as u64).collect();
    let below_root: Vec<u64> = primes.iter().copied().filter(|&p| p >= start).collect();

    let lefts = (start.max(root + 1).max(2)..=n).step_by(delta as usize);
    let segments = lefts.flat_map(move |left| sieve_segment(&primes, left, left.saturating_add(delta - 1).min(n)));
    below_root.into_iter().chain(segments)
}

/// The integers from `left` to `right` that none of `primes` divides.
fn sieve_segment(primes: &[u64], left: u64, right: u64) -> Vec<u64> {
    let mut s = bitvec![1; (right - left + 1) as usize];
    for &p in primes {
        // Offsets from `left`, since the multiples themselves can pass 2^64.
        let first = (p - left % p) % p;
        for q in (first as usize..s.len()).step_by(p as usize) {
            s.set(q, false);
        }
    }
    s.iter_ones().map(|offset| left + offset as u64).collect()
}
