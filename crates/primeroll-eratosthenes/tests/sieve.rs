//! The tuned sieve against the textbook sieve and the primality test, with sizes shrunk to reach every edge.

use std::ops::RangeInclusive;

use primeroll_core::internal::Simd;
use primeroll_core::is_prime;
use primeroll_eratosthenes::*;
use primeroll_testkit::{awkward, forms, ranges, seeded};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;

/// Tiny caches, so that every tier has primes and many windows, at every SIMD level.
fn tunings() -> impl Strategy<Value = Tuning> {
    let sizes = (select(vec![64, 512, 2048]), 1..4_usize, 1..4_usize, select(vec![8, 100, 2000, 1 << 20]));
    let depths = (select(vec![100, 5000, 1 << 22]), select(vec![400, 100_000, 3_000_000]), any::<bool>());
    let simd = select(Simd::supported().collect::<Vec<_>>());
    ((simd, any::<bool>()), sizes, depths, select(vec![3000, 20_000, 1 << 22])).prop_map(
        |(
            (simd, turns_in_bytes),
            (block_bytes, blocks, windows, row_bytes),
            (table_max, depth_max, may_stop_short),
            window_prime_max,
        )| Tuning {
            simd,
            turns_in_bytes,
            window_prime_max,
            block_bytes,
            window_bytes: blocks * block_bytes,
            outer_window_bytes: windows * blocks * block_bytes,
            row_bytes,
            table_max,
            depth_max,
            may_stop_short,
            ..Tuning::default()
        },
    )
}

fn tested(range: RangeInclusive<u64>) -> Vec<u64> {
    range.filter(|&n| is_prime(n)).collect()
}

/// Most of these large primes miss a window, and must not pay for it.
#[test]
fn a_long_segment_of_short_windows_stays_within_its_bound() {
    for simd in Simd::supported() {
        let windows = Tuning { block_bytes: 64, window_bytes: 64, outer_window_bytes: 192, ..Tuning::default() };
        let tuning = Tuning { simd, window_prime_max: 3000, may_stop_short: false, ..windows };
        let (mut sieve, mut segment) =
            (EratosthenesSieve::tuned(tuning), Segment::new(10_000_000..=30_000_000).unwrap());
        let bound = sieve.begin(&mut segment);
        let advance = sieve.advance(&mut segment, u64::MAX);
        assert!(advance.finished && advance.work <= bound, "{} > {bound} with {simd:?}", advance.work);
    }
}

/// Checks the order from both ends and the count, which all take their own path.
fn check_selection(selection: &Selection, tuning: Tuning, range: RangeInclusive<u64>, expected: &[u64]) {
    let matches = Matches::new(selection, tuning, range);
    assert_eq!(matches.clone().collect::<Vec<_>>(), expected);
    assert!(matches.clone().rev().eq(expected.iter().rev().copied()));
    assert_eq!(matches.count(), expected.len());
}

fn pattern_starts(shapes: &[&[u64]], range: RangeInclusive<u64>) -> Vec<u64> {
    let is_member = |n: Option<u64>| n.is_some_and(|n| range.contains(&n) && is_prime(n));
    range
        .clone()
        .filter(|start| shapes.iter().any(|shape| shape.iter().all(|&offset| is_member(start.checked_add(offset)))))
        .collect()
}

/// Near six million, primes get sparse enough for the iterator to decode more bytes at once.
#[test]
fn the_iterator_changes_its_batch_length_in_both_directions() {
    let range = 3_000_000..=12_000_000;
    let expected: Vec<u64> = textbook::segmented(*range.start(), *range.end()).collect();
    check_selection(&Selection::default(), Tuning::default(), range, &expected);
}

#[test]
fn the_textbook_sieves_agree_with_the_primality_test() {
    assert!(textbook::sieve(3_000_000).iter_ones().map(|n| n as u64).eq(tested(0..=3_000_000)));
    for (start, stop) in (0..60).flat_map(|start| (0..130).map(move |stop| (start, stop))) {
        assert_eq!(textbook::segmented(start, stop).collect::<Vec<_>>(), tested(start..=stop));
    }
}

