//! A pair for each integer: the odd part of it that has been found, and the function's value at that part.
//!
//! A hit multiplies both. The power of two is read from the integer, and one division gives the prime that is left.

use core::marker::PhantomData;

use primeroll_core::internal::{ROUNDER, inverse_mod_word};

use super::word::Word;
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};

/// Integers below this have pairs of `u32`. They convert to floats as signed ones, which every vector unit can do.
const NARROW_END: u64 = 1 << 31;

/// Integers below this are divided as floats.
const FLOAT_END: u64 = 1 << 51;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Pair<W> {
    pub(crate) part: W,
    pub(crate) value: W,
}

/// An integer, as the product of `twos`, `found.part` and `rest`.
pub(crate) struct Split<W> {
    /// Its largest power of two.
    pub(crate) twos: W,
    pub(crate) found: Pair<W>,
    /// 1, or a prime above all that were found.
    pub(crate) rest: W,
}

/// A function whose value follows from a [`Split`].
pub(crate) trait PairFunction: 'static {
    type Output;

    /// The value at an odd prime.
    fn at_prime<W: Word>(prime: W) -> W;

    /// The value at the product of two integers with no common factor, from their values.
    #[inline(always)]
    fn at_product<W: Word>(a: W, b: W) -> W {
        a.times(b)
    }

    /// The numerator and denominator of the value at `prime^exponent`, over that at the power before it.
    fn ratio(prime: u64, exponent: u32) -> (u128, u64);

    fn at_split<W: Word>(split: Split<W>) -> Self::Output;
}

/// Multiplies a value by a ratio whose denominator divides it: a shift, and a product with the odd rest's inverse.
#[derive(Clone, Copy)]
pub(crate) struct Power<W> {
    factors: Pair<W>,
    shift: u32,
}

pub(crate) struct Pairs<F, W>(PhantomData<(F, W)>);

/// The narrowest lane for integers up to `last`, if no value exceeds its integer.
pub(crate) fn narrowest<F: PairFunction>(last: u64) -> LaneChoice<F::Output> {
    if last < NARROW_END { LaneChoice::of::<Pairs<F, u32>>() } else { LaneChoice::of::<Pairs<F, u64>>() }
}

impl<F: PairFunction, W: Word> Pairs<F, W> {
    /// Finishes the cells of the integers from `first`. `divide` is given an integer and one of its divisors.
    #[inline(always)]
    fn finish_by(first: u64, cells: &[Pair<W>], values: &mut [F::Output], divide: impl Fn(W, W) -> W) {
        let mut n = W::wrap(first);
        for (value, &found) in values.iter_mut().zip(cells) {
            let twos = n & W::ZERO.minus(n);
            *value = F::at_split(Split { twos, found, rest: divide(n, twos.times(found.part)) });
            n = n.plus(W::ONE);
        }
    }
}

impl<F: PairFunction, W: Word> Lane for Pairs<F, W> {
    type Cell = Pair<W>;
    type Power = Power<W>;
    type Value = F::Output;

    const EMPTY: Pair<W> = Pair { part: W::ONE, value: W::ONE };
    const FIRST_PRIME: u64 = 3;

    #[inline(always)]
    fn of_prime(prime: u32) -> Pair<W> {
        Pair { part: W::wrap(prime), value: F::at_prime(W::wrap(prime)) }
    }

    #[inline(always)]
    fn hit(cell: Pair<W>, prime: Pair<W>) -> Pair<W> {
        Pair { part: cell.part.times(prime.part), value: F::at_product(cell.value, prime.value) }
    }

    fn power(prime: u32, exponent: u32) -> Power<W> {
        let (numerator, denominator) = F::ratio(prime.into(), exponent);
        let shift = denominator.trailing_zeros();
        let odd = denominator >> shift;
        // One more of Newton's steps makes the inverse right in 128 bits.
        let inverse = W::wrap(inverse_mod_word(odd));
        let inverse = inverse.times(W::wrap(2_u32).minus(inverse.times(W::wrap(odd))));
        Power { factors: Pair { part: W::wrap(prime), value: W::wrap(numerator).times(inverse) }, shift }
    }

    #[inline(always)]
    fn raise(cell: Pair<W>, Power { factors, shift }: Power<W>) -> Pair<W> {
        Pair { part: cell.part.times(factors.part), value: (cell.value >> shift).times(factors.value) }
    }

    #[inline(always)]
    fn finish(stretch: &Stretch, first: u64, cells: &[Pair<W>], values: &mut [F::Output]) {
        // A quotient of floats is exact if it is an integer.
        if size_of::<W>() == size_of::<u32>() {
            let float = |n: W| f64::from(n.low() as i32);
            Self::finish_by(first, cells, values, |n, divisor| {
                W::wrap((float(n) / float(divisor) + ROUNDER).to_bits())
            });
        } else if stretch.span.last < FLOAT_END {
            let float = |n: W| f64::from_bits(n.low() | ROUNDER.to_bits()) - ROUNDER;
            let integer = |x: f64| W::wrap((x + ROUNDER).to_bits() ^ ROUNDER.to_bits());
            Self::finish_by(first, cells, values, |n, divisor| integer(float(n) / float(divisor)));
        } else {
            Self::finish_by(first, cells, values, |n, divisor| {
                let shift = n.low().trailing_zeros();
                W::wrap((n.low() >> shift).wrapping_mul(inverse_mod_word(divisor.low() >> shift)))
            });
        }
    }
}
