//! Montgomery's method in lanes, with the radix R = 2^(`LIMB_BITS` * `LIMBS`) and no final subtraction.
//!
//! The product of `a` and `b` comes out below `a * b / R + n`, with every limb but the last reduced. Each caller shows
//! that this keeps its numbers bounded, and that no column passes 64 bits. A column is at most `LIMBS` products of the
//! operands' limbs, as many of two reduced limbs, and a carry.
//!
//! It follows Montgomery, *Modular multiplication without trial division* (1985).

use primeroll_core::internal::inverse_mod_word;

use super::vector::{LANES, Vector};
use crate::arithmetic::power_of_two_mod;

/// The columns of a product of the most limbs.
const COLUMNS: usize = 10;

/// `for $place in 0..LIMBS`, written out. The compiler would keep the longest of these loops, and with them every
/// column in memory.
macro_rules! for_each_limb {
    ($place:ident, $body:block) => {
        for_each_limb!($place, $body, 0 1 2 3 4)
    };
    ($place:ident, $body:block, $($index:literal)*) => {
        $(if $index < LIMBS {
            let $place = $index;
            $body
        })*
    };
}

/// An odd modulus above 1 in each lane.
#[derive(Clone, Copy)]
pub(crate) struct LaneRing<V, const LIMBS: usize, const LIMB_BITS: u32> {
    pub(crate) moduli: [V; LIMBS],
    /// Minus the inverse of each modulus, modulo a limb's range.
    inverses: V,
}

impl<V: Vector, const LIMBS: usize, const LIMB_BITS: u32> LaneRing<V, LIMBS, LIMB_BITS> {
    const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
    pub(crate) const RADIX_BITS: u32 = LIMB_BITS * LIMBS as u32;

    /// Takes as many of `moduli` as there are lanes.
    #[inline(always)]
    pub(crate) fn new(moduli: &[u128]) -> Self {
        let inverses = V::gather(moduli, |n| inverse_mod_word(n as u64).wrapping_neg() & Self::LIMB_MASK);
        Self { moduli: Self::pack(moduli), inverses }
    }

    /// R modulo `n`, which is how 1 is held.
    #[inline]
    pub(crate) fn one_modulo(n: u128) -> u128 {
        power_of_two_mod(Self::RADIX_BITS, n)
    }

    /// Cuts as many of `values` as there are lanes into limbs.
    #[inline(always)]
    pub(crate) fn pack(values: &[u128]) -> [V; LIMBS] {
        let mut limbs = [V::splat(0); LIMBS];
        for (place, limb) in limbs.iter_mut().enumerate() {
            *limb = V::gather(values, |value| (value >> (LIMB_BITS * place as u32)) as u64 & Self::LIMB_MASK);
        }
        limbs
    }

    /// Joins reduced limbs again. Each number must fit.
    #[inline(always)]
    pub(crate) fn unpack(limbs: [V; LIMBS]) -> [u128; LANES] {
        let mut values = [0; LANES];
        for (place, limb) in limbs.into_iter().enumerate() {
            for (value, word) in values.iter_mut().zip(limb.to_words()) {
                *value |= u128::from(word) << (LIMB_BITS * place as u32);
            }
        }
        values
    }

    /// A bit for each lane in which `a` and `b` have the same limbs.
    #[inline(always)]
    pub(crate) fn equal_lanes(a: [V; LIMBS], b: [V; LIMBS]) -> u32 {
        let mut difference = V::splat(0);
        for place in 0..LIMBS {
            difference = difference.or(a[place].xor(b[place]));
        }
        difference.zero_lanes()
    }

    /// The plain number that `held` stands for. It is below the modulus, except that 0 can come out as the modulus.
    #[inline(always)]
    pub(crate) fn decode(&self, held: [V; LIMBS]) -> [V; LIMBS] {
        let mut columns = [V::splat(0); COLUMNS];
        columns[..LIMBS].copy_from_slice(&held);
        for_each_limb!(i, {
            self.clear_column(&mut columns, i);
        });
        Self::upper_half(columns)
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: [V; LIMBS], b: [V; LIMBS]) -> [V; LIMBS] {
        self.mul_add(a, b, [V::splat(0); LIMBS])
    }

    /// `a * b + c`.
    #[inline(always)]
    pub(crate) fn mul_add(&self, a: [V; LIMBS], b: [V; LIMBS], c: [V; LIMBS]) -> [V; LIMBS] {
        let mut columns = Self::columns_of(c);
        for_each_limb!(i, {
            for j in 0..LIMBS {
                columns[i + j] = columns[i + j].add(a[i].product(b[j]));
            }
            self.clear_column(&mut columns, i);
        });
        Self::upper_half(columns)
    }

    /// `a * a`, whose limbs are below 2^31.
    #[inline(always)]
    pub(crate) fn square(&self, a: [V; LIMBS]) -> [V; LIMBS] {
        self.square_add(a, a, [V::splat(0); LIMBS])
    }

    /// `scaled * a + c`, where in each lane `scaled` is `a` or twice that, limb by limb, and its limbs are below 2^31.
    /// The product is then symmetric, and takes fewer multiplications.
    #[inline(always)]
    pub(crate) fn square_add(&self, scaled: [V; LIMBS], a: [V; LIMBS], c: [V; LIMBS]) -> [V; LIMBS] {
        let mut columns = Self::columns_of(c);
        for_each_limb!(i, {
            columns[2 * i] = columns[2 * i].add(scaled[i].product(a[i]));
            let twice = scaled[i].add(scaled[i]);
            for j in i + 1..LIMBS {
                columns[i + j] = columns[i + j].add(twice.product(a[j]));
            }
            self.clear_column(&mut columns, i);
        });
        Self::upper_half(columns)
    }

    /// Moves each limb's excess to the next. The last keeps its own.
    #[inline(always)]
    pub(crate) fn carry(mut limbs: [V; LIMBS]) -> [V; LIMBS] {
        for place in 1..LIMBS {
            limbs[place] = limbs[place].add(limbs[place - 1].shift_right(LIMB_BITS));
            limbs[place - 1] = limbs[place - 1].and(V::splat(Self::LIMB_MASK));
        }
        limbs
    }

    /// `addend` times R.
    #[inline(always)]
    fn columns_of(addend: [V; LIMBS]) -> [V; COLUMNS] {
        let mut columns = [V::splat(0); COLUMNS];
        columns[LIMBS..2 * LIMBS].copy_from_slice(&addend);
        columns
    }

    /// Adds the multiple of the modulus that makes column `i` carry all it has into the next. Doing that as soon as the
    /// column is complete frees its registers.
    #[inline(always)]
    fn clear_column(&self, columns: &mut [V; COLUMNS], i: usize) {
        let multiple = columns[i].product(self.inverses).and(V::splat(Self::LIMB_MASK));
        for j in 0..LIMBS {
            columns[i + j] = columns[i + j].add(multiple.product(self.moduli[j]));
        }
        columns[i + 1] = columns[i + 1].add(columns[i].shift_right(LIMB_BITS));
    }

    /// The number in `columns` divided by R, once the lower half is cleared.
    #[inline(always)]
    fn upper_half(columns: [V; COLUMNS]) -> [V; LIMBS] {
        let mut limbs = [V::splat(0); LIMBS];
        limbs.copy_from_slice(&columns[LIMBS..2 * LIMBS]);
        Self::carry(limbs)
    }
}