#[test]
fn every_small_range_is_right() {
    for (start, stop) in (0..64).flat_map(|start| (0..130).map(move |stop| (start, stop))) {
        check_selection(&Selection::default(), Tuning::default(), start..=stop, &tested(start..=stop));
    }
}

#[test]
fn iterators_end_for_good_at_both_ends_of_u64() {
    let mut top = primes(u64::MAX - 80..);
    assert_eq!([top.next(), top.next(), top.next(), top.next_back()], [Some(u64::MAX - 58), None, None, None]);
    let mut bottom = primes(..3);
    assert_eq!([bottom.next_back(), bottom.next_back(), bottom.next()], [Some(2), None, None]);
    assert_eq!(primes(..).last(), Some(u64::MAX - 58));
    assert_eq!(primes(..=usize::MAX as u64).nth(usize::MAX), None);
}

#[test]
fn nth_counts_its_way_to_distant_primes() {
    assert_eq!(primes(..).nth(9_999_999), Some(179_424_673));
    assert_eq!(primes(..179_424_673).nth(9_999_999), None);
    let start = 1_000_000_000_000;
    assert_eq!(primes(start..).nth(200_000), primes(start..).zip(0..=200_000).last().map(|(prime, _)| prime));
}

#[test]
fn bad_selections_name_their_fault() {
    assert_eq!([1, 7].map(Selection::tuplets), [1, 7].map(|size| Err(SelectionError::TupletSize(size))));
    assert_eq!(Selection::pattern(&[]), Err(SelectionError::PatternStart));
    assert_eq!(Selection::pattern(&[2, 4]), Err(SelectionError::PatternStart));
    assert_eq!(Selection::pattern(&[0, 6, 6]), Err(SelectionError::PatternOrder(6, 6)));
    assert_eq!(Selection::progression(0, 1), Err(SelectionError::ZeroModulus));
}

#[test]
fn a_selection_with_no_class_is_instant_on_all_of_u64() {
    check_selection(&Selection::pattern(&[0, 2, 4]).unwrap(), Tuning::default(), 0..=u64::MAX, &[3]);
    check_selection(&Selection::pattern(&[0, u64::MAX - 60]).unwrap(), Tuning::default(), 0..=u64::MAX, &[2]);
    check_selection(&Selection::progression(1_000_003, 0).unwrap(), Tuning::default(), 0..=u64::MAX, &[1_000_003]);
    let blocked_by_17: Vec<u64> = (0..17).map(|index| 30_030 * index).collect();
    check_selection(&Selection::pattern(&blocked_by_17).unwrap(), Tuning::default(), 0..=u64::MAX, &[]);
    check_selection(&Selection::progression(12, 8).unwrap(), Tuning::default(), 0..=u64::MAX, &[]);
}

#[test]
fn a_huge_modulus_costs_work_for_its_terms_and_not_for_their_height() {
    for modulus in [1 << 44, 1 << 62] {
        let mut sieve = EratosthenesSieve::selecting(&Selection::progression(modulus, 3).unwrap(), Tuning::default());
        let mut segment = Segment::default();
        segment.reset(primeroll_core::internal::Span {
            first: 0,
            last: sieve.segment_len(0).min(modulus.saturating_mul(1000)),
        });
        assert!(sieve.begin(&mut segment) < 10_000_000);
    }
}

