//! Single numbers: primality, neighbouring primes and factors.

use primeroll_wide::{Certainty, Factorization, Search, Sum, factor, factorizations, is_prime, next_prime, prev_prime};
use proptest::prelude::*;

/// The primes of `f`, each as often as it divides.
fn flattened(f: &Factorization) -> Vec<u128> {
    f.factors().flat_map(|(prime, exponent)| std::iter::repeat_n(prime, exponent as usize)).collect()
}

fn assert_complete(f: &Factorization, n: u128) {
    assert_eq!((f.value(), flattened(f).iter().product()), (n, n));
    assert!(f.factors().all(|(prime, _)| is_prime(prime)), "{f:?}");
    assert!(f.factors().is_sorted_by(|a, b| a.0 < b.0), "{f:?}");
}

#[test]
fn factors_match_the_table() {
    for line in primeroll_testkit::cases::WIDE_FACTORS.lines() {
        let (n, primes) = line.split_once(": ").unwrap();
        let (n, primes): (u128, Vec<u128>) =
            (n.parse().unwrap(), primes.split(' ').map(|p| p.parse().unwrap()).collect());
        for search in [Search::new(), Search::new().certainty(Certainty::Probable)] {
            assert_eq!(flattened(&search.factor(n).unwrap()), primes);
            assert_eq!(search.is_prime(n), primes.len() == 1);
        }
    }
}

proptest! {
    #![proptest_config(primeroll_testkit::seeded(400))]

    /// The primes have about the same size, so that a walk or a curve often meets several at once.
    #[test]
    fn products_of_like_primes_come_apart(bits in 10..44_u32, seeds: [(u64, bool); 12]) {
        let (mut n, mut primes) = (1_u128, Vec::new());
        for (seed, should_repeat) in seeds {
            let fresh = next_prime((seed >> (64 - bits)).into()).unwrap();
            let prime = if should_repeat { *primes.last().unwrap_or(&fresh) } else { fresh };
            let Some(product) = n.checked_mul(prime) else { break };
            n = product;
            primes.push(prime);
        }
        primes.sort_unstable();
        prop_assert_eq!(flattened(&factor(n).unwrap()), primes);
    }

    #[test]
    fn any_number_is_the_product_of_its_primes(seed: u128, shift in 0..80_u32) {
        let n = (seed >> shift).max(1);
        assert_complete(&factor(n).unwrap(), n);
    }

    #[test]
    fn proofs_agree_with_the_probable_test(seed: u128, shift in 0..66_u32) {
        let (n, probable) = (seed >> shift, Search::new().certainty(Certainty::Probable));
        prop_assert_eq!((prev_prime(n), next_prime(n)), (probable.prev_prime(n), probable.next_prime(n)));
    }
}

#[test]
fn prime_powers_of_every_exponent() {
    for exponent in 2..=80 {
        let root = (u128::MAX as f64).powf(1.0 / f64::from(exponent)) * 0.999_999;
        let prime = prev_prime(root as u128 + 1).unwrap();
        assert!(factor(prime.pow(exponent)).unwrap().factors().eq([(prime, exponent)]));
    }
}

#[test]
fn pseudoprimes_are_split() {
    for n in [318_665_857_834_031_151_167_461, 3_317_044_064_679_887_385_961_981, (1 << 67) - 1, (1 << 113) - 1] {
        for search in [Search::new(), Search::new().certainty(Certainty::Probable)] {
            assert!(!search.is_prime(n));
            assert_complete(&search.factor(n).unwrap(), n);
        }
    }
}

#[test]
fn two_primes_of_a_word_each() {
    let primes = [prev_prime(0xdead_beef_0bad_f00d).unwrap(), u128::from(u64::MAX - 58)];
    assert_eq!(flattened(&factor(primes[0] * primes[1]).unwrap()), primes);
}

#[test]
fn consecutive_integers_agree_with_factoring_each() {
    for range in [0..=300, (1 << 64) - 300..=(1 << 64) + 6000, 1 << 90..=(1 << 90) + 400, u128::MAX - 100..=u128::MAX] {
        let expected: Vec<Factorization> = range.clone().filter_map(factor).collect();
        assert_eq!(factorizations(range.clone()).size_hint(), (expected.len(), Some(expected.len())));
        assert_eq!(factorizations(range.clone()).collect::<Vec<_>>(), expected);
        assert_eq!(factorizations(range).in_bulk().collect::<Vec<_>>(), expected);
    }
    assert_eq!((factorizations(..=0).next(), factorizations(..).size_hint()), (None, (usize::MAX, None)));
}

#[test]
fn the_ends_of_the_type() {
    assert_eq!((factor(0), factor(1)), (None, Some(Factorization::default())));
    assert_eq!((next_prime(0), next_prime(u128::MAX)), (Some(2), None));
    assert_eq!((prev_prime(0), prev_prime(3), prev_prime(u128::MAX)), (None, Some(2), Some(u128::MAX - 158)));
    assert!(!is_prime(0) && !is_prime(1) && !is_prime(u128::MAX));
}

#[test]
fn arithmetic_functions_agree_with_the_narrow_ones() {
    for n in (1..3000).chain(u64::MAX - 100..=u64::MAX) {
        let (narrow, wide) = (primeroll_core::factor(n).unwrap(), factor(n.into()).unwrap());
        assert_eq!(wide.smallest_prime_factor(), narrow.smallest_prime_factor().map(u128::from));
        assert_eq!(wide.largest_prime_factor(), narrow.largest_prime_factor().map(u128::from));
        assert_eq!((wide.is_square_free(), wide.moebius()), (narrow.is_square_free(), narrow.moebius()));
        assert_eq!((wide.totient(), wide.divisor_count()), (narrow.totient().into(), narrow.divisor_count()));
        assert_eq!(wide.divisor_sum(), Sum::from(narrow.divisor_sum()));
        assert!(wide.divisors().into_iter().eq(narrow.divisors().into_iter().map(u128::from)));
        assert!(wide.into_iter().eq(narrow.into_iter().map(|(prime, exponent)| (prime.into(), exponent))));
    }
}

#[test]
fn arithmetic_functions_follow_from_the_divisors_at_the_top() {
    let prime_powers = [1 << 127, 3_u128.pow(80), 7_u128.pow(45), u128::from(u64::MAX - 58).pow(2)];
    for n in (u128::MAX - 20..=u128::MAX).chain(prime_powers).chain([720_720 << 108]) {
        let f = factor(n).unwrap();
        let (divisors, mut sum) = (f.divisors(), Sum::default());
        sum.extend(&divisors);
        assert!(divisors.is_sorted_by(|a, b| a < b) && divisors.iter().all(|&divisor| n % divisor == 0));
        assert_eq!((f.divisor_count(), f.divisor_sum()), (divisors.len() as u64, sum));
        assert_eq!(f.totient(), f.factors().fold(n, |totient, (prime, _)| totient - totient / prime));
        assert_eq!(f.is_square_free(), f.factors().all(|(_, exponent)| exponent == 1));
        assert_eq!((&f).into_iter().len(), f.factors().count());
        assert!(f.clone().into_iter().rev().eq(f.factors().rev()));
    }
}
