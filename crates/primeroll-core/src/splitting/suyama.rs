//! Suyama's family of curves, whose order modulo any prime is a multiple of 12.
//!
//! It is described in section 10.3.2 of Montgomery, *Speeding the Pollard and elliptic curve methods of factorization*
//! (1987).

use crate::modular::euclid::invert;
use crate::modular::montgomery::{Modulus, Montgomery};

/// The least parameter that gives a curve for every larger one too.
const FIRST_SIGMA: u32 = 6;

/// After this many rounds, the curves repeat.
const ROUNDS: u32 = 1 << 16;

/// A curve for each lane, and a point on it.
#[derive(Clone, Copy, Debug)]
pub struct Starts<W, const LANES: usize> {
    /// `(A + 2) / 4`.
    pub constants: [W; LANES],
    /// The `x` of each point.
    pub abscissas: [W; LANES],
}

/// The curves of that `round`, counted from 0, with every number multiplied by `scale`.
///
/// The error is a divisor of the ring's modulus that turned up on the way. That modulus is above `4 * sigma^2`,
/// as 2^42 is for every round of eight lanes.
pub fn suyama_starts<W: Modulus, const LANES: usize>(
    ring: &Montgomery<W>,
    round: u32,
    scale: W,
) -> Result<Starts<W, LANES>, W> {
    let cube = |x| ring.mul(ring.square(x), x);
    let mut starts = Starts { constants: [W::ZERO; LANES], abscissas: [W::ZERO; LANES] };
    let mut denominators = [W::ZERO; LANES];
    // Each fraction is brought to the product of all denominators, so that one inversion serves.
    let mut before = ring.one();
    for (lane, denominator) in denominators.iter_mut().enumerate() {
        // Only the ratio of `u` to `v` counts, so they need not be encoded.
        let sigma = W::from(FIRST_SIGMA + round % ROUNDS * LANES as u32 + lane as u32);
        let (u, v) = (sigma * sigma - W::from(5), W::from(4) * sigma);
        // x = u^3 / v^3, and (A + 2) / 4 = (v - u)^3 * (3u + v) / (16 * u^3 * v).
        let common = ring.mul(ring.square(W::from(4) * u), u);
        let constant = ring.mul(ring.mul(cube(ring.sub(v, u)), W::from(3) * u + v), ring.square(v));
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
        let starts = suyama_starts::<u128, 8>(&Montgomery::new(prime), 3, 7).unwrap();
        for (lane, sigma) in (30..38_u128).enumerate() {
            let (u, v) = (sigma * sigma - 5, 4 * sigma);
            assert_eq!(starts.abscissas[lane] * v.pow(3) % prime, 7 * u.pow(3));
            assert_eq!(starts.constants[lane] * 16 * u.pow(3) * v % prime, prime - 7 * (u - v).pow(3) * (3 * u + v));
        }
    }
}
