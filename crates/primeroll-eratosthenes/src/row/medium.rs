//! Medium primes, which hit an L1 block a few times. A mispredicted branch would cost more than all their hits.
//!
//! So they go in runs that can hit the block equally often, and each takes that many steps. A spare hit lands past
//! the block, on a bit that is a multiple too, or in the row's margin.

use alloc::vec::Vec;

use primeroll_core::internal::{Simd, opaque};
use primeroll_core::prime_count_bounds;

use super::offsets::Origin;

/// How many primes cross side by side.
const GROUP: usize = 4;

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
        let Some(&smallest) = primes.get(self.index) else {
            self.index = 0;
            return None;
        };
        let (rest, steps) = (&primes[self.index..], bits.div_ceil(smallest as usize));
        let rest = &rest[..rest.len().min((work / (steps + 1) + 1).next_multiple_of(16))];
        let run = &rest[..rest.partition_point(|&prime| (steps - 1) * (prime as usize) < bits)];
        cross_run(simd, bytes, bits, steps, run, &mut self.positions[self.index..][..run.len()]);
        self.index += run.len();
        Some((run.len() * (steps + 1)) as u64)
    }
}

/// Crosses `steps` multiples of each prime, and moves its position on to the block after these `bits`.
fn cross_run(simd: Simd, bytes: &mut [u8], bits: usize, steps: usize, primes: &[u32], positions: &mut [u32]) {
    let words = bytes.as_chunks_mut::<4>().0;
    simd.run(
        #[inline(always)]
        move || {
            let largest =
                positions.iter().zip(primes).fold(0, |largest, (&position, &prime)| position.max(prime).max(largest));
            assert!(steps.checked_mul(largest as usize).is_some_and(|reach| reach / 32 < words.len()));

            let (groups, last_primes) = primes.as_chunks::<GROUP>();
            let (group_positions, last_positions) = positions.as_chunks::<GROUP>();
            for (&primes, &positions) in groups.iter().zip(group_positions) {
                // SAFETY: the assertion above covers every prime.
                unsafe { walk(words, steps, primes, positions) };
            }
            for (&prime, &position) in last_primes.iter().zip(last_positions) {
                // SAFETY: as above.
                unsafe { walk(words, steps, [prime], [position]) };
            }
            // The last step was either the last hit in this block, or the first in the next.
            for (position, &prime) in positions.iter_mut().zip(primes) {
                let next = *position + steps as u32 * prime - bits as u32;
                *position = next.min(next.wrapping_sub(prime));
            }
        },
    );
}

/// # Safety
/// `words` must have a bit for `steps` times any of the primes and positions.
#[inline(always)]
unsafe fn walk<const N: usize>(words: &mut [[u8; 4]], steps: usize, primes: [u32; N], positions: [u32; N]) {
    let mut positions = positions.map(|position| position as usize);
    for _ in 0..steps {
        for (position, prime) in positions.iter_mut().zip(primes) {
            // SAFETY: a position has moved by its prime fewer than `steps` times, so `words` has its bit.
            let word = unsafe { words.get_unchecked_mut(*position >> opaque(5_usize)) };
            *word = (u32::from_le_bytes(*word) | 1 << (*position % 32)).to_le_bytes();
            *position = opaque(*position + prime as usize);
        }
    }
}
