//! The row sieve for starts in `u128`. It crosses off the multiples of small primes, and the caller tests the rest.

use alloc::boxed::Box;

use primeroll_core::internal::SMALL_PRIME_MAX;

use crate::row::{Progression, RowInputs, RowSieve};
use crate::selection::Selection;
use crate::sieve::EratosthenesSieve;
use crate::sieving_primes::SievingPrimes;
use crate::tuning::Tuning;

/// The first `bits` terms of a progression, and how deep to sieve them.
#[derive(Clone, Copy, Debug)]
pub struct WideRow {
    /// They rise, and all their members are above the depth.
    pub starts: Progression,
    /// From 1 to 2^30.
    pub bits: usize,
    /// The largest prime to sieve by, from 311 up.
    pub depth: u32,
}

/// Sieves one [`WideRow`] after another, and keeps its sieving primes.
#[derive(Clone, Debug)]
pub struct WideRows {
    selection: Selection,
    tuning: Tuning,
    primes: SievingPrimes,
    /// The stride and the depth that the primes were last made ready for.
    ready_for: Option<(u128, u64)>,
    /// What finds the sieving primes, made at first need.
    finder: Option<Box<EratosthenesSieve>>,
    sieve: RowSieve,
}

impl WideRows {
    /// It allocates little before its first row.
    pub fn new(selection: &Selection, tuning: Tuning) -> Self {
        Self {
            selection: selection.clone(),
            tuning: tuning.for_selection(selection),
            primes: SievingPrimes::default(),
            ready_for: None,
            finder: None,
            sieve: RowSieve::default(),
        }
    }

    /// Every prime up to this has been found already.
    pub fn known_depth(&self) -> u64 {
        self.primes.depth()
    }

    /// A bit for each start. It is set if one of its members in `shape` is a multiple of an odd prime that is at
    /// most the depth, and does not divide that member's stride. The bits that fill up the last byte are set too.
    ///
    /// Every member must fit `u128`.
    pub fn sieve(&mut self, row: WideRow, shape: usize) -> &[u8] {
        let (stride, depth) = (row.starts.stride, u64::from(row.depth));
        debug_assert!(depth >= SMALL_PRIME_MAX);
        if self.ready_for != Some((stride, depth)) {
            self.find_primes(stride, depth);
        }
        self.sieve.begin_wide(row.starts, row.bits, depth, &self.tuning);
        let inputs = RowInputs { tuning: &self.tuning, primes: &self.primes, forms: self.selection.sieved(shape) };
        while self.sieve.step(inputs, u64::MAX).is_some() {}
        self.sieve.bytes()
    }

    fn find_primes(&mut self, stride: u128, depth: u64) {
        let Self { selection, tuning, primes, finder, .. } = self;
        let new_finder = || Box::new(EratosthenesSieve::tuned(*tuning));
        primes.request(tuning, selection, stride, depth);
        while primes.grow(tuning.simd, || &mut **finder.get_or_insert_with(new_finder)).is_some() {}
        self.ready_for = Some((stride, depth));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_cross_just_the_multiples() {
        const BITS: usize = 70_001;
        let small = Tuning { block_bytes: 512, window_bytes: 2048, table_max: 5000, ..Tuning::default() };
        let (depth, offsets) = (8000, [0, 6]);
        for tuning in [small, Tuning::default()] {
            let mut rows = WideRows::new(&Selection::pattern(&offsets).unwrap(), tuning);
            for modulus in [2, 30, 30_030, 2 * 331 * 65_537, u64::MAX.into(), 1 << 68, 331 * 3_u128.pow(60)] {
                let last_first = u128::MAX - 6 - modulus * (BITS as u128 - 1);
                for first in [(1 << 64) - 1001, (1 << 65) - 1001, 10_u128.pow(30) + 1, last_first] {
                    let mut expected = vec![false; BITS];
                    for prime in crate::primes(3..=depth).filter(|&prime| !modulus.is_multiple_of(prime.into())) {
                        for offset in offsets {
                            let start = ((first + u128::from(offset)) % u128::from(prime)) as u64;
                            let stride = (modulus % u128::from(prime)) as u64;
                            let hit = (0..prime).find(|bit| (start + stride * bit).is_multiple_of(prime));
                            (hit.unwrap() as usize..BITS).step_by(prime as usize).for_each(|bit| expected[bit] = true);
                        }
                    }
                    let starts = Progression::rising(first, modulus);
                    let bytes = rows.sieve(WideRow { starts, bits: BITS, depth: depth as u32 }, 0);
                    assert!(
                        (0..BITS).map(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1).eq(expected),
                        "{modulus} {first}"
                    );
                }
            }
        }
    }
}
