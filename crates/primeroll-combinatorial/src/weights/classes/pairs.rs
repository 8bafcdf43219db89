//! B by classes. Its quotients ascend, so one running count for each class serves them all.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::{MAX_QUOTIENT, Simd, decode_room};

use super::accumulator::Accumulator;
use super::group::Group;
use crate::total::Counts;
use crate::tuning::DECODED_BYTES;
use crate::weights::weight::PrimePairs;

/// The pairs of primes of B.
pub(crate) struct Pairs<'a> {
    group: &'a Group,
    simd: Simd,
    /// The residue of the open chunk's start, the offsets of its primes, and which of those are not counted yet.
    base: u64,
    offsets: Vec<u32>,
    uncounted: Range<usize>,
    /// The p so far by class.
    passed: Vec<i64>,
    /// The counted primes less the p so far, by class.
    excess: Vec<i64>,
    /// Minus the sum.
    sum: Accumulator<'a, i64>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(group: &'a Group, simd: Simd) -> Self {
        let (offsets, zeros) = (vec![0; decode_room(DECODED_BYTES)], vec![0; group.len() + 1]);
        let sum = Accumulator::new(group, &group.residues);
        Self { group, simd, base: 0, offsets, uncounted: 0..0, passed: zeros.clone(), excess: zeros, sum }
    }

    /// Counts the primes of the open chunk that lie up to `last` into it.
    #[inline(always)]
    fn count_through(&mut self, last: u32) {
        let (classes, base, excess) = (self.group.classes(), self.base, &mut self.excess[..]);
        let mut counted = 0;
        for &offset in self.offsets[self.uncounted.clone()].iter().take_while(|&&offset| offset <= last) {
            excess[classes.of(base + u64::from(offset))] += 1;
            counted += 1;
        }
        self.uncounted.start += counted;
    }
}

impl PrimePairs for Pairs<'_> {
    type Total = Counts;
    const CHUNK_BYTES: usize = DECODED_BYTES;

    #[inline(always)]
    fn open(&mut self, low: u64, bytes: &[u8]) {
        self.base = low % u64::from(self.group.modulus);
        self.uncounted = 0..self.simd.decode(bytes, 0, &mut self.offsets);
    }

    #[inline(always)]
    fn add(&mut self, _bytes: &[u8], prime: u64, offset: u32) {
        self.count_through(offset);
        let class = self.group.class(prime);
        for (sum, excess) in self.sum.row(class, MAX_QUOTIENT).iter_mut().zip(&self.excess) {
            *sum += excess;
        }
        self.passed[class] += 1;
        self.excess[class] -= 1;
    }

    #[inline(always)]
    fn close(&mut self) {
        self.count_through(u32::MAX);
    }

    fn finish(self) -> [Counts; 3] {
        let passed = self.group.counts(self.passed);
        [-self.sum.finish(), self.group.counts(self.excess) + passed.clone(), passed]
    }
}
