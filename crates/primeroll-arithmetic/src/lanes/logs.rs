//! Rounded logarithms, which tell whether an integer has a prime factor that the sieve did not find.
//!
//! Each prime p that is found adds its weight: log2 p, rounded up to an odd number. So the lowest bit of the total is
//! the parity of their number. The weight is at most c log2 p with c = 3 / log2 3 < 1.893, as 2 has the weight 1, and
//! from 5 on it is below log2 p + 2. No total in `u64` passes 64 c < 122.
//!
//! **The margin.** Let a stretch start at 2^x, so that it ends below 2^(x + 1). If every prime of n is found, the total
//! is at least log2 n >= x. Otherwise one prime above the depth is left, and the total is at most c log2(n / depth).
//!
//! - The depth is at least 2^10, which keeps that below c (x - 9). This is below x for x <= 19.
//! - The depth is at least the root, which keeps it below c (x + 1) / 2. This is below x for x >= 18.

use super::totals::Weights;
use crate::sieve::lane::Stretch;

/// The least depth that the margin allows.
pub(crate) const MIN_DEPTH: u64 = 1 << 10;

/// How many bits the whole part of `x` has, for `x >= 1`. Some CPUs convert to a float faster than they count zeros.
#[inline(always)]
pub(crate) fn bit_length(x: f64) -> u8 {
    ((x.to_bits() >> 52) - 1022) as u8
}

/// The base-2 logarithm of `prime`, rounded up to an odd number.
#[inline(always)]
pub(crate) fn weight(prime: u32) -> u8 {
    bit_length(f64::from(prime - 1)) | 1
}

/// An integer of `stretch` has a prime factor left just when its total is below this.
#[inline(always)]
pub(crate) fn full_weight(stretch: &Stretch) -> u8 {
    (u64::BITS - (stretch.span.first - 1).leading_zeros()) as u8
}

/// -1 to the number of an integer's primes, from the `total` of those that were found.
#[inline(always)]
pub(crate) fn sign(total: u8, full_weight: u8) -> i8 {
    if (total & 1 == 1) == (total < full_weight) { 1 } else { -1 }
}

/// Counts prime factors, with or without their `REPEATS`. The low byte counts, and the high byte adds up weights.
pub(crate) struct Counting<const REPEATS: bool>;

impl<const REPEATS: bool> Weights for Counting<REPEATS> {
    type Total = u16;
    type Value = u8;

    #[inline(always)]
    fn of_prime(prime: u32) -> u16 {
        u16::from(weight(prime)) << 8 | 1
    }

    fn of_power(prime: u32) -> u16 {
        u16::from(weight(prime)) << 8 | u16::from(REPEATS)
    }

    #[inline(always)]
    fn value(stretch: &Stretch, total: u16) -> u8 {
        (total as u8).wrapping_add(u8::from(((total >> 8) as u8) < full_weight(stretch)))
    }
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::Span;
    use primeroll_core::{next_prime, prev_prime};
    use primeroll_eratosthenes::primes;

    use super::*;

    const RATIO_MAX: f64 = 1.893;

    #[test]
    fn weights_are_odd_and_close_to_the_logarithm() {
        // The weight only changes at a power of two.
        let edges = (2..32).flat_map(|bits| [prev_prime(1 << bits), next_prime(1 << bits)]).flatten();
        for prime in primes(..100_000).chain(edges).chain(prev_prime(1 << 32)) {
            let (weight, log) = (weight(prime as u32), (prime as f64).log2());
            assert!(weight % 2 == 1 && (log..RATIO_MAX * log).contains(&weight.into()), "{prime}");
        }
        const { assert!(64.0 * RATIO_MAX < 128.0) };
    }

    #[test]
    fn the_margin_holds_at_every_height() {
        let heights = (0..64 * 64).map(|step| (f64::from(step) / 64.0).exp2() as u64);
        for first in heights.chain(1..5000).chain((1..64).flat_map(|bits| [1 << bits, (1 << bits) + 1])) {
            let last = first.saturating_add(first - 1);
            let depth = last.isqrt().max(MIN_DEPTH);
            let full_weight = full_weight(&Stretch { span: Span { first, last }, depth, bound: 0 });
            assert!(1_u128 << full_weight < 2 * u128::from(first), "{first}");
            let found_max = last / (depth + 1);
            assert!(found_max == 0 || RATIO_MAX * (found_max as f64).log2() < full_weight.into(), "{first}");
        }
    }
}
