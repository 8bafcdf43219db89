//! The exact primality test for several numbers below 2^32 at once, one in each lane.

use primeroll_core::internal::{SMALL_BASES, Simd, inverse_mod_word};

/// How many numbers are tested together.
pub(super) const TEST_LANES: usize = 16;

/// Each number has a lane for each base.
const LANES: usize = SMALL_BASES.len() * TEST_LANES;

/// A Montgomery product modulo an odd `n`, with 2^32 as the radix. Lanes stay 64 bits wide, as their products are.
#[inline(always)]
fn mul(a: u64, b: u64, n: u64, inverse: u64) -> u64 {
    let low_product = |a: u64, b: u64| u64::from(a as u32) * u64::from(b as u32);
    let product = low_product(a, b);
    let difference = (product >> 32).wrapping_sub(low_product(low_product(product, inverse), n) >> 32);
    difference.min(difference.wrapping_add(n))
}

/// Which of `numbers` are prime. Each must be odd and above 61.
pub(super) fn are_prime(simd: Simd, numbers: [u32; TEST_LANES]) -> [bool; TEST_LANES] {
    simd.run(
        #[inline(always)]
        move || strong_tests(numbers),
    )
}

#[inline(always)]
fn strong_tests(numbers: [u32; TEST_LANES]) -> [bool; TEST_LANES] {
    let [mut moduli, mut inverses, mut ones, mut bases, mut passed] = [[0_u64; LANES]; 5];
    for (index, n) in numbers.into_iter().enumerate() {
        let (one, n) = (u64::from(n.wrapping_neg() % n), u64::from(n));
        for (lane, base) in (index..).step_by(TEST_LANES).zip(SMALL_BASES) {
            moduli[lane] = n;
            inverses[lane] = inverse_mod_word(n);
            ones[lane] = one;
            bases[lane] = base * one % n;
        }
    }
    let mut powers = ones;
    // After the turn for `bit`, each power is its base raised to `(n - 1) >> bit`.
    for bit in (1..u32::BITS).rev() {
        for lane in 0..LANES {
            let (n, inverse, one, base) = (moduli[lane], inverses[lane], ones[lane], bases[lane]);
            let (is_set, is_exact) = (n >> bit & 1 == 1, n & ((1 << bit) - 1) == 1);
            let square = mul(powers[lane], powers[lane], n, inverse);
            let power = mul(square, if is_set { base } else { one }, n, inverse);
            passed[lane] |= u64::from(is_exact & ((power + one == n) | is_set & (power == one)));
            powers[lane] = power;
        }
    }
    core::array::from_fn(|index| passed[index..].iter().step_by(TEST_LANES).all(|&passed| passed != 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn testing_in_lanes_agrees_with_testing_alone() {
        // The last passes the strong tests to bases 2 and 7.
        let numbers: Vec<u32> = (63..400_000)
            .step_by(2)
            .chain((u32::MAX - 200_000..=u32::MAX).step_by(2))
            .chain([3_215_031_751; 32])
            .collect();
        for simd in Simd::supported() {
            for &group in numbers.as_chunks().0 {
                assert_eq!(are_prime(simd, group), group.map(|n| primeroll_core::is_prime(n.into())), "{group:?}");
            }
        }
    }
}