#[test]
fn a_sieve_that_asks_for_too_long_a_segment_gets_the_longest() {
    struct Greedy;
    impl SegmentSieve for Greedy {
        fn segment_len(&self, _first: u64) -> u64 {
            u64::MAX
        }

        fn begin(&mut self, segment: &mut Segment) -> u64 {
            assert!(segment.last() - segment.first() < Segment::MAX_LEN);
            0
        }

        fn advance(&mut self, _segment: &mut Segment, _budget: u64) -> Advance {
            Advance::finished(0)
        }
    }
    assert_eq!((Primes::new(Greedy, ..).next(), Greedy.count(..3 * Segment::MAX_LEN)), (Some(2), 3));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn primes_agree_with_the_textbook(tuning in tunings(), range in ranges(1 << 40, 1_500_000)) {
        let tuning = Tuning { row_bytes: tuning.row_bytes.max(100), ..tuning };
        let expected: Vec<u64> = textbook::segmented(*range.start(), *range.end()).collect();
        check_selection(&Selection::default(), tuning, range, &expected);
    }

    #[test]
    fn primes_agree_with_the_primality_test(tuning in tunings(), range in ranges(u64::MAX, 30_000)) {
        check_selection(&Selection::default(), tuning, range.clone(), &tested(range));
    }

    #[test]
    fn any_budgets_give_the_same_primes_within_the_bound(
        tuning in tunings(),
        spans in vec(ranges(u64::MAX, 400_000), 1..4),
        budgets in vec(prop_oneof![Just(1), 1..20_000_u64], 1..5),
        abandon_after in 0..40_usize,
    ) {
        let mut sieve = EratosthenesSieve::tuned(Tuning { row_bytes: 1 << 20, ..tuning });
        for range in spans {
            let mut segment = Segment::new(range.start() / 2..=range.end() / 2).unwrap();
            sieve.begin(&mut segment);
            (0..abandon_after).for_each(|_| _ = sieve.advance(&mut segment, 1));

            segment = Segment::new(range.clone()).unwrap();
            let (bound, mut work) = (sieve.begin(&mut segment), 0);
            for &budget in budgets.iter().cycle() {
                let advance = sieve.advance(&mut segment, budget);
                prop_assert!(advance.work < budget + 8192);
                work += advance.work;
                if advance.finished {
                    break;
                }
            }
            prop_assert!(work <= bound, "{work} > {bound}");
            prop_assert!(range.clone().filter(|&n| segment.contains(n)).eq(primes(range)));
        }
    }

    #[test]
    fn any_mix_of_calls_acts_like_a_list(tuning in tunings(), range in ranges(1 << 34, 200_000), calls in vec((0..5, 0..3000_usize), 0..30)) {
        let mut list = std::collections::VecDeque::from(tested(range.clone()));
        let mut primes = Primes::new(EratosthenesSieve::tuned(tuning), range.clone());
        for (call, amount) in calls {
            let (least, most) = primes.size_hint();
            prop_assert!((least..=most.unwrap()).contains(&list.len()));
            let passed = amount.min(list.len());
            match call {
                0 => prop_assert_eq!(primes.next(), list.pop_front()),
                1 => (0..amount).for_each(|_| assert_eq!(primes.next_back(), list.pop_back())),
                2 => {
                    list.drain(..passed);
                    prop_assert_eq!(primes.nth(amount), list.pop_front());
                }
                3 => {
                    let mut buffer = vec![0; amount];
                    let len = primes.fill(&mut buffer);
                    prop_assert!(list.drain(..passed).eq(buffer[..len].iter().copied()));
                }
                _ => {
                    let value = range.start() + 50 * amount as u64;
                    primes.skip_to(value);
                    list.retain(|&prime| prime >= value);
                }
            }
        }
        prop_assert_eq!(primes.clone().count(), list.len());
        prop_assert_eq!(primes.sum::<u64>(), list.into_iter().sum::<u64>());
    }

    #[test]
    fn tuplets_agree_with_a_filter(tuning in tunings(), size in 2..=6_u32, range in prop_oneof![ranges(400, 400), ranges(u64::MAX, 60_000)]) {
        let shapes: &[&[u64]] = match size {
            2 => &[&[0, 2]],
            3 => &[&[0, 2, 6], &[0, 4, 6]],
            4 => &[&[0, 2, 6, 8]],
            5 => &[&[0, 2, 6, 8, 12], &[0, 4, 6, 10, 12]],
            _ => &[&[0, 4, 6, 10, 12, 16]],
        };
        let (selection, expected) = (Selection::tuplets(size).unwrap(), pattern_starts(shapes, range.clone()));
        check_selection(&selection, tuning, range, &expected);
        prop_assert!(expected.iter().all(|&start| selection.members(start).filter(|&n| is_prime(n)).count() == size as usize));
    }

    #[test]
    fn patterns_agree_with_a_filter(
        tuning in tunings(),
        offsets in btree_set(prop_oneof![1 => 1..12_u64, 6 => (1..9_u64).prop_map(|n| 2 * n), 2 => (1..999_u64).prop_map(|n| 30 * n)], 0..4),
        range in prop_oneof![ranges(400, 60_000), ranges(u64::MAX, 60_000)],
    ) {
        let offsets: Vec<u64> = [0].into_iter().chain(offsets).collect();
        check_selection(&Selection::pattern(&offsets).unwrap(), tuning, range.clone(), &pattern_starts(&[&offsets], range));
    }

    #[test]
    fn progressions_agree_with_a_filter(
        tuning in tunings(),
        modulus in prop_oneof![1..100_u64, 1..100_000_u64, awkward(u64::MAX).prop_map(|n| n.max(1))],
        residue in awkward(u64::MAX),
        start in awkward(u64::MAX),
        terms in 0..30_000_u64,
    ) {
        let stop = start.saturating_add(terms.saturating_mul(modulus));
        let turns = start / modulus..=stop / modulus;
        let expected: Vec<u64> = turns
            .filter_map(|turn| (turn * modulus).checked_add(residue % modulus))
            .filter(|&n| (start..=stop).contains(&n) && is_prime(n))
            .collect();
        check_selection(&Selection::progression(modulus, residue).unwrap(), tuning, start..=stop, &expected);
    }

    #[test]
    fn factorizations_multiply_back_from_ascending_primes(range in prop_oneof![3 => ranges(1 << 44, 150_000), 1 => ranges(u64::MAX, 300)]) {
        let mut integers = factorizations(range.clone());
        prop_assert_eq!(integers.size_hint().1, Some(range.clone().filter(|&n| n > 0).count()));
        for n in range.filter(|&n| n > 0) {
            let f = integers.next_ref().unwrap();
            prop_assert_eq!((f.value(), f.factors().map(|(prime, exponent)| prime.pow(exponent)).product()), (n, n));
            prop_assert!(f.factors().is_sorted_by(|a, b| a.0 < b.0) && f.factors().all(|(prime, _)| is_prime(prime)));
        }
        prop_assert_eq!(integers.next(), None);
    }
}

