//! Suyama's family of curves, whose order modulo any prime is a multiple of 12.
//!
//! It is described in section 10.3.2 of Montgomery, *Speeding the Pollard and elliptic curve methods of factorization*
//! (1987).

use crate::arithmetic::{Montgomery, invert};
use crate::lanes::LANES;

/// The least parameter that gives a curve for every larger one too.
const FIRST_SIGMA: u128 = 6;

/// After this many rounds, the curves repeat.
const ROUNDS: u32 = 1 << 16;

/// A curve for each lane, and a point on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starts {
    /// `(A + 2) / 4`.
    pub(super) constants: [u128; LANES],
    pub(super) abscissas: [u128; LANES],
}

/// The curves of that `round`, counted from 0, with every number multiplied by `scale`.
///
/// The error is a divisor of the ring's modulus that turned up on the way. That modulus is above `4 * sigma^2`,
/// as 2^42 is for every round.
pub(super) fn starts(ring: &Montgomery, round: u32, scale: u128) -> Result<Starts, u128> {
    let cube = |x| ring.mul(ring.square(x), x);
    let mut starts = Starts { constants: [0; LANES], abscissas: [0; LANES] };
    let mut denominators = [0; LANES];
    // Each fraction is brought to the product of all denominators, so that one inversion serves.
    let mut before = ring.one();
    for (lane, denominator) in denominators.iter_mut().enumerate() {
        // Only the ratio of `u` to `v` counts, so they need not be encoded.
        let sigma = FIRST_SIGMA + u128::from(round % ROUNDS) * LANES as u128 + lane as u128;
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        // x = u^3 / v^3, and (A + 2) / 4 = (v - u)^3 * (3u + v) / (16 * u^3 * v).
        let common = ring.mul(ring.square(4 * u), u);
        let constant = ring.mul(ring.mul(cube(ring.sub(v, u)), 3 * u + v), ring.square(v));
        starts.constants[lane] = ring.mul(constant, before);
        starts.abscissas[lane] = ring.mul(ring.mul(common, cube(u)), before);
        *denominator = ring.mul(common, cube(v));
        before = ring.mul(before, *denominator);
    }
    let mut inverse = ring.mul(ring.encode(invert(before, ring.modulus())?), ring.encode(scale));
    for lane in (0..LANES).rev() {
        starts.constants[lane] = ring.mul(starts.constants[lane], inverse);
        starts.abscissas[lane] = ring.mul(starts.abscissas[lane], inverse);
        inverse = ring.mul(inverse, denominators[lane]);
    }
    Ok(starts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_lane_has_its_fractions() {
        let prime = (1 << 61) - 1;
        let starts = starts(&Montgomery::new(prime), 3, 7).unwrap();
        for (lane, sigma) in (30..38_u128).enumerate() {
            let (u, v) = (sigma * sigma - 5, 4 * sigma);
            assert_eq!(starts.abscissas[lane] * v.pow(3) % prime, 7 * u.pow(3));
            assert_eq!(starts.constants[lane] * 16 * u.pow(3) * v % prime, prime - 7 * (u - v).pow(3) * (3 * u + v));
        }
    }
}
