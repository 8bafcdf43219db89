//! Medium primes, which hit an L1 block a few times. They cross it in runs, and keep their places for the next.

use primeroll_core::internal::{Buffer, NEW_PAGE_WORK, PAGE_BYTES, Simd};
use primeroll_core::prime_count_bounds;

use super::offsets::Origin;
use super::probe::probe;
use super::run::RunEnds;

/// The positions in a page.
const PAGE_LEN: usize = PAGE_BYTES / size_of::<u32>();

/// Where the medium primes of one row have got to.
#[derive(Clone, Debug, Default)]
pub(super) struct MediumPrimes {
    /// Each prime's first hit in its next block, for as many as have started.
    positions: Buffer<u32>,
    needed: usize,
    started: usize,
    /// Where the current block goes on.
    index: usize,
    run_ends: RunEnds,
}

impl MediumPrimes {
    /// Makes room for all primes up to `largest`, in constant time.
    pub(super) fn make_room(&mut self, largest: u64) {
        self.needed = *prime_count_bounds(largest).end() as usize;
        self.positions.make_room(self.needed);
    }

    /// How many pages are to be touched for the primes up to `largest`, at most.
    pub(super) fn missing_pages(&self, largest: u64) -> usize {
        let needed = *prime_count_bounds(largest).end() as usize;
        if needed <= self.positions.len() { 0 } else { needed.div_ceil(PAGE_LEN) }
    }

    /// Touches a page of that room, and returns the work, or `None` once all are touched.
    pub(super) fn touch_page(&mut self) -> Option<u64> {
        let len = self.needed.min(self.positions.len() + PAGE_LEN);
        if len <= self.positions.len() {
            return None;
        }
        self.positions.resize(len, 0);
        Some(NEW_PAGE_WORK)
    }

    /// Forgets all primes.
    pub(super) fn clear(&mut self) {
        self.started = 0;
        self.index = 0;
    }

    /// Takes a run of `primes`, of about `work` at most, across the block of `bits` that starts `bytes`, at `origin`.
    /// Returns its work, or `None` once all are across. From block to block, the table may gain primes at its end.
    pub(super) fn cross(
        &mut self,
        simd: Simd,
        bytes: &mut [u8],
        bits: usize,
        origin: Origin,
        (primes, inverses): (&[u32], &[u32]),
        work: usize,
    ) -> Option<u64> {
        if self.started < primes.len() {
            let first = self.started;
            self.started = primes.len().min(first + work / 4);
            origin.first_hits(simd, &primes[first..], &inverses[first..], &mut self.positions[first..self.started]);
            return Some((self.started - first) as u64);
        }
        if let Some(prober) = simd.prober()
            && self.index < primes.len()
        {
            let (len, work) =
                probe(prober, bytes, bits, &primes[self.index..], &mut self.positions[self.index..], work);
            self.index += len;
            return Some(work);
        }
        let Some(run) = self.run_ends.run_from(primes, self.index, bits, work) else {
            self.index = 0;
            return None;
        };
        run.cross_and_move_on(simd, bytes, &mut self.positions[self.index..]);
        self.index += run.len();
        Some(run.work())
    }
}
