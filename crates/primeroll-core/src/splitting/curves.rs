//! Montgomery's elliptic curves `B y^2 = x^3 + A x^2 + x`, on which a point needs no `y`. Each lane has a curve of
//! its own, modulo the same number.
//!
//! The formulas are those of section 10.3.1 of Montgomery, *Speeding the Pollard and elliptic curve methods of
//! factorization* (1987).

/// The integers modulo one number, in several lanes at once.
///
/// Sums and differences may be left unreduced: they are only taken of products, and only ever multiplied.
pub trait CurveRing {
    /// A number in each lane.
    type Element: Copy;

    /// 0 in each lane.
    fn zero(&self) -> Self::Element;
    /// `a + b`.
    fn sum(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    /// `a - b`.
    fn difference(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    /// `a * b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a * a`.
    fn square(&self, a: &Self::Element) -> Self::Element;
}

/// The point with the abscissa `x / z`. Modulo a prime that divides `z`, it is the group's zero.
#[derive(Clone, Copy, Debug)]
pub struct Point<E> {
    /// The numerator.
    pub x: E,
    /// The denominator.
    pub z: E,
}

/// The sum and the difference of a point's coordinates, which is all that doubling and adding use.
#[derive(Clone, Copy)]
pub(super) struct Spread<E> {
    sum: E,
    difference: E,
}

/// A curve in each lane.
#[derive(Debug)]
pub struct Curves<R: CurveRing> {
    /// What the coordinates lie in.
    pub ring: R,
    /// `(A + 2) / 4`.
    pub constants: R::Element,
}

impl<R: CurveRing> Curves<R> {
    #[inline(always)]
    pub(super) fn spread(&self, point: &Point<R::Element>) -> Spread<R::Element> {
        Spread { sum: self.ring.sum(point.x, point.z), difference: self.ring.difference(point.x, point.z) }
    }

    #[inline(always)]
    pub(super) fn double(&self, point: &Spread<R::Element>) -> Point<R::Element> {
        let (sum_squared, difference_squared) = (self.ring.square(&point.sum), self.ring.square(&point.difference));
        let cross = self.ring.difference(sum_squared, difference_squared);
        let scaled = self.ring.mul(&self.constants, &cross);
        Point {
            x: self.ring.mul(&sum_squared, &difference_squared),
            z: self.ring.mul(&cross, &self.ring.sum(difference_squared, scaled)),
        }
    }

    /// `a + b`, given that `a - b` has the abscissa `x`.
    #[inline(always)]
    pub(super) fn add_over(&self, a: &Spread<R::Element>, b: &Spread<R::Element>, x: &R::Element) -> Point<R::Element> {
        let (first, second) = (self.ring.mul(&a.difference, &b.sum), self.ring.mul(&a.sum, &b.difference));
        let difference_squared = self.ring.square(&self.ring.difference(first, second));
        Point { x: self.ring.square(&self.ring.sum(first, second)), z: self.ring.mul(x, &difference_squared) }
    }

    /// `a + b`, given `a - b`.
    #[inline(always)]
    pub(super) fn add(
        &self,
        a: &Point<R::Element>,
        b: &Spread<R::Element>,
        difference: &Point<R::Element>,
    ) -> Point<R::Element> {
        let Point { x, z } = self.add_over(&self.spread(a), b, &difference.x);
        Point { x: self.ring.mul(&x, &difference.z), z }
    }
}
