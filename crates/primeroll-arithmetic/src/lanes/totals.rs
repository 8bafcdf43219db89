//! A total for each integer, to which each of its prime powers adds a weight.

use core::marker::PhantomData;

use super::number::{Number, Word};
use crate::sieve::lane::{Lane, Stretch};

/// What primes weigh, and what a total then means.
pub(crate) trait Weights: 'static {
    type Total: Word;
    type Value;

    fn of_prime(prime: u32) -> Self::Total;

    /// What each higher power of `prime` adds.
    fn of_power(prime: u32) -> Self::Total {
        Self::of_prime(prime)
    }

    /// The value at an integer of `stretch`.
    fn value(stretch: &Stretch, total: Self::Total) -> Self::Value;
}

pub(crate) struct Totals<W>(PhantomData<W>);

impl<W: Weights> Lane for Totals<W> {
    type Cell = W::Total;
    type Prime = W::Total;
    type Power = W::Total;
    type Value = W::Value;

    const EMPTY: W::Total = W::Total::ZERO;

    #[inline(always)]
    fn prime(prime: u32) -> W::Total {
        W::of_prime(prime)
    }

    #[inline(always)]
    fn hit(cell: W::Total, prime: W::Total) -> W::Total {
        cell.plus(prime)
    }

    #[inline(always)]
    fn merge(a: W::Total, b: W::Total) -> W::Total {
        a.plus(b)
    }

    fn power(prime: u32, _exponent: u32) -> W::Total {
        W::of_power(prime)
    }

    #[inline(always)]
    fn raise(cell: W::Total, power: W::Total) -> W::Total {
        cell.plus(power)
    }

    #[inline(always)]
    fn finish(&stretch: &Stretch, _first: u64, cells: &[W::Total], values: &mut [W::Value]) {
        for (value, &cell) in values.iter_mut().zip(cells) {
            *value = W::value(&stretch, cell);
        }
    }
}
