//! The lanes that tell whether each integer is smooth.
//!
//! Most bounds need only a byte, which adds up a weight for each prime factor up to the bound: 3 log2 p, rounded up.
//! That is at most c log2 p with c = 12 / log2 13 < 3.243: from 19 on the rounding adds less than 1 / log2 p < 0.236
//! for each bit, and a test checks the rest. No total in `u64` passes 64 c < 208.
//!
//! **The margin.** Let a stretch start at 2^x, so that it ends below 2^(x + 1). The total of a smooth number is at
//! least 3x. Any other has lost a factor above 2^7, so its total is below c (x - 6), which is below 3x - 3 for x <= 64.
//! The threshold is 3 times the logarithm of the start, rounded down by less than 3.

use core::marker::PhantomData;

use primeroll_core::factor;
use primeroll_core::internal::{Span, floor_sqrt};

use crate::lanes::logs::bit_length;
use crate::lanes::number::Word;
use crate::lanes::totals::{Totals, Weights};
use crate::sieve::LaneChoice;
use crate::sieve::lane::{Lane, Stretch};
use crate::stretches::Subject;

/// The least bound that the margin allows.
const WEIGHTS_MIN_BOUND: u64 = 1 << 7;

/// Bytes need every prime up to the bound. They are still the cheaper lane at this many times the root.
const WEIGHTS_MAX_ROOTS: u64 = 2;

/// Whether an integer has no prime factor above the bound, which is at least 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct IsSmooth {
    pub(super) bound: u64,
}

impl Subject for IsSmooth {
    type Value = bool;

    fn sieving(self, span: Span) -> (Stretch, LaneChoice<bool>) {
        let (bound, root) = (self.bound, floor_sqrt(span.last));
        let (depth, lane) = if (WEIGHTS_MIN_BOUND..=(WEIGHTS_MAX_ROOTS * root).min(u32::MAX.into())).contains(&bound) {
            (bound, LaneChoice::of::<Totals<Self>>())
        } else if span.last <= u32::MAX.into() {
            (bound.min(root), LaneChoice::of::<Products<u32>>())
        } else {
            (bound.min(root), LaneChoice::of::<Products<u64>>())
        };
        (Stretch { span, depth, bound }, lane)
    }

    fn at(self, n: u64) -> bool {
        factor(n).is_some_and(|factors| factors.largest_prime_factor().is_none_or(|prime| prime <= self.bound))
    }
}

/// 3 log2 `prime`, rounded up. No cube of a prime is so near a power of two that rounding it matters, but for 8.
#[inline(always)]
fn weight(prime: u32) -> u8 {
    let prime = f64::from(prime);
    bit_length(prime * prime * prime - 1.0)
}

/// An integer of a stretch from `first` is smooth just when its total is at least this.
#[inline(always)]
fn full_weight(first: u64) -> u8 {
    3 * first.ilog2() as u8
}

impl Weights for IsSmooth {
    type Total = u8;
    type Value = bool;

    #[inline(always)]
    fn of_prime(prime: u32) -> u8 {
        weight(prime)
    }

    #[inline(always)]
    fn value(stretch: &Stretch, total: u8) -> bool {
        total >= full_weight(stretch.span.first)
    }
}

/// The part of an integer that is made of primes up to the bound or the root, whichever is less.
///
/// What is left is 1, a prime, or has only primes above the bound. So the integer is smooth if that is within it.
struct Products<W>(PhantomData<W>);

impl<W: Word> Lane for Products<W> {
    type Cell = W;
    type Prime = W;
    type Power = W;
    type Value = bool;

    const EMPTY: W = W::ONE;

    #[inline(always)]
    fn prime(prime: u32) -> W {
        W::of(prime)
    }

    #[inline(always)]
    fn hit(cell: W, prime: W) -> W {
        cell.times(prime)
    }

    #[inline(always)]
    fn merge(a: W, b: W) -> W {
        a.times(b)
    }

    fn power(prime: u32, _exponent: u32) -> W {
        W::of(prime)
    }

    #[inline(always)]
    fn raise(cell: W, power: W) -> W {
        cell.times(power)
    }

    #[inline(always)]
    fn finish(stretch: &Stretch, first: u64, cells: &[W], values: &mut [bool]) {
        let bound = W::wrap(stretch.bound.min(stretch.span.last));
        for (offset, (value, &part)) in values.iter_mut().zip(cells).enumerate() {
            *value = part.wide() * bound.wide() >= (first + offset as u64).into();
        }
    }
}

#[cfg(test)]
mod tests {
    use primeroll_eratosthenes::primes;

    use super::*;

    const RATIO_MAX: f64 = 3.243;

    #[test]
    fn weights_are_exact_and_close_to_the_logarithm() {
        // The weight only changes at the cube root of a power of two.
        let edges = (24..=96).map(|bits| (f64::from(bits) / 3.0).exp2() as u64);
        let beside_edges = edges.flat_map(|edge| primes(edge - 200..(edge + 200).min(1 << 32)));
        for prime in primes(..100_000).chain(beside_edges) {
            let weight = weight(prime as u32);
            assert_eq!(u32::from(weight), (u128::from(prime).pow(3) - 1).ilog2() + 1, "{prime}");
            assert!(f64::from(weight) < RATIO_MAX * (prime as f64).log2(), "{prime}");
        }
        const { assert!(64.0 * RATIO_MAX < 256.0) };
    }

    #[test]
    fn the_margin_holds_at_every_height() {
        let heights = (0..64 * 64).map(|step| (f64::from(step) / 64.0).exp2() as u64);
        for first in heights.chain(1..5000).chain((1..=64).map(|bits| u64::MAX >> (64 - bits))) {
            let found_max = first.saturating_add(first - 1) / (WEIGHTS_MIN_BOUND + 1);
            assert!(found_max == 0 || RATIO_MAX * (found_max as f64).log2() < full_weight(first).into(), "{first}");
        }
    }
}