/// Each number fills a factorization in another way: with the most primes, the most large ones, or the most repeats.
#[test]
fn the_fullest_factorizations_come_out_of_a_sieve_and_alone() {
    let distinct = |first: u64, count: usize| primes(first..).take(count).map(|prime| (prime, 1)).collect::<Vec<_>>();
    let mut cases = vec![distinct(2, 15), distinct(3, 15), distinct(251, 7), distinct(263, 7), distinct(2039, 5)];
    cases.extend(
        [2_u64, 3, 7, 11, 17, 19, 257, 263, 2039, 2053, 65_521].map(|prime| vec![(prime, u64::MAX.ilog(prime))]),
    );
    cases.push(vec![(2, 3), (17, 2), (19, 1), (23, 2), (263, 1), (269, 2), (2053, 1)]);
    for powers in cases {
        let n: u64 = powers.iter().map(|&(prime, exponent)| prime.pow(exponent)).product();
        let sieved = factorizations(n - 3000..).within_memory(1 << 20).nth(3000).unwrap();
        for f in [sieved, primeroll_core::factor(n).unwrap()] {
            assert!(f.factors().eq(powers.clone()) && f.factors().rev().eq(powers.iter().rev().copied()), "{f:?}");
            assert_eq!(f.largest_prime_factor(), powers.last().map(|&(prime, _)| prime));
            assert_eq!(f.is_square_free(), powers.iter().all(|&(_, exponent)| exponent == 1));
            assert_eq!(f.totient(), powers.iter().fold(n, |totient, (prime, _)| totient - totient / prime));
            assert_eq!(f.into_iter().len(), powers.len());
        }
    }
}

