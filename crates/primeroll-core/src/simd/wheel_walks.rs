//! Multiples of primes whose multipliers step on the wheel of 30, eight primes side by side.

use crate::numbers::wheel::Layout;

/// Half the distance from each spoke to the next.
pub(super) const HALF_GAPS: [u32; 8] = [3, 2, 1, 2, 1, 2, 3, 1];

/// The low bits of a state: three for the spoke, and a clear one that takes its carry.
pub(super) const SPOKE_BITS: u32 = 4;
pub(super) const CARRY: u32 = 8;

/// Eight walks over the odd integers, so a position is half a distance. They fill one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct WheelWalks {
    /// The next hit of each walk.
    pub(super) positions: [u32; Self::LANES],
    /// The prime of each walk, above the spoke of its next hit's multiplier.
    pub(super) states: [u32; Self::LANES],
}

impl WheelWalks {
    /// How many walks it has.
    pub const LANES: usize = 8;

    /// The largest prime, position and end. With it no sum reaches 2^31.
    pub const MAX: u32 = (1 << (u32::BITS - SPOKE_BITS)) - 1;

    /// Eight copies of the walk of `prime` from `position`, where its multiplier is on `spoke` of [`Layout::THIRTY`].
    #[inline]
    pub fn splat(prime: u32, position: u32, spoke: u32) -> Self {
        debug_assert!(prime.max(position) <= Self::MAX && (spoke as usize) < Layout::THIRTY.residues.len());
        Self { positions: [position; _], states: [prime << SPOKE_BITS | spoke; _] }
    }

    /// Takes one walk from `other`.
    #[inline]
    pub fn copy_lane(&mut self, lane: usize, other: &Self) {
        self.positions[lane] = other.positions[lane];
        self.states[lane] = other.states[lane];
    }
}
