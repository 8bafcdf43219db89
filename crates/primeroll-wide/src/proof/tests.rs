//! The prover is fed composites with no test before it, and must certify none.

use primeroll_core::{is_prime, next_prime};

use super::bases::BASES_LIMIT;
use super::prover::{prove, prove_from_small_factors};
use crate::arithmetic::small_factors;
use crate::probable::is_strong_to_base_two;

/// The proof from neighbours, whatever the size of `n`.
fn prove_at_depth(n: u128, depth: u32) -> bool {
    prove_from_small_factors(n, |half| small_factors(half, depth), depth)
}

fn assert_refused(n: u128) {
    assert!(!prove(n) && !prove_at_depth(n, 2) && !prove_at_depth(n, 1000), "{n}");
}

/// The first products of primes `slope * k + shift`, from k = 2^`bits` up.
fn products<const N: usize>(bits: u32, forms: [(u64, i64); N]) -> impl Iterator<Item = u128> {
    let factors = move |k: u64| forms.map(|(slope, shift)| (slope * k).wrapping_add_signed(shift));
    let all_prime = (1 << bits..).map(factors).filter(|factors| factors.iter().all(|&factor| is_prime(factor)));
    all_prime.map(|factors| factors.into_iter().map(u128::from).product())
}

#[test]
fn every_small_number_is_decided_rightly_at_every_depth() {
    for depth in [2, 3, 10, 100] {
        for n in (13..150_000).step_by(2) {
            assert_eq!(prove_at_depth(n.into(), depth), is_prime(n), "{n} at depth {depth}");
        }
    }
}

#[test]
fn numbers_below_a_word_agree_with_the_exact_test() {
    for n in (u64::MAX - 6000..=u64::MAX).step_by(2) {
        assert_eq!(prove_at_depth(n.into(), 100), is_prime(n), "{n}");
    }
}

#[test]
fn carmichael_numbers_are_refused() {
    // Chernick's form, and its mirror, in which each `p + 1` divides `n + 1`.
    for shift in [1, -1] {
        for bits in [0, 10, 19, 24, 30, 35, 39] {
            products(bits, [(6, shift), (12, shift), (18, shift)]).take(12).for_each(assert_refused);
        }
    }
}

#[test]
fn strong_pseudoprimes_are_refused() {
    for bits in [20, 33, 41, 50, 62] {
        let pseudoprimes = products(bits, [(1, 1), (2, 1)]).filter(|&n| is_strong_to_base_two(n));
        pseudoprimes.take(12).for_each(assert_refused);
    }
    let mersenne = [67, 71, 83, 97, 101, 103, 109, 113].map(|exponent| (1 << exponent) - 1);
    for n in mersenne.into_iter().chain([(1 << 64) + 1, 318_665_857_834_031_151_167_461, BASES_LIMIT]) {
        assert!(is_strong_to_base_two(n));
        assert_refused(n);
    }
}

#[test]
fn prime_powers_are_refused() {
    for exponent in [2, 3, 5] {
        for bits in 2..=128 / exponent {
            let prime = next_prime(3 << (bits - 2)).unwrap();
            assert_refused(u128::from(prime).pow(exponent));
        }
    }
    // These two pass the strong test to base 2.
    assert_refused(1093 * 1093);
    assert_refused(3511 * 3511);
}

#[test]
fn products_of_twins_and_the_largest_numbers_are_refused() {
    // One neighbour of such a product is a square, so it factors easily.
    for bits in [10, 42, 63] {
        products(bits, [(1, -1), (1, 1)]).take(8).for_each(assert_refused);
    }
    (u128::MAX - 156..=u128::MAX).step_by(2).for_each(assert_refused);
}

#[test]
fn primes_are_proved_from_either_side() {
    let proth = 3 * (1 << 66) + 1;
    for prime in [proth, (1 << 89) - 1, (1 << 107) - 1, (1 << 127) - 1, u128::MAX - 158] {
        assert!(prove(prime) && prove_at_depth(prime, 2), "{prime}");
    }
}
