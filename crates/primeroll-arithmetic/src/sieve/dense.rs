//! Primes that hit every window, and so keep their place in a list.
//!
//! A prime hits a window a fixed number of times, or once more. The loop takes the fixed number, which the CPU can
//! predict, and the last hit needs no branch: if it misses, it lands on spare cells after the window.

use alloc::vec::Vec;

use primeroll_core::internal::{Simd, opaque};

use super::lane::Lane;

/// How many spare cells follow a window. With only one, each miss would wait for the one before it.
pub(super) const SPARE_CELLS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct PrimeWalk {
    prime: u32,
    /// The next multiple, from the start of the next window. It is below `prime`.
    offset: u32,
    /// The window's length over `prime`, rounded down.
    sure_hits: u32,
}

struct PowerWalk<P> {
    step: u32,
    offset: u32,
    power: P,
}

/// The primes and prime powers that cross windows of one length.
pub(super) struct DenseTier<L: Lane> {
    window_len: usize,
    primes: Vec<PrimeWalk>,
    powers: Vec<PowerWalk<L::Power>>,
}

impl<L: Lane> DenseTier<L> {
    pub(super) fn new() -> Self {
        Self { window_len: 0, primes: Vec::new(), powers: Vec::new() }
    }

    /// Forgets every prime, and makes room for `prime_count` that will cross windows of `window_len` cells.
    pub(super) fn reset(&mut self, window_len: usize, prime_count: usize) {
        self.window_len = window_len;
        self.primes.clear();
        self.primes.reserve_exact(prime_count);
        self.powers.clear();
    }

    #[inline]
    pub(super) fn add_prime(&mut self, prime: u32, offset: u32) {
        assert!(offset < prime);
        self.primes.push(PrimeWalk { prime, offset, sure_hits: self.window_len as u32 / prime });
    }

    /// The powers of a prime must come in ascending order.
    pub(super) fn add_power(&mut self, step: u32, offset: u32, power: L::Power) {
        self.powers.push(PowerWalk { step, offset, power });
    }

    /// Crosses the next window, which `cells` starts with. It spoils the [`SPARE_CELLS`] after that.
    pub(super) fn cross(&mut self, simd: Simd, cells: &mut [L::Cell]) {
        let len = self.window_len;
        let cells = &mut cells[..len + SPARE_CELLS];
        let (primes, powers) = (&mut self.primes[..], &mut self.powers[..]);
        simd.run(
            #[inline(always)]
            move || {
                for walk in primes {
                    let (step, prime) = (walk.prime as usize, L::of_prime(walk.prime));
                    let mut at = walk.offset as usize;
                    let mut hit = |at: usize| {
                        debug_assert!(at < cells.len());
                        // SAFETY: a sure hit is below `sure_hits * step <= len`, as the offset is below the step. The
                        // last hit is either below `len` or on a spare cell.
                        let cell = unsafe { cells.get_unchecked_mut(at) };
                        *cell = L::hit(*cell, prime);
                    };
                    for _ in 0..walk.sure_hits / 4 {
                        for _ in 0..4 {
                            hit(at);
                            at = opaque(at + step);
                        }
                    }
                    for _ in 0..walk.sure_hits % 4 {
                        hit(at);
                        at = opaque(at + step);
                    }
                    let is_inside = at < len;
                    hit(core::hint::select_unpredictable(is_inside, at, len + at % SPARE_CELLS));
                    walk.offset = (core::hint::select_unpredictable(is_inside, at + step, at) - len) as u32;
                }
                for walk in powers {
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
