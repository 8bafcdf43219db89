//! Large primes, which may miss a window altogether, and whose hits miss the L1 cache.
//!
//! A batch of them drops its hits into a list, sixteen primes an instruction, and a prime that misses costs no
//! branch. Vectors then drop the hits on multiples of the very smallest primes, which are marked. The list is
//! emptied into the row by a loop that keeps many cache misses in flight.

use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::{
    Cursor, DivisibilityTest, HitList, READ_BYTES, READ_ROOM, SMALL_PRIMES, Simd, Span, Walks, prefetch_bytes,
};
use smallvec::SmallVec;

use super::offsets::Origin;
use super::probe::probe;
use super::progression::Progression;
use super::run::Run;
use crate::numbers::inverse_mod;
use crate::sieving_primes::{Inverter, SievingPrimes};

/// The work that finding a prime's first hit counts as, and that one hit does.
pub(super) const PRIME_WORK: u64 = 2;
pub(super) const HIT_WORK: u64 = 3;

/// What a unit of a run's work counts as, outside the L1 cache.
pub(super) const RUN_WORK: u64 = 2;

/// A batch of primes on its way across a window.
#[derive(Clone)]
pub(super) struct LargePrimes {
    positions: [u32; READ_ROOM],
    strides: [u32; READ_ROOM],
    inverses: [u32; READ_ROOM],
    /// The primes that have not reached the window's end.
    pending: Range<usize>,
    hits: HitList,
    /// The window's multiples of the smallest primes off the wheel.
    sift_primes: Vec<DivisibilityTest>,
    /// One for each table.
    inverters: SmallVec<[Inverter; 1]>,
}

impl Default for LargePrimes {
    fn default() -> Self {
        let [positions, strides, inverses] = [[0; READ_ROOM]; 3];
        Self {
            positions,
            strides,
            inverses,
            pending: 0..0,
            hits: HitList::default(),
            sift_primes: Vec::new(),
            inverters: SmallVec::new(),
        }
    }
}

impl core::fmt::Debug for LargePrimes {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} primes]", self.pending.len())
    }
}

impl LargePrimes {
    /// The most primes in a batch from the table.
    pub(super) const BATCH: usize = 512;
    const PART: usize = Self::BATCH / 4;

    pub(super) fn clear(&mut self) {
        self.pending = 0..0;
        self.hits.clear();
    }

    /// Lines up with a window of these integers, and takes `count` of the smallest primes to sift by.
    pub(super) fn start(&mut self, window: Progression, count: usize) {
        let sift_primes = SMALL_PRIMES[1..].iter().filter_map(|&prime| {
            let inverse = u64::from(inverse_mod(window.stride, prime)?);
            Some(DivisibilityTest::new(prime, (window.phase(prime.into()) * inverse % u64::from(prime)) as u32))
        });
        self.sift_primes.clear();
        self.sift_primes.extend(sift_primes.take(count));
    }

    /// Takes up a batch from the table, and returns the work.
    pub(super) fn load(&mut self, simd: Simd, origin: Origin, primes: &[u32], inverses: &[u32]) -> u64 {
        let parts = primes.chunks(Self::PART).zip(inverses.chunks(Self::PART));
        for ((primes, inverses), positions) in parts.zip(self.positions.chunks_mut(Self::PART)) {
            // A long table is in main memory. Its next batch is asked for in parts, between the divisions.
            for column in [primes, inverses] {
                prefetch_bytes(column.as_ptr().wrapping_add(Self::BATCH).cast(), size_of::<[u32; Self::PART]>());
            }
            origin.first_hits(simd, primes, inverses, positions);
        }
        self.strides[..primes.len()].copy_from_slice(primes);
        self.pending = 0..primes.len();
        PRIME_WORK * primes.len() as u64
    }

