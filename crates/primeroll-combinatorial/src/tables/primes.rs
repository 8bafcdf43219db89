//! The primes up to y, with their count and their sum up to any number.

use alloc::vec::Vec;

use primeroll_core::internal::Stop;
use primeroll_core::prime_count_bounds;

use super::rank::RankTable;
use crate::parameters::Quantity;
use crate::total::{Number, number};

/// The primes, which are indexed from 0.
#[derive(Debug)]
pub(crate) struct PrimeTable {
    primes: Vec<u32>,
    odd_primes: RankTable,
    /// The sum of the primes before each index. It is empty in a count.
    sums: Vec<u64>,
}

impl PrimeTable {
    pub(super) fn new(max: u64, quantity: Quantity, stop: &Stop) -> Option<Self> {
        let mut primes = Vec::with_capacity(*prime_count_bounds(max).end() as usize);
        let mut odd_primes = RankTable::new(max);
        let mut sieve = primeroll_eratosthenes::primes(..=max);
        while let batch @ [_, ..] = stop.unless_due(sieve.next_batch(usize::MAX))? {
            primes.extend(batch.iter().map(|&prime| prime as u32));
            for &prime in batch.strip_prefix(&[2]).unwrap_or(batch) {
                odd_primes.insert(prime as u32);
            }
        }
        odd_primes.finish();

        let mut sums = Vec::new();
        if quantity == Quantity::Sum {
            sums.reserve_exact(primes.len() + 1);
            sums.push(0);
            for (index, &prime) in primes.iter().enumerate() {
                sums.push(sums[index] + u64::from(prime));
            }
        }
        Some(Self { primes, odd_primes, sums })
    }

    #[inline(always)]
    pub(crate) fn all(&self) -> &[u32] {
        &self.primes
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> u64 {
        self.primes[index].into()
    }

    /// How many primes there are up to `n`, which is also the index of the first above it.
    #[inline(always)]
    pub(crate) fn pi(&self, n: u64) -> usize {
        self.odd_primes.rank(n) + usize::from(n >= 2)
    }

    /// The sum of the primes before `index` in a sum, and otherwise their count.
    #[inline(always)]
    pub(crate) fn weight_before(&self, index: usize) -> Number {
        number(if self.sums.is_empty() { index as u64 } else { self.sums[index] })
    }
}
