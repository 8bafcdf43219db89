//! The tables of right answers, through every engine.

use std::ops::RangeInclusive;

use primeroll::{Engine, Selection, Sieve};
use primeroll_testkit::cases;

fn check(engine: Engine, is_wanted: impl Fn(&RangeInclusive<u64>) -> bool) {
    let rows: Vec<_> = cases::counts().filter(|(range, _)| is_wanted(range)).collect();
    assert!(!rows.is_empty());
    for (range, expected) in rows {
        assert_eq!(Sieve::new().engine(engine).count(range.clone()).unwrap(), expected, "{engine:?} on {range:?}");
    }
}

/// Whether a row takes an engine more than a few seconds.
fn is_slow(engine: Engine, range: &RangeInclusive<u64>) -> bool {
    let (width, height) = (range.end() - range.start(), *range.end());
    match engine {
        Engine::Rolling => width >= 100_000_000,
        Engine::Atkin | Engine::IncrementalAtkin => width > 1_000_000_000 || height >= 10_u64.pow(15),
        _ => width > 1_000_000_000,
    }
}

const OTHER_ENGINES: [Engine; 4] =
    [Engine::Rolling, Engine::Atkin, Engine::IncrementalAtkin, Engine::IncrementalEratosthenes];

#[test]
fn eratosthenes_counts_every_row() {
    check(Engine::Eratosthenes, |_| true);
}

#[test]
fn the_iterator_lists_every_row() {
    for (range, expected) in cases::counts() {
        assert_eq!(primeroll::primes(range.clone()).fold(0, |count, _| count + 1), expected, "{range:?}");
    }
}

#[test]
fn the_other_engines_count_the_quick_rows() {
    OTHER_ENGINES.into_iter().for_each(|engine| check(engine, |range| !is_slow(engine, range)));
}

/// Near the top of `u64` each of Atkin's segments takes minutes, so its own tests try only one there.
fn is_too_slow(engine: Engine, range: &RangeInclusive<u64>) -> bool {
    matches!(engine, Engine::Atkin | Engine::IncrementalAtkin) && *range.start() > 10_u64.pow(18)
}

#[test]
#[ignore = "slow tier: the widest and highest rows"]
fn the_other_engines_count_the_slow_rows() {
    std::thread::scope(|scope| {
        for engine in OTHER_ENGINES {
            scope.spawn(move || check(engine, |range| is_slow(engine, range) && !is_too_slow(engine, range)));
        }
    });
}

#[test]
fn tuplets_are_counted_and_listed() {
    for (size, range, expected) in cases::tuplets() {
        let selection = Selection::tuplets(size).unwrap();
        assert_eq!(selection.matches(range.clone()).fold(0, |count, _| count + 1), expected, "{size} in {range:?}");
        assert_eq!(Sieve::new().select(selection).count(range.clone()).unwrap(), expected, "{size} in {range:?}");
    }
}

#[test]
fn nth_primes_are_the_known_ones() {
    let known =
        [(0, None), (1, Some(2)), (4, Some(7)), (1_000_000, Some(15_485_863)), (100_000_000, Some(2_038_074_743))];
    for (n, prime) in known.into_iter().chain([(425_656_284_035_217_744, None), (u64::MAX, None)]) {
        assert_eq!(primeroll::nth_prime(n), prime, "{n}");
    }
    let near_top = |n| Sieve::new().nth(n, u64::MAX - 90).unwrap();
    assert_eq!([2, 3, 1 << 40].map(near_top), [Some(u64::MAX - 58), None, None]);
    assert_eq!(Sieve::new().nth(1, u64::MAX).unwrap(), None);
}

#[test]
fn the_nth_prime_is_found_where_a_published_bound_on_pi_fails() {
    assert_eq!(primeroll::nth_prime(142_325_757), Some(2_953_652_287));
}

#[test]
fn counting_decides_where_the_primes_run_out() {
    let after = u64::MAX - 3_000_000;
    let left = primeroll::count(after + 1..);
    let nth = |n| Sieve::new().nth(n, after).unwrap();
    assert_eq!([left, left + 1, 700_000, 1 << 40].map(nth), [Some(u64::MAX - 58), None, None, None]);
}