    /// Takes up the next batch of `wanted` from the store, for the stride of `table`. Returns the work, or `None` when
    /// there is none.
    pub(super) fn stream(
        &mut self,
        simd: Simd,
        origin: Origin,
        source: &SievingPrimes,
        table: usize,
        cursor: &mut Cursor,
        wanted: Span,
    ) -> Option<u64> {
        let len = source.store().read(simd, cursor, READ_BYTES, wanted, &mut self.strides)?.len();
        Some(self.take_up(simd, origin, source, table, len))
    }

    /// Takes up a batch of `primes` that are neither in the table nor in the store, and returns the work.
    pub(super) fn feed(
        &mut self,
        simd: Simd,
        origin: Origin,
        source: &SievingPrimes,
        table: usize,
        primes: &[u32],
    ) -> u64 {
        self.strides[..primes.len()].copy_from_slice(primes);
        self.take_up(simd, origin, source, table, primes.len())
    }

    /// Finds the first hits of the `len` primes that stand first among the strides, and returns the work.
    fn take_up(&mut self, simd: Simd, origin: Origin, source: &SievingPrimes, table: usize, len: usize) -> u64 {
        let primes = &mut self.strides[..len];
        self.inverters.resize_with(source.tables().len(), Inverter::default);
        self.inverters[table].follow(source.tables()[table].inverter());
        let kept = self.inverters[table].invert(simd, primes, &mut self.inverses);
        let primes = &mut primes[..kept];
        origin.first_hits(simd, primes, &self.inverses, &mut self.positions);
        if primes.last().is_some_and(|&prime| prime > i32::MAX as u32) {
            // A walk's stride must stay below 2^31. Any that leaves the row will do.
            simd.run(
                #[inline(always)]
                || primes.iter_mut().for_each(|prime| *prime = (*prime).min(i32::MAX as u32)),
            );
        }
        self.pending = 0..kept;
        PRIME_WORK * kept as u64
    }

    /// Moves the batch's hits in the first `bits` of `bytes` to the list, and empties that once it holds
    /// about `work`. Returns the work that it did, or `None` once the batch is through.
    pub(super) fn cross(
        &mut self,
        simd: Simd,
        bytes: &mut [u8],
        bits: usize,
        work: usize,
        in_runs: bool,
    ) -> Option<u64> {
        if self.pending.is_empty() {
            return None;
        }
        if in_runs && (self.strides[self.pending.start] as usize) < bits {
            if let Some(prober) = simd.prober() {
                // A prime that can miss the window would be charged for it all the same, which the bound leaves out.
                let pending = &self.strides[self.pending.clone()];
                let primes = &pending[..pending.partition_point(|&prime| (prime as usize) < bits)];
                let positions = &mut self.positions[self.pending.clone()];
                let (len, work) = probe(prober, bytes, bits, primes, positions, work / RUN_WORK as usize);
                self.pending.start += len;
                return Some(RUN_WORK * work);
            }
            let run = Run::first_of(&self.strides[self.pending.clone()], bits, work / RUN_WORK as usize)?;
            run.cross_within(simd, bytes, &self.positions[self.pending.clone()]);
            self.pending.start += run.len();
            return Some(RUN_WORK * run.work());
        }
        self.hits.fill_to(work / (HIT_WORK as usize + 1));
        let (positions, strides) = (&mut self.positions[self.pending.clone()], &mut self.strides[self.pending.clone()]);
        self.pending.start += self.hits.gather(simd, Walks { positions, strides, acceleration: 0, end: bits as u32 });
        if self.hits.is_full() { self.flush(simd, bytes) } else { None }
    }

    /// Empties the list into `bytes`. Returns the work, or `None` if it was empty.
    pub(super) fn flush(&mut self, simd: Simd, bytes: &mut [u8]) -> Option<u64> {
        let hits = self.hits.hits();
        self.hits.sift(simd, &self.sift_primes);
        self.hits.drain_setting(simd, bytes);
        (hits > 0).then_some(HIT_WORK * hits)
    }
}
