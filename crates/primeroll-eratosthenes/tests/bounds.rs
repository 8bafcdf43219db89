//! Every inequality that is taken from a paper, at every prime from 0 to well past its threshold.

use std::collections::VecDeque;

use primeroll_core::internal::{Span, most_primes, span_count_bounds};
use primeroll_core::{nth_prime_bounds, prime_count_bounds};
use primeroll_eratosthenes::{count, primes, reciprocal_sum_bound};

/// Where `prime_count_bounds` changes its formula.
const THRESHOLDS: [u64; 5] = [311, 599, 88_789, 355_991, 2_953_652_302];

fn check_count(x: u64, pi: u64) {
    assert!(prime_count_bounds(x).contains(&pi), "pi({x}) is {pi}");
}

fn check_span(first: u64, last: u64, count: u64) {
    let span = Span { first, last };
    assert!(span_count_bounds(span).contains(&count) && count <= most_primes(span), "{span:?} has {count}");
}

/// Between thresholds every bound rises with x. So an upper bound is closest at a prime, and a lower one just before.
fn sweep(limit: u64) {
    let mut recent = VecDeque::new();
    // The sum of 1/p so far, and the start from which its bound has the least slack, with the sum up to there.
    let mut sum = 0.0;
    let (mut tightest, mut sum_to_tightest) = (286, f64::NAN);
    for (prime, n) in primes(..=limit).zip(1_u64..) {
        check_count(prime - 1, n - 1);
        check_count(prime, n);
        assert!(n <= most_primes(Span { first: 0, last: prime }), "{prime}");
        assert!(prime <= 17 || (prime - 1) as f64 / ((prime - 1) as f64).ln() <= (n - 1) as f64, "{prime}");

        // These follow from the bounds above, so past the low thresholds a sample of them is enough.
        recent.push_front(prime);
        recent.truncate(4096);
        if prime < 400_000 || n % 1009 == 0 {
            assert!(nth_prime_bounds(n).unwrap().contains(&prime), "{prime}");
            for back in (0..12).map(|power| (1 << power) - 1).take_while(|&back| back < recent.len()) {
                check_span(recent[back], prime, back as u64 + 1);
                check_span(recent[back] + 1, prime.max(recent[back] + 1), back as u64 + u64::from(prime == 2));
            }
        }

        if prime > 286 {
            if sum_to_tightest.is_nan() {
                sum_to_tightest = sum;
            }
            let from_tightest = sum_to_tightest + reciprocal_sum_bound(tightest, prime);
            let from_here = sum + reciprocal_sum_bound(prime - 1, prime);
            assert!(sum + 1.0 / prime as f64 <= from_tightest.min(from_here), "{tightest} to {prime}");
            if from_here < from_tightest {
                tightest = prime - 1;
                sum_to_tightest = sum;
            }
        }
        sum += 1.0 / prime as f64;
    }
    for threshold in THRESHOLDS.into_iter().filter(|&threshold| threshold <= limit) {
        check_around(threshold);
    }
}

fn check_around(x: u64) {
    let mut pi = count(..x - 100);
    for x in x - 100..x + 100 {
        pi += u64::from(primeroll_core::is_prime(x));
        check_count(x, pi);
        check_span(0, x, pi);
    }
}

#[test]
fn every_bound_holds_at_every_small_prime() {
    sweep(5_000_000);
}

#[test]
#[ignore = "slow tier: a billion primes"]
fn every_bound_holds_at_every_prime_to_well_past_the_last_threshold() {
    sweep(25_000_000_000);
}

/// The published threshold of the last upper bound is 15 too low.
#[test]
fn the_bounds_hold_where_the_published_one_fails() {
    let (prime, n) = (2_953_652_287, 142_325_757);
    check_around(prime);
    assert!(nth_prime_bounds(n).unwrap().contains(&prime));
    assert!(primes(..=prime).size_hint().1.is_none_or(|most| most >= n as usize));
    assert_eq!(primes(..=prime).nth(n as usize - 1), Some(prime));
    assert_eq!(primes(..=prime).nth(n as usize), None);
}

/// Each of these is where one inequality comes closest, which is within one prime.
#[test]
fn the_closest_approaches_leave_no_room() {
    assert_eq!(most_primes(Span { first: 0, last: 113 }), count(..=113));
    for (x, pi) in [(1627, 258), (355_991, 30_456), (2_953_652_302, 142_325_757)] {
        assert_eq!(*prime_count_bounds(x).end(), pi, "{x}");
    }
    for (x, pi) in [(1422, 223), (88_792, 8597)] {
        assert_eq!(*prime_count_bounds(x).start(), pi - 1, "{x}");
    }
}
