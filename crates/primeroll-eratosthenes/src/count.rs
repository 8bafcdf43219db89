//! Counting, which needs no order. It takes a fine wheel, and holds only one row at a time.

use primeroll_core::internal::Span;

use crate::lattice::Lattice;
use crate::plan::CostModel;
use crate::row::{Row, RowInputs, RowSieve};
use crate::sieving_primes::SievingPrimes;
use crate::{Selection, Tuning};

/// A count that is cut into parts, which threads may do in any order.
#[derive(Debug)]
pub struct CountPlan<'a> {
    selection: &'a Selection,
    tuning: &'a Tuning,
    primes: &'a SievingPrimes,
    starts: Span,
    lattice: Lattice,
    depth: u64,
    /// Each class is cut into this many rows of equal length.
    rows_per_class: u64,
}

/// One thread's working memory for [`CountPlan::count_part`].
#[derive(Clone, Debug, Default)]
pub struct CountWorkspace(pub(crate) RowSieve);

impl<'a> CountPlan<'a> {
    /// Plans for `threads` threads, and finds the sieving primes.
    pub(crate) fn new(
        selection: &'a Selection,
        tuning: &'a Tuning,
        primes: &'a mut SievingPrimes,
        starts: Span,
        threads: usize,
    ) -> Self {
        let (lattice, depth) = CostModel { selection, starts, tuning, primes }.best_lattice();
        let classes = lattice.classes.len() as u64;
        if classes > 0 {
            primes.request(tuning, lattice.modulus, depth);
            while primes.grow(tuning).is_some() {}
        }
        let bits = starts.len() / lattice.modulus + 1;
        let rows_per_class = bits.div_ceil(tuning.row_bits(depth)).max((threads as u64).div_ceil(classes.max(1)));
        Self { selection, tuning, primes, starts, lattice, depth, rows_per_class }
    }

    /// How many parts there are: at least one. They take about equally long.
    pub fn parts(&self) -> u64 {
        (self.rows_per_class * self.lattice.classes.len() as u64).max(1)
    }

    /// The matches of one part.
    pub fn count_part(&self, part: u64, workspace: &mut CountWorkspace) -> u64 {
        let off_wheel =
            self.lattice.off_wheel.iter().filter(|&&start| part == 0 && self.starts.contains(start)).count() as u64;
        off_wheel + self.count_row(part, &mut workspace.0).unwrap_or(0)
    }

    fn count_row(&self, part: u64, sieve: &mut RowSieve) -> Option<u64> {
        let Self { selection, tuning, primes, starts, depth, .. } = *self;
        let (modulus, classes) = (self.lattice.modulus, self.lattice.classes.len() as u64);
        let (index, class) = (part.checked_div(classes)?, self.lattice.classes[(part % classes) as usize]);

        let behind = starts.first % modulus;
        let first = starts.first.checked_add(if class.residue < behind {
            modulus - behind + class.residue
        } else {
            class.residue - behind
        })?;
        let class_bits = starts.last.checked_sub(first)? / modulus + 1;
        let row_bits = class_bits.div_ceil(self.rows_per_class);
        let bits = class_bits.checked_sub(index * row_bits).filter(|&left| left > 0)?.min(row_bits) as usize;

        sieve.begin(Row { modulus, first: first + index * row_bits * modulus, bits, depth }, tuning);
        let inputs = RowInputs { tuning, primes, offsets: &selection.shapes()[class.shape] };
        while sieve.step(inputs, u64::MAX).is_some() {}
        Some(8 * sieve.bytes().len() as u64 - tuning.simd.count_ones(sieve.bytes()))
    }
}
