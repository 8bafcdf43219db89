//! The ten functions against the textbook, against factoring, and against the table of sums.

use std::ops::{ControlFlow, RangeInclusive};

use primeroll_arithmetic::textbook::{self, Entry};
use primeroll_arithmetic::*;
use primeroll_core::prev_prime;
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;

use crate::common::{Field, assert_same, collect, span, sum, tunings};

fn forced<F: ArithmeticFunction>(method: Method) -> BlockSieve<F> {
    BlockSieve::new(None).with_method(method)
}

fn sieve_agrees<F: ArithmeticFunction>(
    range: &RangeInclusive<u64>,
    tuning: Tuning,
    entries: &[Entry],
    field: Field<F>,
) {
    let found = collect(&mut forced::<F>(Method::Sieve).with_tuning(tuning), span(range));
    assert_same::<F>(*range.start(), &found, &entries.iter().map(field).collect::<Vec<_>>());
    assert_eq!(F::sum(&found), found.iter().map(|&value| F::widen(value)).sum());
}

fn check_sieves(range: RangeInclusive<u64>, tuning: Tuning) {
    let entries = textbook::sieve(range.clone());
    for_each_function!(sieve_agrees(&range, tuning, &entries));
}

fn check_around(n: u64, reach: u64) {
    check_sieves(n.saturating_sub(reach)..=n.saturating_add(reach), Tuning { pattern_min_len: 0, ..Tuning::default() });
}

