//! The smallest prime factor: the least prime that hits an integer, or else the integer itself.

use core::marker::PhantomData;
use core::ops::RangeInclusive;

use primeroll_core::Factorization;
use primeroll_core::internal::opaque;

use crate::function::{ArithmeticFunction, Sealed, at};
use crate::lanes::number::Word;
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};
use crate::sums;

/// The smallest prime that divides `n`. It is 0 at 0, and 1 at 1.
///
/// It factors `n`, which takes microseconds. For consecutive integers, sieve [`SmallestPrimeFactor`].
///
/// ```
/// # use primeroll_arithmetic::smallest_prime_factor;
/// assert_eq!([1, 7, 91].map(smallest_prime_factor), [1, 7, 7]);
/// ```
pub fn smallest_prime_factor(n: u64) -> u64 {
    at::<SmallestPrimeFactor>(n)
}

/// The function [`smallest_prime_factor`], for [`values`](crate::values()) and [`fill`](crate::fill).
///
/// ```
/// # use primeroll_arithmetic::{SmallestPrimeFactor, values};
/// assert!(values(SmallestPrimeFactor, 8..=12).eq([2, 3, 2, 11, 2]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SmallestPrimeFactor;

impl Sealed for SmallestPrimeFactor {}

impl ArithmeticFunction for SmallestPrimeFactor {
    type Value = u64;

    const NAME: &'static str = "smallest-prime-factor";

    #[inline]
    fn of(factorization: &Factorization) -> u64 {
        factorization.smallest_prime_factor().unwrap_or(1)
    }

    fn sum(values: &[u64]) -> i128 {
        sums::of_u64(values)
    }

    #[inline]
    fn widen(value: u64) -> i128 {
        value.into()
    }

    fn lane(last: u64) -> LaneChoice<u64> {
        if last < 1 << 32 { LaneChoice::of::<Least<u16>>() } else { LaneChoice::of::<Least<u32>>() }
    }
}

/// The smaller of the two. In a loop of scalars LLVM turns `min` into a branch, which the sieve's hits mispredict.
#[inline(always)]
fn lesser(a: u32, b: u32) -> u32 {
    let excess = i64::from(a) - i64::from(b);
    b.wrapping_add((excess & opaque(excess >> 63)) as u32)
}

/// `W` holds every sieving prime. Its largest value is not a prime, and stands for none.
struct Least<W>(PhantomData<W>);

impl<W: Word> Lane for Least<W> {
    type Cell = W;
    type Prime = u32;
    type Power = ();
    type Value = u64;

    const EMPTY: W = W::MAX;
    const EXPONENTS: RangeInclusive<u32> = 1..=1;

    #[inline(always)]
    fn prime(prime: u32) -> u32 {
        prime
    }

    #[inline(always)]
    fn hit(cell: W, prime: u32) -> W {
        W::of(lesser(cell.wide() as u32, prime))
    }

    #[inline(always)]
    fn merge(a: W, b: W) -> W {
        a.at_most(b)
    }

    fn power(_prime: u32, _exponent: u32) {}

    #[inline(always)]
    fn raise(cell: W, _power: ()) -> W {
        cell
    }

    #[inline(always)]
    fn finish(_stretch: &Stretch, first: u64, cells: &[W], values: &mut [u64]) {
        for (offset, (value, &cell)) in values.iter_mut().zip(cells).enumerate() {
            *value = if cell == W::MAX { first + offset as u64 } else { cell.wide() as u64 };
        }
    }
}
