//! Square-free integers. Only the squares of primes are sieved by.

use core::ops::RangeInclusive;

use primeroll_core::Factorization;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};
use crate::sums;

/// Whether no prime divides `n` twice. It is false at 0.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`SquareFree`].
///
/// ```
/// # use primeroll_arithmetic::is_square_free;
/// assert_eq!([1, 12, 30].map(is_square_free), [true, false, true]);
/// ```
pub fn is_square_free(n: u64) -> bool {
    at::<SquareFree>(n)
}

/// The function [`is_square_free`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{SquareFree, values};
/// assert!(values(SquareFree, 8..=12).eq([false, false, true, true, false]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SquareFree;

impl Sealed for SquareFree {}

impl ArithmeticFunction for SquareFree {
    type Value = bool;

    const NAME: &'static str = "square-free";

    #[inline]
    fn of(factorization: &Factorization) -> bool {
        factorization.is_square_free()
    }

    fn sum(values: &[bool]) -> i128 {
        sums::of_flags(values)
    }

    #[inline]
    fn widen(value: bool) -> i128 {
        value.into()
    }

    fn lane(_last: u64) -> LaneChoice<bool> {
        LaneChoice::of::<Flags>()
    }
}

struct Flags;

impl Lane for Flags {
    type Cell = bool;
    type Prime = ();
    type Power = ();
    type Value = bool;

    const EMPTY: bool = true;
    const EXPONENTS: RangeInclusive<u32> = 2..=2;

    #[inline(always)]
    fn prime(_prime: u32) {}

    #[inline(always)]
    fn hit(cell: bool, _prime: ()) -> bool {
        cell
    }

    #[inline(always)]
    fn merge(a: bool, b: bool) -> bool {
        a & b
    }

    fn power(_prime: u32, _exponent: u32) {}

    #[inline(always)]
    fn raise(_cell: bool, _square: ()) -> bool {
        false
    }

    #[inline(always)]
    fn finish(_stretch: &Stretch, _first: u64, cells: &[bool], values: &mut [bool]) {
        values.copy_from_slice(cells);
    }
}