fn public_calls_agree<F: ArithmeticFunction>(range: &RangeInclusive<u64>, entries: &[Entry], field: Field<F>) {
    let (first, expected) = (*range.start(), entries.iter().map(field).collect::<Vec<_>>());
    let mut filled = vec![F::Value::default(); entries.len()];
    fill(F::default(), first, &mut filled).unwrap();
    assert_same::<F>(first, &filled, &expected);
    assert_same::<F>(first, &values(F::default(), range.clone()).collect::<Vec<_>>(), &expected);
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn sieves_agree_with_the_textbook(range in ranges(1 << 36, 20_000), tuning in tunings()) {
        check_sieves(range, tuning);
    }

    #[test]
    fn spans_may_come_in_any_order(
        tuning in tunings(),
        base in prop_oneof![Just(0), Just((1_u64 << 31) - 10_000)],
        moves in prop::collection::vec((prop::option::weighted(0.3, 0..20_000_u64), 1..3000_u64, any::<bool>()), 1..10),
    ) {
        let (mut sieve, mut next) = (forced::<DivisorSum>(Method::Sieve).with_tuning(tuning), base);
        for (jump, len, is_cut_short) in moves {
            let first = jump.map_or(next, |offset| base + offset);
            let mut found = Vec::new();
            let _ = sieve.run(Span { first, last: first + len - 1 }, |_, block| {
                found.extend_from_slice(block);
                if is_cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            next = first + found.len() as u64;
            prop_assert!(is_cut_short || next == first + len);
            prop_assert!(textbook::sieve(first..=next - 1).iter().map(|entry| entry.divisor_sum).eq(found));
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn high_sieves_agree_with_the_textbook(range in ranges(1 << 46, 4000), tuning in tunings()) {
        check_sieves(range, tuning);
    }

    #[test]
    fn iterators_and_slices_agree_with_the_textbook(range in ranges(1 << 38, 10_000)) {
        let entries = textbook::sieve(range.clone());
        for_each_function!(public_calls_agree(&range, &entries));
    }
}

#[test]
fn single_values_agree_with_the_textbook() {
    for range in [0..=3000, (1 << 40) - 300..=(1 << 40) + 300] {
        for (n, entry) in range.clone().zip(textbook::sieve(range)) {
            assert_eq!((moebius(n), liouville(n)), (entry.moebius, entry.liouville), "{n}");
            assert_eq!((omega(n), big_omega(n)), (entry.omega, entry.big_omega), "{n}");
            assert_eq!((is_square_free(n), totient(n)), (entry.is_square_free, entry.totient), "{n}");
            assert_eq!((divisor_count(n), divisor_sum(n)), (entry.divisor_count, entry.divisor_sum), "{n}");
            assert_eq!(smallest_prime_factor(n), entry.smallest_prime_factor, "{n}");
            assert_eq!(largest_prime_factor(n), entry.largest_prime_factor, "{n}");
        }
    }
}

#[test]
fn long_ranges_with_the_real_tuning() {
    check_sieves(0..=1_200_000, Tuning::default());
    check_sieves(10_u64.pow(13)..=10_u64.pow(13) + 700_000, Tuning::default());
}

#[test]
fn prime_squares_and_high_powers() {
    for prime in [2, 3, 5, 7, 13, 37, 1021, 1031, 46_337, 46_349, 65_521, 65_537, 4_194_319_u64] {
        let powers = (2..).map_while(|exponent| prime.checked_pow(exponent).filter(|&power| power < 1 << 45));
        for power in powers.filter(|&power| power > (1 << 45) / prime || power < prime.pow(3) || power >> 29 == 3) {
            check_around(power, 40);
            check_sieves(power..=power, Tuning::default());
        }
    }
}

#[test]
fn where_lanes_change() {
    for bits in [31, 32, 48] {
        check_around(1 << bits, 1000);
        check_sieves((1 << bits) - 1000..=(1 << bits) - 1, Tuning::default());
    }
    // Odd integers whose divisor sums wrap in `u32`.
    for n in [2_027_025 * 1023, 1_964_187_225, 2_141_214_075] {
        assert!(n < 1 << 31 && divisor_sum(n) > 1 << 32);
        check_around(n, 20);
    }
}

#[test]
fn short_divisor_sums_are_the_same_to_their_limit() {
    for last in [3000, (1 << 31) - 1, 1 << 40, 1 << 49, ShortDivisorSum::MAX] {
        let span = Span { first: last - 3000, last };
        let short = collect(&mut forced::<ShortDivisorSum>(Method::Sieve), span);
        assert!(short.into_iter().map(u128::from).eq(span.range().map(divisor_sum)), "{last}");
    }
}

#[test]
fn past_the_exact_floats() {
    check_around(1 << 53, 1000);
}

/// A sieve here needs every prime to 2^32, so the quick tier takes only one lane of bytes and the widest of pairs.
#[test]
fn at_the_top() {
    fn check<F: ArithmeticFunction>(span: Span) {
        let expected = collect(&mut forced::<F>(Method::Factor), span);
        assert_same::<F>(span.first, &collect(&mut forced::<F>(Method::Sieve), span), &expected);
    }
    check::<DivisorSum>(Span { first: u64::MAX - 3000, last: u64::MAX });
    check::<Liouville>(Span { first: (1 << 63) - 1000, last: (1 << 63) + 1000 });
}

#[test]
#[ignore = "slow"]
fn every_sieve_at_the_top() {
    let square = prev_prime(1 << 32).unwrap().pow(2);
    for n in [(1 << 61) - 2001, 1 << 63, 3_u64.pow(40), 18_401_055_938_125_660_800, square, u64::MAX] {
        check_around(n, 2000);
    }
}

#[test]
fn sums_agree_with_the_table() {
    fn check<F: ArithmeticFunction>(_: Field<F>) {
        for (range, expected) in primeroll_testkit::functions::sums(F::NAME) {
            let Ok(last) = u64::try_from(*range.end()) else { continue };
            let span = Span { first: *range.start() as u64, last };
            assert_eq!(sum(&mut forced::<F>(Method::Auto), span), expected, "{} {range:?}", F::NAME);
            if last < 1 << 50 {
                assert_eq!(sum(&mut forced::<F>(Method::Sieve), span), expected, "{} {range:?}", F::NAME);
            }
        }
    }
    for_each_function!(check());
}

#[test]
fn iterators_skip_clone_and_end() {
    let all: Vec<u64> = values(Totient, ..50_000).collect();
    for step in [1, 2, 7, 1000, 1025, 4000, 60_000] {
        assert!(values(Totient, ..50_000).step_by(step).eq(all.iter().copied().step_by(step)), "{step}");
    }
    let mut rest = values(Totient, ..50_000);
    assert_eq!((rest.nth(30_000), rest.size_hint()), (Some(all[30_000]), (19_999, Some(19_999))));
    assert_eq!(rest.clone().sum::<u64>(), all[30_001..].iter().sum());
    assert_eq!((rest.nth(19_999), rest.next(), rest.size_hint()), (None, None, (0, Some(0))));

    assert_eq!(values(Omega, ..).size_hint(), (usize::MAX, None));
    assert_eq!(values(Omega, ..).nth(usize::MAX), Some(omega(usize::MAX as u64)));
    assert!(values(Omega, u64::MAX - 1..).eq([omega(u64::MAX - 1), 7]));
    assert_eq!(values(Omega, 5..5).next(), None);
}

#[test]
fn a_slice_past_the_top_is_refused_untouched() {
    let mut out = [9; 3];
    assert!(fill(Omega, u64::MAX - 1, &mut out).is_err());
    assert_eq!(out, [9; 3]);
    assert_eq!((fill(Omega, u64::MAX, &mut out[..1]), out[0]), (Ok(()), 7));
    assert_eq!(fill(Omega, u64::MAX, &mut []), Ok(()));
}

#[test]
fn a_long_set_up_can_be_cancelled() {
    let top = Span { first: u64::MAX - (1 << 30), last: u64::MAX };
    assert_eq!(
        forced::<Moebius>(Method::Auto).run(top, |_, block| ControlFlow::Break(block.len())),
        ControlFlow::Break(0)
    );
}

#[test]
fn estimates_exist_for_any_span() {
    for first in [0, 1, 1 << 20, 1 << 40, u64::MAX - 1, u64::MAX] {
        let sieve = BlockSieve::<DivisorSum>::new(Some(MIN_MEMORY));
        assert!(sieve.piece_len(first) > 1000);
        assert!(sieve.nanoseconds(Span { first, last: u64::MAX }).is_normal());
        assert!(BlockSieve::<DivisorSum>::memory(first, first) < 250 << 20);
    }
}
