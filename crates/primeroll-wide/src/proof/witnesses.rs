//! Witnesses: elements whose orders show that the factors of `n` are 1 or -1 modulo the factors of a neighbour.
//!
//! Modulo a prime `p` the units form a group of order `p - 1`, and the numbers `x + y * sqrt(D)` of norm 1 form one of
//! order `p - (D/p)`. Let a neighbour be `F * R`, and take an element `a` with `a^(F * R) = 1` modulo `n`.
//!
//! - If `a^(F * R / q) - 1` shares no factor with `n`, the whole power of `q` in `F` divides every such order.
//! - If `a^F - 1` shares none, some prime of `R` divides each order.
//!
//! Each condition may have a witness of its own. An element of norm 1 is held as its trace, whose powers are a Lucas
//! sequence. It is 1 modulo `p` just when its trace is 2.
//!
//! The conditions are those of Brillhart, Lehmer and Selfridge, *New primality criteria and factorizations of 2^m ± 1*
//! (1975).

use primeroll_core::internal::Simd;

use super::bound::Sides;
use super::neighbour::Neighbour;
use crate::arithmetic::{Montgomery, gcd, invert, jacobi};
use crate::probable::{is_strong, least_discriminant};

/// A composite can lack a witness and yet keep every power at 1. So once this many elements have been tried, each
/// further one comes with a strong test, which no composite passes for long.
const PATIENCE: u32 = 6;

/// The group whose order is a neighbour of `n`, if `n` is prime.
#[derive(Clone, Copy)]
enum Group {
    Units,
    NormOne { discriminant: u64 },
}

/// The number turned out not to be prime.
struct Composite;

/// Whether there are witnesses for `sides` of an odd `n` above 11. There are if it is prime.
pub(super) fn exist(n: u128, [below, above]: &[Neighbour; 2], sides: Sides) -> bool {
    // This also rules out squares, for which no element would look like a non-square.
    let Some((_, discriminant)) = least_discriminant(n) else { return false };
    let ring = Montgomery::new(n);
    let mut search = WitnessSearch { simd: Simd::best(), ring, differences: ring.one() };
    (sides == Sides::Above || search.run(Group::Units, below).is_ok())
        && (sides == Sides::Below || search.run(Group::NormOne { discriminant }, above).is_ok())
        && gcd(search.differences, n) == 1
}

struct WitnessSearch {
    simd: Simd,
    ring: Montgomery,
    /// The product of everything that must share no factor with `n`.
    differences: u128,
}

impl WitnessSearch {
    /// Finds a witness for each prime of the neighbour's factored part, and one for its rest.
    fn run(&mut self, group: Group, neighbour: &Neighbour) -> Result<(), Composite> {
        let Neighbour { factored, rest, .. } = *neighbour;
        let mut primes = neighbour.primes.clone();
        let mut is_rest_open = rest > 1;
        let (mut seed, mut tried) = (1, 0);
        while !primes.is_empty() || is_rest_open {
            seed += 1;
            let Some(element) = self.element(group, seed, primes.first() == Some(&2))? else { continue };
            tried += 1;
            let power = self.power(group, element, rest);
            if self.power(group, power, factored) != self.identity(group)
                || tried > PATIENCE && !is_strong(&self.ring, seed)
            {
                return Err(Composite);
            }
            primes.retain(|prime| !self.note_unless_identity(group, power, factored / *prime));
            is_rest_open = is_rest_open && !self.note_unless_identity(group, element, factored);
        }
        Ok(())
    }

    /// The element for `seed`. `None` if it is a square in the group, and so no witness for 2, while that needs one.
    fn element(&self, group: Group, seed: u64, is_two_open: bool) -> Result<Option<u128>, Composite> {
        let (ring, n) = (&self.ring, self.ring.modulus());
        let Group::NormOne { discriminant } = group else {
            return Ok((!is_two_open || jacobi(seed, n) != 1).then(|| ring.encode(seed.into())));
        };
        // The quotient of `x + sqrt(D)` by its conjugate. It is a square just when the norm of either is.
        let x = seed + discriminant.isqrt();
        let norm = x * x - discriminant;
        if is_two_open && jacobi(norm, n) == 1 {
            return Ok(None);
        }
        let inverse = invert(u128::from(norm) % n, n).map_err(|_| Composite)?;
        Ok(Some(ring.mul(ring.encode((2 * (x * x + discriminant)).into()), ring.encode(inverse))))
    }

    fn identity(&self, group: Group) -> u128 {
        match group {
            Group::Units => self.ring.one(),
            Group::NormOne { .. } => self.ring.two(),
        }
    }

    fn power(&self, group: Group, element: u128, exponent: u128) -> u128 {
        let ring = self.ring;
        self.simd.run(
            #[inline(always)]
            move || match group {
                Group::Units => ring.pow(element, exponent),
                Group::NormOne { .. } => ring.lucas(element, exponent).0,
            },
        )
    }

    /// Whether that power is not the identity. If so, it is kept for the check that it is none modulo any factor.
    fn note_unless_identity(&mut self, group: Group, element: u128, exponent: u128) -> bool {
        let difference = self.ring.sub(self.power(group, element, exponent), self.identity(group));
        if difference != 0 {
            self.differences = self.ring.mul(self.differences, difference);
        }
        difference != 0
    }
}
