//! Counts and sums against the sieve, the textbook and published values.

use primeroll_combinatorial::{prime_pi, prime_sum, textbook};
use primeroll_core::is_prime;
use primeroll_eratosthenes::{count, primes};
use primeroll_testkit::cases;

/// Published values up to here are in the quick tier.
const QUICK_MAX: u128 = 10_u128.pow(13);

#[test]
fn every_small_x() {
    let (mut count, mut sum) = (0, 0);
    for x in 0..=100_000 {
        if is_prime(x) {
            count += 1;
            sum += u128::from(x);
        }
        assert_eq!((prime_pi(x), prime_sum(x)), (count, sum), "up to {x}");
        if x < 5000 {
            assert_eq!((textbook::prime_pi(x), textbook::prime_sum(x)), (count, sum), "the textbook up to {x}");
        }
    }
}

#[test]
fn powers_and_their_neighbours() {
    let cubes = (47..200).chain([211, 509, 997, 1000]).map(|n: u64| n.pow(3));
    let fourth_powers = (18..100).chain([127, 173]).map(|n: u64| n.pow(4));
    let squares = [317, 1009, 10_007, 30_011].map(|n: u64| n * n);
    for power in cubes.chain(fourth_powers).chain(squares) {
        let (mut count, mut sum) = (textbook::prime_pi(power - 2), textbook::prime_sum(power - 2));
        for x in power - 1..=power + 1 {
            if is_prime(x) {
                count += 1;
                sum += u128::from(x);
            }
            assert_eq!((prime_pi(x), prime_sum(x)), (count, sum), "up to {x}");
        }
    }
}

fn check_published(is_wanted: impl Fn(u128) -> bool) {
    for (x, answer) in cases::from_zero("count").filter(|&(x, _)| is_wanted(x)) {
        assert_eq!(u128::from(prime_pi(x as u64)), answer, "the count up to {x}");
    }
    for (x, answer) in cases::from_zero("sum").filter(|&(x, _)| is_wanted(x)) {
        assert_eq!(prime_sum(x as u64), answer, "the sum up to {x}");
    }
}

#[test]
fn published_values() {
    check_published(|x| x <= QUICK_MAX);
}

#[test]
#[ignore = "slow tier"]
fn high_published_values() {
    check_published(|x| QUICK_MAX < x && x <= 10_u128.pow(18));
}

/// The two ends have other parameters, so an error in either shows.
fn check_difference(low: u64, high: u64) {
    assert_eq!(prime_pi(high) - prime_pi(low), count(low + 1..=high), "from {low}");
    assert_eq!(prime_sum(high) - prime_sum(low), primes(low + 1..=high).map(u128::from).sum(), "from {low}");
}

#[test]
fn differences_match_the_sieve() {
    for height in [1 << 32, 3_001_u64.pow(3), 1_009_u64.pow(4), 20_011_u64.pow(3)] {
        check_difference(height - 10_000_000, height + 10_000_000);
    }
}

#[test]
#[ignore = "slow tier"]
fn high_differences_match_the_sieve() {
    for height in [1 << 53, 20_011_u64.pow(4), 1_000_003_u64.pow(3)] {
        check_difference(height - 1_000_000_000, height + 1_000_000_000);
    }
}
