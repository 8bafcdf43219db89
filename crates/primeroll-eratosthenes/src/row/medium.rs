//! Medium primes, which hit an L1 block a few times. They cross it in runs, and keep their places for the next.

use alloc::vec::Vec;

use primeroll_core::internal::Simd;
use primeroll_core::prime_count_bounds;

use super::offsets::Origin;
use super::run::Run;

/// Where the medium primes of one row have got to.
#[derive(Clone, Debug, Default)]
pub(super) struct MediumPrimes {
    /// Each prime's first hit in its next block, for as many as have started.
    positions: Vec<u32>,
    started: usize,
    /// Where the current block goes on.
    index: usize,
}

impl MediumPrimes {
    /// Forgets all primes. It touches the memory for the `tabled` ones, needed or not, and reserves that for all up
    /// to `largest`, since a page fault in a later row would take longer than all else that its step does.
    pub(super) fn clear(&mut self, tabled: usize, largest: u64) {
        let most = *prime_count_bounds(largest).end() as usize;
        self.positions.reserve(most.saturating_sub(self.positions.len()));
        self.positions.resize(tabled.max(self.positions.len()), 0);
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
        let Some(run) = Run::first_of(&primes[self.index..], bits, work) else {
            self.index = 0;
            return None;
        };
        run.cross_and_move_on(simd, bytes, &mut self.positions[self.index..]);
        self.index += run.len();
        Some(run.work())
    }
}
