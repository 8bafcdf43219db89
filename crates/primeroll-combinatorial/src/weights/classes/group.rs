//! The classes that are prime to a modulus, and how to find that of an integer without dividing.

use alloc::boxed::Box;
use alloc::vec::Vec;

use primeroll_core::internal::gcd;

use crate::parameters::MAX_MODULUS;
use crate::total::{Counts, signed};

/// The top so many bits of the fractional part of n over the modulus tell the residue of n.
const FRACTION_BITS: u32 = MAX_MODULUS.ilog2() + 1;

/// The classes, which are indexed from 0. The index after the last stands for every integer that shares a factor.
#[derive(Debug)]
pub(super) struct Group {
    pub(super) modulus: u32,
    /// That of each class.
    pub(super) residues: Vec<u16>,
    /// 2^64 over the modulus, rounded up, and modulo 2^64.
    reciprocal: u64,
    by_fraction: Box<[u16; 1 << FRACTION_BITS]>,
}

impl Group {
    pub(super) fn new(modulus: u32) -> Self {
        let residues: Vec<u16> =
            (0..modulus as u16).filter(|&residue| gcd(residue.into(), modulus.into()) == 1).collect();
        let mut by_fraction = Box::new([residues.len() as u16; _]);
        for (class, &residue) in residues.iter().enumerate() {
            // The rounding of the reciprocal can move a fraction into the next cell. The next residue's is further on.
            let cell = (usize::from(residue) << FRACTION_BITS) / modulus as usize;
            by_fraction[cell..cell + 2].fill(class as u16);
        }
        Self { modulus, residues, reciprocal: (u64::MAX / u64::from(modulus)).wrapping_add(1), by_fraction }
    }

    /// How many classes there are.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.residues.len()
    }

    /// The class of `n`, which is below 2^50.
    #[inline(always)]
    pub(super) fn class(&self, n: u64) -> usize {
        self.classes().of(n)
    }

    /// The classes of the integers below 2^50.
    #[inline(always)]
    pub(super) fn classes(&self) -> Classifier<'_> {
        Classifier { fraction: self.reciprocal, by_fraction: &self.by_fraction }
    }

    /// The classes of `n` times the integers below 2^32.
    #[inline(always)]
    pub(super) fn multiples_of(&self, n: u32) -> Classifier<'_> {
        Classifier { fraction: u64::from(n % self.modulus).wrapping_mul(self.reciprocal), ..self.classes() }
    }

    /// The total that has these counts `by_class`.
    pub(super) fn counts(&self, by_class: impl IntoIterator<Item = i64>) -> Counts {
        let mut counts = Counts::zero(self.modulus);
        for (&residue, count) in self.residues.iter().zip(by_class) {
            counts.0[usize::from(residue)] = signed(count);
        }
        counts
    }
}

/// Finds the class of each multiple of one integer. A loop can keep it in registers.
#[derive(Clone, Copy)]
pub(super) struct Classifier<'a> {
    /// The fractional part of that integer over the modulus, in 64 bits.
    fraction: u64,
    by_fraction: &'a [u16; 1 << FRACTION_BITS],
}

impl Classifier<'_> {
    #[inline(always)]
    pub(super) fn of(self, multiplier: u64) -> usize {
        self.by_fraction[(self.fraction.wrapping_mul(multiplier) >> (u64::BITS - FRACTION_BITS)) as usize].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_residue_of_every_modulus_finds_its_class_up_to_the_limits() {
        for modulus in 1..=MAX_MODULUS {
            let (group, wide) = (Group::new(modulus), u64::from(modulus));
            let expected = |n: u64| group.residues.binary_search(&((n % wide) as u16)).unwrap_or(group.len());
            for n in (0..wide).chain((1 << 50) - wide..1 << 50) {
                assert_eq!(group.class(n), expected(n), "{n} modulo {modulus}");
            }
            let classes = group.multiples_of(2 * modulus - 1);
            for multiplier in (1 << 32) - wide..1 << 32 {
                assert_eq!(classes.of(multiplier), expected((wide - 1) * multiplier));
            }
        }
    }
}
