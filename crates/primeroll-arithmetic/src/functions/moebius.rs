//! The Moebius function. A byte adds up the weights of an integer's primes, or says that a square divides it.

use core::ops::RangeInclusive;

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::logs::{full_weight, sign, weight};
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};
use crate::sums;

/// The Moebius function: 0 unless `n` is square-free, else -1 to the number of its primes. It is 0 at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`Moebius`].
///
/// ```
/// # use primeroll_arithmetic::moebius;
/// assert_eq!([1, 6, 12, 30].map(moebius), [1, 1, 0, -1]);
/// ```
pub fn moebius(n: u64) -> i8 {
    at::<Moebius>(n)
}

/// The function [`moebius`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{Moebius, values};
/// assert!(values(Moebius, 8..=12).eq([0, 0, 1, -1, 0]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Moebius;

impl Sealed for Moebius {}

impl ArithmeticFunction for Moebius {
    type Value = i8;

    const NAME: &'static str = "moebius";

    #[inline]
    fn of(factorization: &Factorization) -> i8 {
        factorization.moebius()
    }

    fn sum(values: &[i8]) -> i128 {
        sums::of_signs(values)
    }

    #[inline]
    fn widen(value: i8) -> i128 {
        value.into()
    }

    fn lane(_last: u64) -> LaneChoice<i8> {
        LaneChoice::of::<Weights>()
    }
}

/// A square sets a cell to this. Weights add up to less, so they neither reach it nor overflow after it.
const HAS_SQUARE: u8 = 128;

struct Weights;

impl Lane for Weights {
    type Cell = u8;
    type Prime = u8;
    type Power = ();
    type Value = i8;

    const EMPTY: u8 = 0;
    const EXPONENTS: RangeInclusive<u32> = 1..=2;

    #[inline(always)]
    fn prime(prime: u32) -> u8 {
        weight(prime)
    }

    #[inline(always)]
    fn hit(cell: u8, prime: u8) -> u8 {
        cell.wrapping_add(prime)
    }

    #[inline(always)]
    fn merge(a: u8, b: u8) -> u8 {
        a.saturating_add(b).min(HAS_SQUARE)
    }

    fn power(_prime: u32, _exponent: u32) {}

    #[inline(always)]
    fn raise(_cell: u8, _square: ()) -> u8 {
        HAS_SQUARE
    }

    #[inline(always)]
    fn finish(stretch: &Stretch, _first: u64, cells: &[u8], values: &mut [i8]) {
        let full_weight = full_weight(stretch);
        for (value, &cell) in values.iter_mut().zip(cells) {
            *value = if cell < HAS_SQUARE { sign(cell, full_weight) } else { 0 };
        }
    }
}
