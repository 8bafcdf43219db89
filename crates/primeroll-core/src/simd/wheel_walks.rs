//! Multiples of primes whose multipliers step on the wheel of 210, eight primes side by side.

use crate::numbers::arithmetic::gcd;

pub(super) const SPOKES: usize = 48;

/// Half the distance from each spoke to the next.
pub(super) const HALF_GAPS: [u8; SPOKES] = {
    let (mut half_gaps, mut spoke, mut residue) = ([0; SPOKES], 0, 1);
    while spoke < SPOKES {
        half_gaps[spoke] += 1;
        residue += 2;
        spoke += (gcd(residue, WheelWalks::MODULUS) == 1) as usize;
    }
    half_gaps
};

/// The low bits of a state, which hold the spoke.
pub(super) const SPOKE_BITS: u32 = 6;
pub(super) const SPOKE_MASK: u32 = (1 << SPOKE_BITS) - 1;

/// The most steps that a kernel takes before it asks whether a group has ended.
pub(super) const ROUND_STEPS: usize = 10;

/// How far ahead groups are fetched from main memory.
#[cfg(target_arch = "x86_64")]
pub(super) const PREFETCHED_GROUPS: usize = 32;

/// Eight walks over the odd integers, so a position is half a distance. They fill one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct WheelWalks {
    /// The next hit of each walk.
    pub(super) positions: [u32; Self::LANES],
    /// The prime of each walk, above the spoke of its next hit's multiplier.
    pub(super) states: [u32; Self::LANES],
}

// SAFETY: it is 64 bytes of plain integers with no padding, so every bit pattern is valid.
unsafe impl bytemuck::Zeroable for WheelWalks {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for WheelWalks {}

impl WheelWalks {
    /// How many walks it has.
    pub const LANES: usize = 8;

    /// The integers in a turn of the wheel.
    pub const MODULUS: u64 = 210;

    /// The largest prime. Its state has room for no more.
    pub const PRIME_MAX: u32 = u32::MAX >> SPOKE_BITS;

    /// The largest position and end. With it no sum reaches 2^31.
    pub const POSITION_MAX: u32 = 1 << 30;

    /// Eight copies of the walk of `prime` from `position`, where its multiplier is on `spoke`.
    #[inline]
    pub fn splat(prime: u32, position: u32, spoke: u32) -> Self {
        debug_assert!(prime <= Self::PRIME_MAX && position <= Self::POSITION_MAX && (spoke as usize) < SPOKES);
        Self { positions: [position; _], states: [prime << SPOKE_BITS | spoke; _] }
    }

    /// The most hits that its first walk can have below `end`, up to [`ROUND_STEPS`].
    #[cfg(target_arch = "x86_64")]
    pub(super) fn most_hits(&self, end: u32) -> usize {
        /// The least that one half gap adds up to, and two in a row, and so on.
        const LEAST_SUMS: [u32; ROUND_STEPS - 1] = [1, 3, 4, 6, 8, 10, 13, 15, 16];
        let reach = end.div_ceil(self.states[0] >> SPOKE_BITS);
        1 + LEAST_SUMS.partition_point(|&sum| sum < reach)
    }

    /// Takes one walk from `other`.
    #[inline]
    pub fn copy_lane(&mut self, lane: usize, other: &Self) {
        self.positions[lane] = other.positions[lane];
        self.states[lane] = other.states[lane];
    }
}
