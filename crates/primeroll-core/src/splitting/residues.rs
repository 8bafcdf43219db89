//! The arithmetic of elliptic curves modulo one word.

use super::curves::CurveRing;
use crate::modular::montgomery::Montgomery;

/// A product waits for the one before it, so the multiplier has time for this many walks or curves side by side.
pub(super) const LANES: usize = 2;

/// The largest modulus that leaves room for [`Unreduced`].
pub(super) const UNREDUCED_MAX: u64 = u64::MAX / 16;

/// Residues of any modulus, each below it.
pub(super) struct Reduced(pub(super) Montgomery<u64>);

/// Residues of a modulus `n` up to [`UNREDUCED_MAX`], which take no comparisons.
///
/// A product is below `2n`, so a sum or a difference is below `4n`, and two of those multiply to less than `2^64 * n`.
pub(super) struct Unreduced(pub(super) Montgomery<u64>);

/// Applies `operation` to each lane of `a` and `b`.
#[inline(always)]
fn lane_by_lane(mut a: [u64; LANES], b: [u64; LANES], operation: impl Fn(u64, u64) -> u64) -> [u64; LANES] {
    for lane in 0..LANES {
        a[lane] = operation(a[lane], b[lane]);
    }
    a
}

impl CurveRing for Reduced {
    type Element = [u64; LANES];

    #[inline(always)]
    fn zero(&self) -> Self::Element {
        [0; LANES]
    }

    #[inline(always)]
    fn sum(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        lane_by_lane(a, b, |a, b| self.0.add(a, b))
    }

    #[inline(always)]
    fn difference(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        lane_by_lane(a, b, |a, b| self.0.sub(a, b))
    }

    #[inline(always)]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        lane_by_lane(*a, *b, |a, b| self.0.mul(a, b))
    }

    #[inline(always)]
    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }
}

impl CurveRing for Unreduced {
    type Element = [u64; LANES];

    #[inline(always)]
    fn zero(&self) -> Self::Element {
        [0; LANES]
    }

    #[inline(always)]
    fn sum(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        lane_by_lane(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn difference(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        lane_by_lane(a, b, |a, b| a + 2 * self.0.modulus() - b)
    }

    #[inline(always)]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        lane_by_lane(*a, *b, |a, b| self.0.mul_unreduced(a, b))
    }

    #[inline(always)]
    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }
}
