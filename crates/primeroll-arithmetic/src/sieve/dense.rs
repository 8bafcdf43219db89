//! Primes that hit every block or window, or most segments, and so keep their place in a list.
//!
//! Such a prime hits a fixed number of times, or once more. The primes come in runs of one such number, which the CPU
//! can predict, and the last hit needs no branch: if it misses, it lands on spare cells after the others.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use primeroll_core::internal::{Simd, opaque};

use super::lane::Lane;

/// How many spare cells there are. With only one, each miss would wait for the one before it.
pub(super) const SPARE_CELLS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct PrimeWalk<P> {
    prime: P,
    step: u32,
    /// The next multiple, from the first of the next cells. It is below `step`.
    offset: u32,
}

/// Consecutive walks, whose primes all have `sure_hits * prime <= len < (sure_hits + 1) * prime`.
struct Run {
    walks: u32,
    sure_hits: u32,
}

struct PowerWalk<P> {
    step: u32,
    offset: u32,
    power: P,
}

/// The primes and prime powers that cross the same number of cells at once.
pub(super) struct DenseTier<L: Lane> {
    len: usize,
    step_max: u64,
    primes: Vec<PrimeWalk<L::Prime>>,
    runs: Vec<Run>,
    powers: Vec<PowerWalk<L::Power>>,
}

impl<L: Lane> DenseTier<L> {
    pub(super) fn new() -> Self {
        Self { len: 0, step_max: 0, primes: Vec::new(), runs: Vec::new(), powers: Vec::new() }
    }

    /// Forgets every prime, and makes room for `prime_count` up to `step_max`, that will cross `len` cells at once.
    pub(super) fn reset(&mut self, len: usize, step_max: u64, prime_count: usize) {
        (self.len, self.step_max) = (len, step_max);
        self.primes.clear();
        self.primes.reserve_exact(prime_count);
        self.runs.clear();
        self.powers.clear();
    }

    /// How many cells are crossed at once.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The largest step that belongs here.
    pub(super) fn step_max(&self) -> u64 {
        self.step_max
    }

    /// The primes must come in ascending order, and be above those of the patterns and of earlier tiers.
    #[inline]
    pub(super) fn add_prime(&mut self, prime: u32, offset: u32) {
        assert!(offset < prime);
        let sure_hits = self.len as u32 / prime;
        match self.runs.last_mut() {
            Some(run) if run.sure_hits == sure_hits => run.walks += 1,
            _ => self.runs.push(Run { walks: 1, sure_hits }),
        }
        self.primes.push(PrimeWalk { prime: L::prime(prime), step: prime, offset });
    }

    /// The powers of a prime must come in ascending order.
    pub(super) fn add_power(&mut self, step: u32, offset: u32, power: L::Power) {
        self.powers.push(PowerWalk { step, offset, power });
    }

    /// Crosses the next cells, which `cells` starts with. It spoils the [`SPARE_CELLS`] after them.
    pub(super) fn cross(&mut self, simd: Simd, cells: &mut [L::Cell]) {
        simd.run(
            #[inline(always)]
            move || {
                let (len, mut rest) = (self.len, &mut self.primes[..]);
                let cells = &mut cells[..len + SPARE_CELLS];
                for &Run { walks, sure_hits } in &self.runs {
                    let (run, after) = rest.split_at_mut(walks as usize);
                    // SAFETY: `add_prime` made the run for this `len` and checked the offsets, which `cross_run` keeps.
                    unsafe {
                        // Most primes have few hits, and a constant number of them needs no loop.
                        match sure_hits {
                            0 => cross_run::<L>(run, 0, 0, cells),
                            1 => cross_run::<L>(run, 0, 1, cells),
                            2 => cross_run::<L>(run, 0, 2, cells),
                            3 => cross_run::<L>(run, 0, 3, cells),
                            _ if sure_hits % 4 == 0 => cross_run::<L>(run, sure_hits / 4, 0, cells),
                            _ if sure_hits % 4 == 1 => cross_run::<L>(run, sure_hits / 4, 1, cells),
                            _ if sure_hits % 4 == 2 => cross_run::<L>(run, sure_hits / 4, 2, cells),
                            _ => cross_run::<L>(run, sure_hits / 4, 3, cells),
                        }
                    }
                    rest = after;
                }
                for walk in &mut self.powers {
                    let (step, power, mut at) = (walk.step as usize, walk.power, walk.offset as usize);
                    while let Some(cell) = cells[..len].get_mut(at) {
                        *cell = L::raise(*cell, power);
                        at += step;
                    }
                    walk.offset = (at - len) as u32;
                }
            },
        );
    }
}

/// Crosses `cells`, which end in the spare ones, by walks that have `4 * fours + ones` sure hits.
///
/// # Safety
/// Each offset must be below its prime, and that many steps of the prime must not pass the cells before the spare ones.
#[inline(always)]
unsafe fn cross_run<L: Lane>(run: &mut [PrimeWalk<L::Prime>], fours: u32, ones: u32, cells: &mut [L::Cell]) {
    let len = cells.len() - SPARE_CELLS;
    for walk in run {
        let (prime, step, mut at) = (walk.prime, walk.step as usize, walk.offset as usize);
        let mut hit = |at: usize| {
            debug_assert!(at < cells.len());
            // SAFETY: by the contract a sure hit is below `len`. The last is either below `len`, or on a spare cell.
            let cell = unsafe { cells.get_unchecked_mut(at) };
            *cell = L::hit_by_largest(*cell, prime);
        };
        for _ in 0..fours {
            for _ in 0..4 {
                hit(at);
                at = opaque(at + step);
            }
        }
        for _ in 0..ones {
            hit(at);
            at += step;
        }
        let is_inside = at < len;
        hit(select_unpredictable(is_inside, at, len + at % SPARE_CELLS));
        walk.offset = (select_unpredictable(is_inside, at + step, at) - len) as u32;
    }
}
