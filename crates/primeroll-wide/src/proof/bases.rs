//! Proof by strong tests to the first prime bases, as far as the least composite that passes them all is known.
//!
//! The two limits are those of Sorenson and Webster, *Strong pseudoprimes to twelve prime bases* (2017).

use primeroll_core::internal::Simd;

use crate::lanes::LANES;
use crate::probable::{SMALL_BASE_LIMIT, are_strong_to_small_bases};

/// The first 13 primes. The rest only fill a vector.
const BASES: [u64; 2 * LANES] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 2, 2, 2];

/// The least composite that passes the first 12 bases.
const TWELVE_BASES_LIMIT: u128 = 318_665_857_834_031_151_167_461;

/// The least composite that passes the strong tests to the first 13 primes.
pub(crate) const BASES_LIMIT: u128 = 3_317_044_064_679_887_385_961_981;

const _: () = assert!(BASES_LIMIT <= SMALL_BASE_LIMIT);

/// Whether `n` is prime. It is odd, above 41 and below [`BASES_LIMIT`]. Each lane has bases of its own.
pub(super) fn is_strong_to_all_bases(n: u128) -> bool {
    are_strong_to_small_bases(Simd::best(), &[n; LANES], BASES.as_chunks().0) == [true; LANES]
}

/// Which of `numbers` are prime. Each is above 41 and below [`BASES_LIMIT`], and has passed base 2.
pub(crate) fn are_strong_to_odd_bases(simd: Simd, numbers: &[u128; LANES]) -> [bool; LANES] {
    let needed = if numbers.iter().all(|&n| n < TWELVE_BASES_LIMIT) { 12 } else { 13 };
    are_strong_to_small_bases(simd, numbers, &BASES.map(|base| [base; LANES])[1..needed])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Montgomery;
    use crate::probable::is_strong;

    #[test]
    fn each_limit_is_a_composite_that_passes_just_its_bases() {
        assert!(BASES[..13].iter().copied().eq(primeroll_eratosthenes::primes(..=41)));
        assert_eq!(TWELVE_BASES_LIMIT, 399_165_290_221 * 798_330_580_441);
        assert_eq!(BASES_LIMIT, 1_287_836_182_261 * 2_575_672_364_521);
        let ring = Montgomery::new(TWELVE_BASES_LIMIT);
        assert_eq!(BASES.iter().position(|&base| !is_strong(&ring, base)), Some(12));
        assert!(!is_strong_to_all_bases(TWELVE_BASES_LIMIT));
        assert!(is_strong_to_all_bases(BASES_LIMIT));
    }

    #[test]
    fn a_group_takes_the_thirteenth_base_if_any_member_needs_it() {
        let mut numbers = [(1 << 64) + 13; LANES];
        numbers[5] = TWELVE_BASES_LIMIT;
        for simd in Simd::supported() {
            assert_eq!(are_strong_to_odd_bases(simd, &numbers), core::array::from_fn(|index| index != 5));
        }
    }
}
