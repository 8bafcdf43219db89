//! Brent's form of Pollard's rho method, for the smallest factors past trial division.
//!
//! It follows Brent, *An improved Monte Carlo factorization algorithm* (1980).

use crate::modular::euclid::gcd_with_odd;
use crate::modular::montgomery::{Modulus, Montgomery};

/// The length of the first lap. A shorter one would find too little to pay for its gcd.
pub const FIRST_LAP: u64 = 32;

/// How many steps share one gcd.
const STEPS_PER_GCD: usize = 128;

/// Follows each `x -> x^2 - constant` in laps that double up to `lap_max` steps, and returns a divisor of the modulus.
/// A step waits for the one before it, so narrow numbers have time for more than one walk.
///
/// The divisor is 1 if no walk closed a cycle, and the modulus if one step closed a cycle for every factor.
#[inline(always)]
pub fn rho<W: Modulus, const WALKS: usize>(ring: &Montgomery<W>, constants: [W; WALKS], lap_max: u64) -> W {
    let mut walks = constants.map(|constant| Walk { constant, tortoise: W::ZERO, hare: W::from(2), product: W::ONE });
    let mut lap = FIRST_LAP;
    advance(ring, &mut walks, lap);
    while lap <= lap_max {
        walks.iter_mut().for_each(|walk| walk.tortoise = walk.hare);
        advance(ring, &mut walks, lap);
        for _ in 0..lap.div_ceil(STEPS_PER_GCD as u64) {
            let (before, steps) = (walks, lap.min(STEPS_PER_GCD as u64) as usize);
            for _ in 0..steps {
                for walk in &mut walks {
                    walk.compare_next(ring);
                }
            }
            let product = walks[1..].iter().fold(walks[0].product, |product, walk| ring.mul(product, walk.product));
            match gcd_with_odd(product, ring.modulus()) {
                divisor if divisor == W::ONE => {}
                divisor if divisor < ring.modulus() => return divisor,
                _ => return before.iter().find_map(|walk| walk.first_divisor(ring, steps)).unwrap_or(ring.modulus()),
            }
        }
        lap *= 2;
    }
    W::ONE
}

/// Moves every hare on by `steps`, with no comparing.
#[inline(always)]
fn advance<W: Modulus, const WALKS: usize>(ring: &Montgomery<W>, walks: &mut [Walk<W>; WALKS], steps: u64) {
    for _ in 0..steps {
        for walk in &mut *walks {
            walk.step(ring);
        }
    }
}

#[derive(Clone, Copy)]
struct Walk<W> {
    constant: W,
    tortoise: W,
    hare: W,
    /// Of all the differences between those two that were compared.
    product: W,
}

impl<W: Modulus> Walk<W> {
    #[inline(always)]
    fn step(&mut self, ring: &Montgomery<W>) {
        self.hare = ring.mul_sub(self.hare, self.hare, self.constant);
    }

    #[inline(always)]
    fn compare_next(&mut self, ring: &Montgomery<W>) {
        self.step(ring);
        self.product = ring.mul(self.product, ring.sub(self.tortoise, self.hare));
    }

    /// The divisor that the next `steps` meet first, unless there is none or it is the modulus.
    #[cold]
    fn first_divisor(mut self, ring: &Montgomery<W>, steps: usize) -> Option<W> {
        let products = &mut [W::ZERO; STEPS_PER_GCD][..steps];
        for product in &mut *products {
            self.compare_next(ring);
            *product = self.product;
        }
        let divisor = |&product: &W| gcd_with_odd(product, ring.modulus());
        let first = products.partition_point(|product| divisor(product) == W::ONE);
        products.get(first).map(divisor).filter(|&divisor| divisor < ring.modulus())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_walk_finds_a_proper_divisor() {
        let n: u128 = 16_411 * 16_417 * 16_421 * 16_427 * 16_433;
        let divisor = rho(&Montgomery::new(n), [1], 4096);
        assert!(1 < divisor && divisor < n && n.is_multiple_of(divisor), "{divisor}");
    }

    #[test]
    fn factors_that_one_gcd_meets_together_are_parted() {
        let ring = Montgomery::new(101_u32 * 103);
        let parted = (1..=100).filter(|&constant| [101, 103].contains(&rho(&ring, [constant], FIRST_LAP))).count();
        assert!(parted > 70, "{parted}");
    }
}
