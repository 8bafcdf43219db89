//! How deep to sieve integers that are to be factored. What the sieve leaves of each is factored alone.

use core::f64::consts::LN_2;
use core::ops::RangeInclusive;

use primeroll_core::internal::float::ln;
use primeroll_core::internal::{Span, floor_sqrt};

use super::constants::{
    COFACTOR_TEST_COST, FACTOR_PRIME_COST, FACTOR_STORE_COST, FACTOR_STORE_INTEGER_COST, SPLIT_COST,
};
use super::rows::prime_count;

/// The cheapest of `depths` for factoring all of `window`, when the primes up to `known_depth` are known.
///
/// The least of the depths costs nothing, and no other is returned that passes the root.
pub(crate) fn factoring_depth(window: Span, depths: RangeInclusive<u64>, known_depth: u64) -> u64 {
    let (least, root) = (*depths.start(), floor_sqrt(window.last));
    let deepest = root.min(*depths.end()).max(least);
    let bits = |n: u64| ln(n as f64) / LN_2;
    let cost = |depth: u64| {
        let finding = match depth.saturating_sub(known_depth.max(least)) {
            0 => 0.0,
            integers => FACTOR_STORE_COST + FACTOR_STORE_INTEGER_COST * integers as f64,
        };
        // Elliptic curves are slowed little by the size of a factor, so each bit of depth spares about as much.
        let root_bits = bits(root);
        let splitting = if depth < root {
            COFACTOR_TEST_COST + SPLIT_COST * root_bits * root_bits * root_bits * (root_bits - bits(depth))
        } else {
            0.0
        };
        finding + FACTOR_PRIME_COST * (prime_count(depth) - prime_count(least)) + window.len() as f64 * splitting
    };
    let shallower = core::iter::successors(Some(least), |depth| Some(4 * depth)).take_while(|&depth| depth < deepest);
    shallower.chain([deepest]).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(least)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_window_is_sieved_to_its_root() {
        let depth =
            |len: u64, last: u64, most: u64| factoring_depth(Span { first: last - (len - 1), last }, 2048..=most, 0);
        assert!((2048..1 << 30).contains(&depth(100_000, u64::MAX, u64::MAX)));
        assert_eq!(depth(1 << 24, u64::MAX, u64::MAX), u32::MAX.into());
        assert_eq!(depth(1 << 24, u64::MAX, 1 << 23), 1 << 23);
        assert_eq!([depth(1, 1 << 40, u64::MAX), depth(1 << 16, 1 << 40, u64::MAX)], [2048, 1 << 20]);
        assert_eq!(depth(1000, 1000, u64::MAX), 2048);
    }
}
