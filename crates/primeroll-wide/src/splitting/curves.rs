//! Montgomery's elliptic curves `B y^2 = x^3 + A x^2 + x`, on which a point needs no `y`. Each lane has a curve of
//! its own, modulo the same number.
//!
//! Let U be a 64th of the radix, and at least `n`. A product is below 2U, a sum of two below 4U, and a difference below
//! 6U. So a product of any of those is below `36 * U / 64 + n`, and so below 2U again. The limbs of a sum or a
//! difference are left unreduced, at most 3 * 2^29, so a column stays below `5 * (9 + 1) * 2^58` and a carry.
//!
//! The formulas are those of section 10.3.1 of Montgomery, *Speeding the Pollard and elliptic curve methods of
//! factorization* (1987).

use crate::arithmetic::power_of_two_mod;
use crate::lanes::{LANES, LaneRing, Vector};

pub(super) const LIMB_BITS: u32 = 29;

/// How many bits the radix has more than U.
pub(super) const SPARE_BITS: u32 = 6;

pub(super) type Ring<V, const LIMBS: usize> = LaneRing<V, LIMBS, LIMB_BITS>;

/// The point with the abscissa `x / z`. Modulo a prime that divides `z`, it is the group's zero.
#[derive(Clone, Copy)]
pub(super) struct Point<V, const LIMBS: usize> {
    pub(super) x: [V; LIMBS],
    pub(super) z: [V; LIMBS],
}

/// The sum and the difference of a point's coordinates, which is all that doubling and adding use.
#[derive(Clone, Copy)]
pub(super) struct Spread<V, const LIMBS: usize> {
    sum: [V; LIMBS],
    difference: [V; LIMBS],
}

/// A curve in each lane.
pub(super) struct Curves<V, const LIMBS: usize> {
    pub(super) ring: Ring<V, LIMBS>,
    /// `(A + 2) / 4`.
    constants: [V; LIMBS],
    /// A multiple of `n` above 3U and at most 4U, each of whose limbs is at least that of any product.
    cushion: [V; LIMBS],
}

impl<V: Vector, const LIMBS: usize> Curves<V, LIMBS> {
    /// Takes as many of the held `constants` as there are lanes.
    #[inline(always)]
    pub(super) fn new(n: u128, constants: &[u128]) -> Self {
        // The multiple is 4U less its remainder. Each limb lends 2 to the one below.
        let four_u_bits = Ring::<V, LIMBS>::RADIX_BITS - SPARE_BITS + 2;
        let remainder: [V; LIMBS] = Ring::pack(&[power_of_two_mod(four_u_bits, n); LANES]);
        let mut cushion = [V::splat((2 << LIMB_BITS) - 2); LIMBS];
        cushion[0] = V::splat(2 << LIMB_BITS);
        cushion[LIMBS - 1] = V::splat((1 << (LIMB_BITS - SPARE_BITS + 2)) - 2);
        for place in 0..LIMBS {
            cushion[place] = cushion[place].sub(remainder[place]);
        }
        Self { ring: Ring::new(&[n; LANES]), constants: Ring::pack(constants), cushion }
    }

    #[inline(always)]
    fn sum(mut a: [V; LIMBS], b: [V; LIMBS]) -> [V; LIMBS] {
        for place in 0..LIMBS {
            a[place] = a[place].add(b[place]);
        }
        a
    }

    /// `a - b`, where both are products.
    #[inline(always)]
    pub(super) fn difference(&self, mut a: [V; LIMBS], b: [V; LIMBS]) -> [V; LIMBS] {
        for place in 0..LIMBS {
            a[place] = a[place].add(self.cushion[place]).sub(b[place]);
        }
        a
    }

    #[inline(always)]
    pub(super) fn spread(&self, point: &Point<V, LIMBS>) -> Spread<V, LIMBS> {
        Spread { sum: Self::sum(point.x, point.z), difference: self.difference(point.x, point.z) }
    }

    #[inline(always)]
    pub(super) fn mul(&self, a: &[V; LIMBS], b: &[V; LIMBS]) -> [V; LIMBS] {
        V::call(
            #[inline(always)]
            move || self.ring.mul(*a, *b),
        )
    }

    #[inline(always)]
    fn square(&self, a: &[V; LIMBS]) -> [V; LIMBS] {
        V::call(
            #[inline(always)]
            move || self.ring.square(*a),
        )
    }

    #[inline(always)]
    pub(super) fn double(&self, point: &Spread<V, LIMBS>) -> Point<V, LIMBS> {
        let (sum_squared, difference_squared) = (self.square(&point.sum), self.square(&point.difference));
        let cross = self.difference(sum_squared, difference_squared);
        let scaled = self.mul(&self.constants, &cross);
        Point {
            x: self.mul(&sum_squared, &difference_squared),
            z: self.mul(&cross, &Self::sum(difference_squared, scaled)),
        }
    }

    /// `a + b`, given that `a - b` has the abscissa `x`.
    #[inline(always)]
    pub(super) fn add_over(&self, a: &Spread<V, LIMBS>, b: &Spread<V, LIMBS>, x: &[V; LIMBS]) -> Point<V, LIMBS> {
        let (first, second) = (self.mul(&a.difference, &b.sum), self.mul(&a.sum, &b.difference));
        let difference_squared = self.square(&self.difference(first, second));
        Point { x: self.square(&Self::sum(first, second)), z: self.mul(x, &difference_squared) }
    }

    /// `a + b`, given `a - b`.
    #[inline(always)]
    pub(super) fn add(
        &self,
        a: &Point<V, LIMBS>,
        b: &Spread<V, LIMBS>,
        difference: &Point<V, LIMBS>,
    ) -> Point<V, LIMBS> {
        let Point { x, z } = self.add_over(&self.spread(a), b, &difference.x);
        Point { x: self.mul(&x, &difference.z), z }
    }
}
