//! The arithmetic of elliptic curves in lanes, all modulo the same number.
//!
//! Let U be a 64th of the radix, and at least `n`. A product is below 2U, a sum of two below 4U, and a difference below
//! 6U. So a product of any of those is below `36 * U / 64 + n`, and so below 2U again. The limbs of a sum or a
//! difference are left unreduced, at most 3 * 2^29, so a column stays below `5 * (9 + 1) * 2^58` and a carry.

use primeroll_core::internal::CurveRing;

use crate::arithmetic::power_of_two_mod;
use crate::lanes::{LANES, LaneRing, Vector};

pub(super) const LIMB_BITS: u32 = 29;

/// How many bits the radix has more than U.
pub(super) const SPARE_BITS: u32 = 6;

pub(super) type Ring<V, const LIMBS: usize> = LaneRing<V, LIMBS, LIMB_BITS>;

/// The integers modulo one number, in each lane.
pub(super) struct Residues<V, const LIMBS: usize> {
    pub(super) ring: Ring<V, LIMBS>,
    /// A multiple of `n` above 3U and at most 4U, each of whose limbs is at least that of any product.
    cushion: [V; LIMBS],
}

impl<V: Vector, const LIMBS: usize> Residues<V, LIMBS> {
    #[inline(always)]
    pub(super) fn new(n: u128) -> Self {
        // The multiple is 4U less its remainder. Each limb lends 2 to the one below.
        let four_u_bits = Ring::<V, LIMBS>::RADIX_BITS - SPARE_BITS + 2;
        let remainder: [V; LIMBS] = Ring::pack(&[power_of_two_mod(four_u_bits, n); LANES]);
        let mut cushion = [V::splat((2 << LIMB_BITS) - 2); LIMBS];
        cushion[0] = V::splat(2 << LIMB_BITS);
        cushion[LIMBS - 1] = V::splat((1 << (LIMB_BITS - SPARE_BITS + 2)) - 2);
        for place in 0..LIMBS {
            cushion[place] = cushion[place].sub(remainder[place]);
        }
        Self { ring: Ring::new(&[n; LANES]), cushion }
    }
}

impl<V: Vector, const LIMBS: usize> CurveRing for Residues<V, LIMBS> {
    type Element = [V; LIMBS];

    #[inline(always)]
    fn zero(&self) -> [V; LIMBS] {
        [V::splat(0); LIMBS]
    }

    #[inline(always)]
    fn sum(&self, mut a: [V; LIMBS], b: [V; LIMBS]) -> [V; LIMBS] {
        for place in 0..LIMBS {
            a[place] = a[place].add(b[place]);
        }
        a
    }

    #[inline(always)]
    fn difference(&self, mut a: [V; LIMBS], b: [V; LIMBS]) -> [V; LIMBS] {
        for place in 0..LIMBS {
            a[place] = a[place].add(self.cushion[place]).sub(b[place]);
        }
        a
    }

    #[inline(always)]
    fn mul(&self, a: &[V; LIMBS], b: &[V; LIMBS]) -> [V; LIMBS] {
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
}