#[test]
fn sieved_factorizations_have_the_functions_of_those_found_alone() {
    for range in [1..=100_000, (1 << 40) - 20_000..=(1 << 40) + 20_000, u64::MAX - 500..=u64::MAX] {
        for (sieved, n) in factorizations(range.clone()).zip(range) {
            let functions = |f: &primeroll_core::Factorization| (f.largest_prime_factor(), f.moebius(), f.totient());
            let alone = primeroll_core::factor(n).unwrap();
            assert_eq!((&sieved, functions(&sieved)), (&alone, functions(&alone)));
        }
    }
}

fn check_forms(forms: &[(i128, i128)], tuning: Tuning, range: RangeInclusive<u128>) {
    let expected = forms::matches(forms, range.clone(), |member| member.try_into().is_ok_and(is_prime));
    let expected: Vec<u64> = expected.into_iter().filter_map(|start| start.try_into().ok()).collect();
    let [first, last] = [*range.start(), *range.end()].map(|end| end.try_into().unwrap_or(u64::MAX));
    check_selection(&Selection::forms(forms).unwrap(), tuning, first..=last, &expected);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn forms_agree_with_brute_force((forms, range) in forms::forms_and_ranges(&[1 << 32, 1 << 44, 1 << 64], 40_000), tuning in tunings()) {
        // Each of many tiny rows finds an inverse for every prime.
        check_forms(&forms, Tuning { depth_max: tuning.depth_max.min(8000), ..tuning }, range);
    }
}

#[test]
fn long_rows_of_forms_agree_with_brute_force() {
    let small =
        Tuning { block_bytes: 512, window_bytes: 2048, table_max: 2000, may_stop_short: false, ..Tuning::default() };
    let cases: [&[(i128, i128)]; 4] =
        [&[(1, 0), (-1, 3_000_000)], &[(-6, 17_000_003)], &[(4, -1_000_001), (626, 1)], &[(6, 1), (12, 1), (18, 1)]];
    for forms in cases {
        for tuning in [small, Tuning::default()] {
            check_forms(forms, tuning, 0..=3_000_000);
        }
    }
}

#[test]
fn a_wheel_past_30030_keeps_every_match() {
    let chain: Vec<_> = (0..7).map(|place| (1 << place, (1 << place) - 1)).collect();
    let selection = Selection::forms(&chain).unwrap();
    let lattices = std::iter::successors(Some(Lattice::<u64>::coarsest(&selection)), |last| last.refined(&selection));
    let finest = lattices.last().unwrap();
    let matches: Vec<u64> = selection.matches(..1_000_000_000).collect();
    assert!(finest.modulus > 30_030 && matches[0] == 1_122_659);
    assert!(matches.iter().all(|start| finest.classes.iter().any(|class| class.residue == start % finest.modulus)));
    assert_eq!(selection.matches(..1_000_000_000).count(), matches.len());
}

/// These keep too few primes, so they find the others for each row, or too many for the short table.
#[test]
fn counts_agree_whichever_way_the_largest_primes_come() {
    for (first, len) in [(10_u64.pow(12), 30_000_000), (10_u64.pow(14) - 7, 60_000_000), (1 << 50, 100_000_000)] {
        for selection in [Selection::default(), Selection::progression(4, 3).unwrap()] {
            let expected = selection.matches(first..=first + len).fold(0, |count, _| count + 1);
            for simd in Simd::supported() {
                let fed = Tuning { simd, depth_max: 20_000, ..Tuning::within(Some(4 << 20)) };
                let tabled = Tuning {
                    simd,
                    table_max: 50_000,
                    row_bytes: 100_000,
                    carry_min: u64::MAX - 1,
                    ..Tuning::default()
                };
                for tuning in [fed, tabled] {
                    assert_eq!(Matches::new(&selection, tuning, first..=first + len).count(), expected, "{tuning:?}");
                }
            }
        }
    }
}
