//! phi(t, k) for the weights that are numbers.

use alloc::vec;
use alloc::vec::Vec;
use core::num::Wrapping;

use primeroll_core::internal::SMALL_PRIMES;

use crate::sieve::Scalar;
use crate::total::Number;

/// phi(t, k) for any t. What the first k primes leave repeats after their product.
#[derive(Debug)]
pub(crate) struct PhiTable {
    /// How many they leave up to each residue, and the sum of those.
    prefixes: Vec<(u32, u32)>,
}

impl PhiTable {
    pub(crate) fn new(k: u32) -> Self {
        let primes = &SMALL_PRIMES[..k as usize];
        let mut prefixes = vec![(1, 0); primes.iter().product::<u32>() as usize];
        for &prime in primes {
            for prefix in prefixes.iter_mut().step_by(prime as usize) {
                prefix.0 = 0;
            }
        }
        let (mut count, mut sum) = (0, 0);
        for (residue, prefix) in prefixes.iter_mut().enumerate() {
            count += prefix.0;
            sum += prefix.0 * residue as u32;
            *prefix = (count, sum);
        }
        Self { prefixes }
    }

    pub(super) fn phi<S: Scalar>(&self, t: u128) -> Number {
        let period = self.prefixes.len() as u128;
        let (turns, residue) = (t / period, t % period);
        let [whole, part] = [period - 1, residue].map(|residue| self.prefixes[residue as usize]);
        let [whole_count, whole_sum, count, sum] = [whole.0, whole.1, part.0, part.1].map(u128::from);
        if !S::IS_SUM {
            return Wrapping(turns * whole_count + count);
        }
        let periods_passed = turns * turns.saturating_sub(1) / 2 * whole_count + turns * count;
        Wrapping(periods_passed * period + turns * whole_sum + sum)
    }
}
