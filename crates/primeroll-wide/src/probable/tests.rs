//! The tests in lanes must agree with those for one number, at every length and on every kind of vector.

use primeroll_core::internal::Simd;

use super::*;
use crate::arithmetic::Montgomery;
use crate::lanes::LANES;

/// The odd numbers on each side of 2^`bits`. Their limbs are as full, and as empty, as limbs can be.
fn beside_power(bits: u32) -> impl Iterator<Item = u128> {
    let below = u128::MAX >> (128 - bits);
    (0..320).map(move |step| below - 2 * step).chain((1..=320).filter_map(move |step| below.checked_add(2 * step)))
}

/// Groups of small numbers, with pseudoprimes among them, of numbers of one length, and of mixed lengths.
fn groups() -> Vec<[u128; LANES]> {
    let mixed = (1..=6400).map(|step| (3_u128.wrapping_pow(step) >> (step % 120)) | 65);
    let numbers: Vec<u128> = (10..=128).flat_map(beside_power).chain(mixed).chain((65..40_000).step_by(2)).collect();
    numbers.as_chunks().0.to_vec()
}

#[test]
fn base_two_agrees() {
    for group in groups() {
        let expected = group.map(is_strong_to_base_two);
        assert!(Simd::supported().all(|simd| are_strong_to_base_two(simd, &group) == expected), "{group:?}");
    }
}

#[test]
fn small_bases_agree_up_to_their_limit() {
    let rounds = [[2, 3, 5, 7, 37, 41, 63, 64], [64; LANES]];
    for group in groups().into_iter().filter(|group| group.iter().all(|&n| n < SMALL_BASE_LIMIT)) {
        let passes = |lane: usize| rounds.iter().all(|bases| is_strong(&Montgomery::new(group[lane]), bases[lane]));
        let expected = core::array::from_fn(passes);
        assert!(
            Simd::supported().all(|simd| are_strong_to_small_bases(simd, &group, &rounds) == expected),
            "{group:?}"
        );
    }
}

#[test]
fn lucas_agrees() {
    for group in groups() {
        let expected = group.map(is_lucas_probable_prime);
        assert!(Simd::supported().all(|simd| are_lucas_probable_primes(simd, &group) == expected), "{group:?}");
    }
}
