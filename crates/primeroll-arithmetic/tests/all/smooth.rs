//! Smooth numbers by every method, against the textbook and each other.

use std::ops::{ControlFlow, RangeInclusive};

use primeroll_arithmetic::*;
use primeroll_testkit::{awkward, ranges, seeded};
use proptest::prelude::*;

use crate::common::{GO_ON, count, list_smooth, span, tunings};

fn forced(bound: u64, method: Method) -> SmoothSieve {
    SmoothSieve::new(bound, None).with_method(method)
}

/// The products of `primes` in `range`, found one prime after another.
fn products(primes: &[u128], range: RangeInclusive<u128>) -> Vec<u128> {
    let mut all = vec![1_u128];
    for &prime in primes {
        let powers =
            |n| std::iter::successors(Some(n), |n: &u128| n.checked_mul(prime)).take_while(|n| n <= range.end());
        all = all.into_iter().flat_map(powers).collect();
    }
    all.retain(|n| range.contains(n));
    all.sort_unstable();
    all
}

fn bounds() -> impl Strategy<Value = u64> {
    prop_oneof![0..20_u64, 100..150_u64, 0..3000_u64, awkward(1 << 20), awkward(u64::MAX)]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_method_agrees_with_the_textbook(
        bound in bounds(),
        range in prop_oneof![ranges(1 << 22, 20_000), ranges(1 << 32, 5000)],
        tuning in tunings(),
    ) {
        let expected = textbook::smooth_numbers(bound, range.clone());
        for method in [Method::Auto, Method::Sieve, Method::Factor, Method::Enumerate, Method::Recur] {
            let mut sieve = forced(bound, method).with_tuning(tuning);
            prop_assert_eq!(&list_smooth(&mut sieve, span(&range)), &expected, "{:?}", method);
            prop_assert_eq!(count(&mut sieve, span(&range)), expected.len() as u64, "{:?}", method);
        }
        prop_assert_eq!(count_smooth(bound, range.clone()), expected.len() as u64);
        prop_assert!(smooth_numbers(bound, range).eq(expected));
    }

    #[test]
    fn sieves_tell_smooth_numbers_from_near_misses(
        bound in prop_oneof![2..200_u64, Just(128), Just(130)],
        factors in prop::collection::vec(prop_oneof![Just(13_u64), 2..140_u64], 1..40),
        tuning in tunings(),
    ) {
        let n = factors.iter().fold(1_u64, |n, &factor| n.checked_mul(factor).unwrap_or(n));
        let window = Span { first: n.saturating_sub(20), last: n.saturating_add(20) };
        let expected = list_smooth(&mut forced(bound, Method::Factor), window);
        prop_assert_eq!(list_smooth(&mut forced(bound, Method::Sieve).with_tuning(tuning), window), expected);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn wide_ranges_are_enumerated_in_any_memory(
        ends in [(any::<u128>(), 0..128_u32), (any::<u128>(), 0..128_u32)],
        limit in prop::option::of(20_000..1_000_000_u64),
    ) {
        let [a, b] = ends.map(|(bits, shift)| bits >> shift);
        let range = a.min(b)..=a.max(b);
        let expected = products(&[2, 3, 5], range.clone());
        let (mut sparse, mut found) = (SparseSmooth::<u128>::new(6, limit).unwrap(), Vec::new());
        prop_assert_eq!(sparse.count(range.clone(), || GO_ON), ControlFlow::Continue(expected.len() as u128));
        let ControlFlow::Continue(()) = sparse.run(range, |batch| {
            found.extend_from_slice(batch);
            GO_ON
        });
        prop_assert!(found == expected);
    }
}

#[test]
fn sparse_numbers_reach_the_top() {
    let expected = products(&[2, 3, 5, 7], 0..=u64::MAX.into());
    assert!(smooth_numbers(10, ..).map(u128::from).eq(expected.iter().copied()));
    assert_eq!(count_smooth(10, ..), expected.len() as u64);
    assert!(smooth_numbers(10, u64::MAX / 2..).map(u128::from).eq(expected.into_iter().filter(|&n| n >> 63 == 1)));

    let count = SparseSmooth::<u128>::new(3, None).unwrap().count(0..=u128::MAX, || GO_ON);
    assert_eq!(count, ControlFlow::Continue(products(&[2, 3], 0..=u128::MAX).len() as u128));
}

#[test]
fn the_least_and_greatest_bounds() {
    for bound in [0, 1] {
        assert!(smooth_numbers(bound, ..).eq([1]));
        assert_eq!((count_smooth(bound, ..), count_smooth(bound, 2..), count_smooth(bound, ..1)), (1, 0, 0));
    }
    assert_eq!(count_smooth(u64::MAX, ..), u64::MAX);
    // The largest prime is 58 below the top.
    assert_eq!(count_smooth(u64::MAX - 59, ..), u64::MAX - 1);
    assert!(smooth_numbers(u64::MAX, u64::MAX - 2..).eq(u64::MAX - 2..=u64::MAX));
}

#[test]
fn long_counts_agree() {
    for (bound, first) in [(100, 0), (1000, 0), (1000, 1 << 32), (5000, 0), (1 << 20, 0), (3 << 20, 1 << 22)] {
        let span = Span { first, last: first + 10_000_000 };
        let sieved = count(&mut forced(bound, Method::Sieve), span);
        assert_eq!(count(&mut forced(bound, Method::Enumerate), span), sieved, "{bound}");
        assert_eq!(count(&mut forced(bound, Method::Recur), span), sieved, "{bound}");
        assert_eq!(count_smooth(bound, span.range()), sieved, "{bound}");
    }
}

#[test]
fn the_recurrence_is_right_at_every_small_height() {
    for bound in [1, 2, 3, 5, 10, 13, 17, 18, 100] {
        let (mut sieve, smooth) = (forced(bound, Method::Recur), textbook::smooth_numbers(bound, 0..=400));
        for last in 0..=400 {
            let expected = smooth.partition_point(|&n| n <= last) as u64;
            assert_eq!(count(&mut sieve, Span { first: 0, last }), expected, "{bound} {last}");
        }
    }
}

#[test]
fn the_recurrence_agrees_with_enumeration_at_height() {
    let span = Span { first: 0, last: 10_u64.pow(12) };
    assert_eq!(count(&mut forced(100, Method::Recur), span), count(&mut forced(100, Method::Enumerate), span));
}

#[test]
fn a_long_search_can_be_cancelled() {
    let (mut sieve, all) = (forced(1000, Method::Enumerate), Span { first: 1 << 60, last: 1 << 61 });
    assert_eq!(sieve.count(all, ControlFlow::Break), ControlFlow::Break(0));
    let long = Span { first: 0, last: 1 << 42 };
    assert_eq!(forced(1 << 30, Method::Recur).count(long, ControlFlow::Break), ControlFlow::Break(0));
    assert_eq!(sieve.run(all, |batch| ControlFlow::Break(batch.len())), ControlFlow::Break(0));
}

#[test]
fn estimates_exist_for_any_span() {
    for bound in [0, 2, 7, 53, 1000, 1 << 20, 1 << 40, u64::MAX] {
        for first in [0, 1, 1 << 20, 1 << 40, u64::MAX - 1, u64::MAX] {
            let (sieve, span) = (SmoothSieve::new(bound, None), Span { first, last: u64::MAX });
            assert!(sieve.piece_len(first) > 1000, "{bound} {first}");
            assert!(
                sieve.nanoseconds(span).is_finite() && sieve.count_nanoseconds(span).is_finite(),
                "{bound} {first}"
            );
            assert!(SmoothSieve::memory(bound, first, first) < 250 << 20, "{bound} {first}");
        }
    }
}
