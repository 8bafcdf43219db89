//! The small prime factors of numbers that lie close together, all found by one sieve.

use alloc::vec;
use alloc::vec::Vec;

use crate::span::WideSpan;

/// A little more than the number of odd sieving primes that divide a number, on average.
const FACTORS_PER_NUMBER: usize = 4;

/// For each of some numbers, the odd primes up to a depth that divide it.
#[derive(Clone, Debug, Default)]
pub(crate) struct FactorSieve {
    first: u128,
    /// A number's distance from the first in the high half, and a prime in the low half. They ascend.
    hits: Vec<u64>,
}

impl FactorSieve {
    /// Sieves `span`, which is shorter than 2^32, and keeps the factors of the `wanted` numbers in it.
    ///
    /// It takes a few nanoseconds for each integer of the span, and about ten for each prime up to `depth`.
    pub(crate) fn new(span: WideSpan, wanted: impl Iterator<Item = u128>, depth: u32) -> Self {
        let len = span.len() as u64;
        let mut is_wanted = vec![0_u64; len.div_ceil(64) as usize];
        let mut count = 0;
        for offset in wanted.map(|n| (n - span.first) as usize) {
            is_wanted[offset / 64] |= 1 << (offset % 64);
            count += 1;
        }
        let mut hits = Vec::with_capacity(FACTORS_PER_NUMBER * count);
        primeroll_eratosthenes::primes(3..=depth.into()).for_each(|prime| {
            let behind = (span.first % u128::from(prime)) as u64;
            let mut offset = if behind == 0 { 0 } else { prime - behind };
            while offset < len {
                if is_wanted[(offset / 64) as usize] >> (offset % 64) & 1 == 1 {
                    hits.push(offset << 32 | prime);
                }
                offset += prime;
            }
        });
        hits.sort_unstable();
        Self { first: span.first, hits }
    }

    /// The factors of one of the wanted numbers, ascending.
    pub(crate) fn factors(&self, n: u128) -> impl Iterator<Item = u32> {
        let offset = (n - self.first) as u64;
        let from_there = &self.hits[self.hits.partition_point(|hit| hit >> 32 < offset)..];
        from_there.iter().take_while(move |&hit| hit >> 32 == offset).map(|&hit| hit as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::{TRIAL_DEPTH, small_factors};

    #[test]
    fn sieving_agrees_with_trial_division() {
        for first in [1, 10_u128.pow(30), u128::MAX - 3000] {
            let wanted = (first..=first + 3000).step_by(3);
            let sieve = FactorSieve::new(WideSpan { first, last: first + 3000 }, wanted.clone(), TRIAL_DEPTH);
            for n in wanted {
                assert!(sieve.factors(n).eq(small_factors(n, TRIAL_DEPTH)), "{n}");
            }
        }
    }
}
