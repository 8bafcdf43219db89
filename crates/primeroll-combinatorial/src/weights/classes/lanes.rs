//! How D's sieve by classes lays out the integers.
//!
//! Its wheel is a multiple of the modulus. Each residue that is prime to the wheel has a *lane*, whose bits are the
//! integers of that residue, one for each turn of the wheel. A *strip* is as many lanes as fill a vector.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::gcd;

/// The lanes of a strip.
pub(super) const LANES: usize = 16;

/// The wheel is the modulus times one of these. They have no prime that could be a level of D.
const WHEEL_FACTORS: [u32; 12] = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60];

/// How many strips the sieve has for a modulus with so many `classes`.
pub(super) fn strips(classes: usize) -> usize {
    classes.div_ceil(LANES)
}

/// The largest wheel for a `modulus` with so many `classes` that needs no more strips than those do.
fn wheel(modulus: u32, classes: usize) -> u32 {
    let lanes = |factor: u32| {
        let new_primes = [2, 3, 5].into_iter().filter(|&p| factor.is_multiple_of(p) && !modulus.is_multiple_of(p));
        new_primes.fold(classes * factor as usize, |lanes, prime| lanes - lanes / prime as usize)
    };
    modulus * WHEEL_FACTORS.into_iter().rfind(|&factor| lanes(factor) <= strips(classes) * LANES).unwrap_or(1)
}

/// An integer of a segment, by the turn of the wheel that it is in and its residue.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) turn: u32,
    pub(super) residue: u16,
}

/// Finds places without dividing.
#[derive(Clone, Copy)]
pub(super) struct Wheel {
    len: u32,
    /// 2^64 over that, rounded up.
    reciprocal: u64,
}

impl Wheel {
    pub(super) fn new(len: u32) -> Self {
        Self { len, reciprocal: u64::MAX / u64::from(len) + 1 }
    }

    /// The place of the integer that lies `offset` into a segment.
    #[inline(always)]
    pub(super) fn place(self, offset: u32) -> Place {
        let turn = ((u128::from(offset) * u128::from(self.reciprocal)) >> u64::BITS) as u32;
        Place { turn, residue: (offset - turn * self.len) as u16 }
    }
}

/// The lanes for one modulus.
#[derive(Debug)]
pub(super) struct Lanes {
    pub(super) wheel: u32,
    /// That of each lane. Spare lanes fill the last strip, which have 0 here, and no bits set.
    pub(super) residues: Vec<u16>,
    /// How many are not spare.
    pub(super) len: usize,
    /// The lane of each residue that has one.
    by_residue: Vec<u16>,
}

impl Lanes {
    pub(super) fn new(modulus: u32, classes: usize) -> Self {
        let wheel = wheel(modulus, classes);
        let mut residues: Vec<u16> = (0..wheel as u16).filter(|&n| gcd(n.into(), wheel.into()) == 1).collect();
        let mut by_residue = vec![0; wheel as usize];
        for (lane, &residue) in residues.iter().enumerate() {
            by_residue[usize::from(residue)] = lane as u16;
        }
        let len = residues.len();
        residues.resize(len.next_multiple_of(LANES), 0);
        Self { wheel, residues, len, by_residue }
    }

    /// For each strip and lane, the first turn from `low` with a multiple of `prime`, which does not divide the wheel.
    pub(super) fn first_turns(&self, prime: u32, low: u64) -> Vec<[u32; LANES]> {
        let (whole, rest) = (prime / self.wheel, prime % self.wheel);
        let behind = (low / u64::from(self.wheel) % u64::from(prime)) as u32;
        let mut turns = vec![[0; LANES]; self.residues.len() / LANES];
        for cofactor in self.residues[..self.len].iter().copied().map(u32::from) {
            let (turn, residue) = (whole * cofactor + rest * cofactor / self.wheel, rest * cofactor % self.wheel);
            let lane = usize::from(self.by_residue[residue as usize]);
            turns[lane / LANES][lane % LANES] = if turn < behind { turn + prime - behind } else { turn - behind };
        }
        turns
    }
}
