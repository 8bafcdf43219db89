//! The wheel on which the multiplier of a prime in a bucket steps. It skips the multiples of 2, 3, 5, 7 and 11, which is 22%
//! of the hits that a wheel of 30 would make. It is its own mirror image, so it also serves for going down.

use primeroll_core::internal::{WheelWalks, gcd};

pub(super) const MODULUS: u64 = 2310;
const SPOKES: usize = 480;

/// The share of all integers that are on the wheel.
pub(crate) const SHARE: f64 = SPOKES as f64 / MODULUS as f64;

/// The longest distance from one spoke to the next.
pub(super) const MAX_GAP: u64 = 14;

/// The low bits of a place, which hold its spoke.
pub(super) const SPOKE_BITS: u32 = 9;

/// How to get from a residue to the first spoke at or after it.
#[derive(Clone, Copy)]
pub(super) struct Seek {
    pub(super) distance: u16,
    pub(super) spoke: u16,
}

/// What moves a place on by one spoke: `place + prime * scale + turn`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Half the gap, above the spoke's bits.
    pub(super) scale: u32,
    /// 1, or back to the first spoke.
    pub(super) turn: i32,
}

/// The way to the next spoke from each residue of the wheel.
pub(super) static SEEKS: [Seek; MODULUS as usize] = seeks(SPOKES);

/// The way to the next spoke from each residue of the smaller wheel, on which the swept primes step.
pub(super) static SWEPT_SEEKS: [Seek; WheelWalks::MODULUS as usize] = seeks(48);

const fn seeks<const MODULUS: usize>(spokes: usize) -> [Seek; MODULUS] {
    let mut seeks = [Seek { distance: 0, spoke: 0 }; MODULUS];
    let mut ahead = Seek { distance: 0, spoke: spokes as u16 };
    let mut residue = MODULUS;
    while residue > 0 {
        residue -= 1;
        if gcd(residue as u64, MODULUS as u64) == 1 {
            ahead = Seek { distance: 0, spoke: ahead.spoke - 1 };
        } else {
            ahead.distance += 1;
        }
        seeks[residue] = ahead;
    }
    seeks
}

/// For each spoke. It has room for any nine bits, so that a look-up needs no check.
pub(super) static STEPS: [Step; 1 << SPOKE_BITS] = {
    let mut steps = [Step { scale: 0, turn: 0 }; 1 << SPOKE_BITS];
    let mut residue = 1;
    let mut spoke = 0;
    while spoke < SPOKES {
        let next = SEEKS[(residue + 1) % MODULUS as usize];
        let gap = next.distance as usize + 1;
        assert!(gap as u64 <= MAX_GAP);
        steps[spoke] = Step { scale: (gap as u32 / 2) << SPOKE_BITS, turn: next.spoke as i32 - spoke as i32 };
        residue += gap;
        spoke += 1;
    }
    steps
};
