//! Totals of weights: one number, or one for each residue class.
//!
//! Numbers are taken modulo 2^128. The terms have both signs and can pass that, but the result does not.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::num::Wrapping;
use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// A total of weights. A product is quickest with the sparser factor on the left.
pub(crate) trait Total:
    Clone
    + Debug
    + PartialEq
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    /// The total that has these numbers, as many as [`numbers`](Self::numbers) gives.
    fn from_numbers(numbers: impl Iterator<Item = Number>) -> Self;

    fn numbers(&self) -> &[Number];
}

/// The total of a count or a sum.
pub(crate) type Number = Wrapping<u128>;

#[inline(always)]
pub(crate) fn number(n: u64) -> Number {
    Wrapping(n.into())
}

#[inline(always)]
pub(crate) fn signed(n: i64) -> Number {
    Wrapping(i128::from(n).cast_unsigned())
}

impl Total for Number {
    fn from_numbers(numbers: impl Iterator<Item = Number>) -> Self {
        numbers.sum()
    }

    fn numbers(&self) -> &[Number] {
        core::slice::from_ref(self)
    }
}

/// A count for each residue of a modulus. A product counts the pairs by the product of their residues.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Counts(pub(crate) Vec<Number>);

impl Counts {
    pub(crate) fn zero(modulus: u32) -> Self {
        Self(vec![number(0); modulus as usize])
    }
}

impl Total for Counts {
    fn from_numbers(numbers: impl Iterator<Item = Number>) -> Self {
        Self(numbers.collect())
    }

    fn numbers(&self) -> &[Number] {
        &self.0
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, other)| *count += other);
    }
}

impl SubAssign for Counts {
    fn sub_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, other)| *count -= other);
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Sub for Counts {
    type Output = Self;

    fn sub(mut self, other: Self) -> Self {
        self -= other;
        self
    }
}

impl Neg for Counts {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.0.iter_mut().for_each(|count| *count = -*count);
        self
    }
}

impl Mul for Counts {
    type Output = Self;

    /// Takes one pass over `other` for each count of `self` that is not zero.
    fn mul(self, other: Self) -> Self {
        let modulus = self.0.len();
        let mut product = vec![number(0); modulus];
        for (step, &left) in self.0.iter().enumerate().filter(|(_, count)| count.0 != 0) {
            let mut residue = 0;
            for &right in &other.0 {
                product[residue] += left * right;
                residue += step;
                residue = residue.min(residue.wrapping_sub(modulus));
            }
        }
        Self(product)
    }
}

/// A product whose factors change little from one use to the next. Only their changes are multiplied, and in a count by
/// classes those are sparse.
pub(crate) struct RunningProduct<T> {
    left: T,
    right: T,
    product: T,
}

impl<T: Total> RunningProduct<T> {
    pub(crate) fn new(zero: T) -> Self {
        Self { left: zero.clone(), right: zero.clone(), product: zero }
    }

    #[inline]
    pub(crate) fn of(&mut self, left: T, right: T) -> T {
        if left.numbers().len() == 1 {
            return left * right;
        }
        let old_left = core::mem::replace(&mut self.left, left.clone());
        let old_right = core::mem::replace(&mut self.right, right.clone());
        self.product += (left - old_left.clone()) * right.clone() + (right - old_right) * old_left;
        self.product.clone()
    }
}
