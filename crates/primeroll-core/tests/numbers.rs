//! Primality, factoring and bounds, against definitions and published values.

use primeroll_core::internal::{PRIME_COUNT_U64, gcd};
use primeroll_core::*;
use primeroll_testkit::{awkward, seeded};
use proptest::prelude::*;

/// An independent exact test: the first twelve primes as Miller-Rabin bases decide every `u64`.
fn miller_rabin(n: u64) -> bool {
    let bases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || bases.iter().any(|&base| n.is_multiple_of(base)) {
        return bases.contains(&n);
    }
    let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    bases.into_iter().all(|base| {
        let power = (twos..64).rev().fold(1, |x, bit| mul(mul(x, x), if (n - 1) >> bit & 1 == 1 { base } else { 1 }));
        power == 1 || std::iter::successors(Some(power), |&x| Some(mul(x, x))).take(twos as usize).any(|x| x == n - 1)
    })
}

#[test]
fn pseudoprimes_are_composite() {
    let strong_to_base_two =
        [2047, 8321, 42_799, 1_373_653, 25_326_001, 3_215_031_751, 4_759_123_141, 3_825_123_056_546_413_051];
    let wieferich_squares = [1093 * 1093, 3511 * 3511];
    let extra_strong_lucas = [989, 3239, 5777, 10_877, 27_971, 29_681, 30_739, 31_631, 39_059, 72_389];
    for n in [&strong_to_base_two[..], &wieferich_squares, &extra_strong_lucas].concat() {
        assert!(!is_prime(n), "{n}");
    }
    // Many products p * (2p - 1) pass the base-2 test, so these reach the Lucas test at full size.
    assert!((3_000_000_001_u64..3_000_400_000).step_by(2).all(|p| !is_prime(p * (2 * p - 1))));
}

#[test]
fn arithmetic_functions_match_their_definitions() {
    let mut moebius = vec![0];
    for n in 1..=1500_u64 {
        let f = factor(n).unwrap();
        let divisors: Vec<u64> = (1..=n).filter(|d| n % d == 0).collect();
        let primes = || divisors.iter().copied().filter(|&d| miller_rabin(d));
        moebius.push(f.moebius());
        assert_eq!(f.divisors(), divisors);
        assert_eq!((f.divisor_count(), f.divisor_sum()), (divisors.len() as u64, divisors.iter().sum::<u64>().into()));
        assert_eq!(f.totient(), (1..=n).filter(|&k| gcd(k, n) == 1).count() as u64);
        assert_eq!(f.is_square_free(), primes().all(|p| n % (p * p) != 0));
        assert_eq!((f.smallest_prime_factor(), f.largest_prime_factor()), (primes().min(), primes().max()));
        assert_eq!(divisors.iter().map(|&d| i32::from(moebius[d as usize])).sum::<i32>(), i32::from(n == 1));
    }
    assert_eq!(factor(u64::MAX).unwrap().divisor_sum(), 4 * 6 * 18 * 258 * 642 * 65_538 * 6_700_418);
}

#[test]
fn bounds_hold_at_every_small_prime_and_at_known_heights() {
    let small = (0..400_000).filter(|&n| is_prime(n)).zip(1..);
    let high = [(179_424_673, 10_000_000), (29_996_224_275_833, 1_000_000_000_000), (u64::MAX - 58, PRIME_COUNT_U64)];
    for (prime, n) in small.chain(high) {
        assert!(prime_count_bounds(prime).contains(&n) && prime_count_bounds(prime - 1).contains(&(n - 1)), "{prime}");
        assert!(nth_prime_bounds(n).unwrap().contains(&prime), "{prime}");
    }
    assert_eq!([0, PRIME_COUNT_U64 + 1].map(nth_prime_bounds), [None, None]);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn primality_agrees_with_miller_rabin(start in awkward(u64::MAX)) {
        for n in start..=start.saturating_add(200) {
            prop_assert_eq!(is_prime(n), miller_rabin(n), "{}", n);
        }
        prop_assert_eq!(next_prime(start), (start..=u64::MAX).skip(1).find(|&n| miller_rabin(n)));
        prop_assert_eq!(prev_prime(start), (0..start).rfind(|&n| miller_rabin(n)));
    }

    #[test]
    fn factoring_recovers_a_product_of_prime_powers(seeds in proptest::collection::vec((awkward(1 << 33), 1..4_u32), 0..5)) {
        let (mut n, mut expected) = (1_u64, std::collections::BTreeMap::new());
        for (seed, exponent) in seeds {
            let prime = next_prime(seed).unwrap();
            if let Some(product) = prime.checked_pow(exponent).and_then(|power| power.checked_mul(n)) {
                n = product;
                *expected.entry(prime).or_insert(0) += exponent;
            }
        }
        prop_assert!(factor(n).unwrap().factors().eq(expected));
    }
}

#[test]
#[ignore = "slow"]
fn primality_agrees_with_a_sieve_on_every_number_of_32_bits() {
    const BLOCK: u64 = 1 << 18;
    let primes: Vec<u64> = (2..1 << 16).filter(|&n| miller_rabin(n)).collect();
    for first in (0..1_u64 << 32).step_by(BLOCK as usize) {
        let mut is_crossed = vec![false; BLOCK as usize];
        for &prime in &primes {
            let start = first.next_multiple_of(prime).max(prime * prime) - first;
            (start..BLOCK).step_by(prime as usize).for_each(|offset| is_crossed[offset as usize] = true);
        }
        for (n, is_crossed) in (first..).zip(is_crossed) {
            assert_eq!(is_prime(n), n > 1 && !is_crossed, "{n}");
        }
    }
}

#[test]
fn folding_the_factors_agrees_with_stepping_from_either_end() {
    for n in (1..3000).chain([19 * 19 * 23 * 4_294_967_311, 263_u64.pow(7), u64::MAX]) {
        let number = factor(n).unwrap();
        for (front, back) in [(0, 0), (1, 0), (0, 1), (2, 1)] {
            let mut factors = number.factors();
            factors.by_ref().take(front).for_each(drop);
            factors.by_ref().rev().take(back).for_each(drop);
            let mut folded = Vec::new();
            factors.clone().for_each(|power| folded.push(power));
            assert!(std::iter::from_fn(|| factors.next()).eq(folded), "{n}");
        }
    }
}
