//! Phi0: the sum of mu(n) f(n) phi(x/n, k) over the squarefree n <= z whose primes come after the kth and are at most y.

use alloc::vec;
use alloc::vec::Vec;
use core::num::Wrapping;
use core::ops::Range;

use primeroll_core::internal::SMALL_PRIMES;

use crate::tables::Tables;
use crate::weight::{Total, Weight, total};

/// phi(t, k) for any t. What the first k primes leave repeats after their product.
#[derive(Debug)]
pub(crate) struct Phi0 {
    /// How many they leave up to each residue, and the sum of those.
    prefixes: Vec<(u32, u32)>,
}

impl Phi0 {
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

    fn phi<W: Weight>(&self, t: u128) -> Total {
        let period = self.prefixes.len() as u128;
        let (turns, residue) = (t / period, t % period);
        let [whole, part] = [period - 1, residue].map(|residue| self.prefixes[residue as usize]);
        let [whole_count, whole_sum, count, sum] = [whole.0, whole.1, part.0, part.1].map(u128::from);
        if !W::IS_SUM {
            return Wrapping(turns * whole_count + count);
        }
        let periods_passed = turns * turns.saturating_sub(1) / 2 * whole_count + turns * count;
        Wrapping(periods_passed * period + turns * whole_sum + sum)
    }

    /// The part for the n whose largest prime has one of these `indices`. Index 0 stands for n = 1.
    pub(crate) fn sum<W: Weight>(&self, tables: &Tables, indices: Range<usize>) -> Total {
        let parameters = &tables.parameters;
        let one = if indices.contains(&0) { self.phi::<W>(parameters.x()) } else { total(0) };
        one + self.multiples::<W>(tables, 1, indices.start.max(parameters.k() as usize)..indices.end)
    }

    /// The part for the proper multiples of `n` whose largest further prime has one of these `indices`, over mu(n).
    fn multiples<W: Weight>(&self, tables: &Tables, n: u64, indices: Range<usize>) -> Total {
        let Tables { parameters, primes, .. } = tables;
        let first = parameters.k() as usize;
        let mut sum = total(0);
        for index in indices {
            let multiple = n * primes.get(index);
            if multiple > parameters.z() || (n == 1 && tables.stop.is_due()) {
                break;
            }
            sum -= total(W::of(multiple)) * self.phi::<W>(parameters.x() / u128::from(multiple));
            if multiple * primes.get(first) <= parameters.z() {
                sum -= self.multiples::<W>(tables, multiple, first..index);
            }
        }
        sum
    }
}
