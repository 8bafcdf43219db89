//! The rolling sieves against Eratosthenes, and Theorems 3.1 and 3.2 by counted work and counted bytes.

use primeroll_eratosthenes::{count, factorizations, primes};
use primeroll_rolling::{RollingFactorizations, RollingSieve, textbook};
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{awkward, cases, seeded};
use proptest::prelude::*;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn every_small_start_agrees_with_eratosthenes() {
    for start in 0..2000 {
        let expected: Vec<u64> = primes(start..).take(400).collect();
        assert!(textbook::RollingSieve::new(start).take(400).eq(expected.clone()), "{start}");
        assert!(RollingSieve::new(start).take(400).eq(expected.clone()), "{start}");
        assert!(RollingSieve::fixed_size(start, start as u32 % 40).take(400).eq(expected), "{start}");
        for depth in [u32::MAX, start as u32 % 7] {
            let integers = RollingFactorizations::fixed_size(start, depth);
            assert!(integers.take(200).eq(factorizations(start..).take(200)), "{start}");
        }
    }
}

#[test]
fn long_runs_cross_many_growths_epochs_and_pages() {
    assert!(textbook::RollingSieve::new(0).take(500_000).eq(primes(..).take(500_000)));
    for start in [0, (1 << 37) - 40_000_000, 10_u64.pow(15)] {
        assert!(RollingSieve::new(start).take(3_000_000).eq(primes(start..).take(3_000_000)), "{start}");
    }
}

#[test]
fn the_sieves_end_at_the_top_of_u64() {
    for start in (u64::MAX - 100..=u64::MAX).chain([u64::MAX - 300_000]) {
        let mut sieve = RollingSieve::fixed_size(start, 100_000);
        assert!(sieve.clone().eq(primes(start..)));
        assert!(
            std::iter::from_fn(|| sieve.next_integer())
                .eq((start..=u64::MAX).map(|n| (n, primeroll_core::is_prime(n))))
        );
        assert_eq!((sieve.next(), sieve.next_integer()), (None, None));
    }
    assert!(RollingFactorizations::fixed_size(u64::MAX - 200, 1000).eq(factorizations(u64::MAX - 200..)));
}

#[test]
#[ignore = "slow tier: files every 32-bit prime"]
fn the_full_sieve_meets_the_last_prime_square() {
    let start = 4_294_967_291_u64.pow(2) - 1_000_000;
    assert!(RollingSieve::new(start).take(100_000).eq(primes(start..).take(100_000)));
    assert!(RollingSieve::new(u64::MAX - 10_000_000).eq(primes(u64::MAX - 10_000_000..)));
}

#[test]
fn known_factors_are_found() {
    for line in cases::FACTORS.lines().skip(1) {
        let n = line.split(':').next().unwrap().parse().unwrap();
        let f = RollingFactorizations::fixed_size(n, 1_000_000).next().unwrap();
        let factors = f.factors().map(|(prime, exponent)| format!(" {prime}").repeat(exponent as usize));
        assert_eq!(format!("{}:{}", f.value(), factors.collect::<String>()), line);
    }
}

#[test]
fn total_work_follows_n_log_log_n() {
    let mut sieve = RollingSieve::new(0);
    for n in [1e5_f64, 1e6, 1e7, 1e8] {
        sieve.find(|&prime| prime as f64 > n);
        let ratio = sieve.work() as f64 / (n * n.ln().ln());
        assert!((0.09..0.15).contains(&ratio), "{ratio} at {n}");
    }
}

#[test]
fn one_call_works_in_proportion_to_its_gap() {
    for start in [0, 10_u64.pow(9), 10_u64.pow(12), 10_u64.pow(15)] {
        let mut sieve = RollingSieve::new(start);
        let (mut previous, mut work) = (start, 0);
        for _ in 0..500_000 {
            let prime = sieve.next().unwrap();
            // The constant covers one chunk from a bucket, and the factors of one integer.
            assert!(sieve.work() - work <= 2 * (prime - previous) + 32, "{} before {prime}", sieve.work() - work);
            previous = prime;
            work = sieve.work();
        }
    }
}

#[test]
fn memory_follows_the_root() {
    for start in [10_u64.pow(10), 10_u64.pow(12), 10_u64.pow(14), 10_u64.pow(16)] {
        let (_sieve, usage) = measure(|| {
            let mut sieve = RollingSieve::new(start);
            sieve.nth(200_000);
            sieve
        });
        let sieving_primes = count(..=start.isqrt()) as isize;
        assert!((8 * sieving_primes..10 * sieving_primes + 2_000_000).contains(&usage.held), "{usage:?} at {start}");
        assert!(usage.peak <= 16 * sieving_primes + 4_000_000, "{usage:?} at {start}");
    }
}

#[test]
fn growing_moves_nothing_large() {
    let mut sieve = RollingSieve::new(0);
    assert!(measure(|| sieve.nth(5_000_000)).1.largest_release <= 4096);
}

#[test]
fn lending_allocates_nothing_for_each_integer() {
    let (mut rolling, mut blocks) = (RollingFactorizations::new(1 << 40), factorizations(1 << 40..));
    let mut run = |integers| (0..integers).all(|_| rolling.next_ref() == blocks.next_ref());
    assert!(run(2_000_000));
    let (agree, usage) = measure(|| run(1_000_000));
    assert!(agree && usage.allocations < 100, "{usage:?}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn mixed_calls_agree_from_random_starts(start in awkward(1 << 46), depth in prop_oneof![Just(u32::MAX), 0..100_000_u32], mix: u64) {
        let (mut sieve, mut expected, mut position) = (RollingSieve::fixed_size(start, depth), primes(start..).peekable(), start);
        for call in 0..40_000 {
            if mix.rotate_left(call) & 1 == 1 {
                prop_assert_eq!(sieve.next_integer(), Some((position, expected.next_if_eq(&position).is_some())));
            } else {
                position = sieve.next().unwrap();
                prop_assert_eq!(Some(position), expected.next());
            }
            position += 1;
        }
    }

    #[test]
    fn the_textbook_and_the_factors_agree_from_random_starts(start in awkward(1 << 36)) {
        prop_assert!(textbook::RollingSieve::new(start).take(20_000).eq(primes(start..).take(20_000)));
        prop_assert!(RollingFactorizations::new(start).take(150_000).eq(factorizations(start..).take(150_000)));
    }
}
