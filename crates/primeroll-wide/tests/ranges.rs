//! Ranges against tables, against the `u64` sieve, and against testing one number at a time.

use std::ops::{Bound, ControlFlow, RangeInclusive};

use primeroll_testkit::forms;
use primeroll_wide::{Certainty, Gap, PieceSieve, Primes, RecordGaps, Search, Selection, Sum, WideSpan};
use proptest::prelude::*;
use proptest::sample::select;

const WORD: u128 = 1 << 64;
const TWELVE_BASES_LIMIT: u128 = 318_665_857_834_031_151_167_461;
const THIRTEEN_BASES_LIMIT: u128 = 3_317_044_064_679_887_385_961_981;

fn probable() -> Search {
    Search::new().certainty(Certainty::Probable)
}

/// The matches of `range`, with no sieve.
fn one_by_one(selection: &Selection, range: RangeInclusive<u128>) -> Vec<u128> {
    let (modulus, residue, search) = (selection.modulus(), selection.residue(), probable());
    let behind = range.start() % modulus;
    let ahead = if residue < behind { modulus - behind + residue } else { residue - behind };
    let terms = std::iter::successors(range.start().checked_add(ahead), |term| term.checked_add(modulus));
    let is_member = |start: u128, offset: u64| {
        start.checked_add(offset.into()).is_some_and(|member| range.contains(&member) && search.is_prime(member))
    };
    let is_match = |&start: &u128| {
        selection.shapes().iter().any(|shape| shape.iter().all(|form| is_member(start, form.intercept as u64)))
    };
    terms.take_while(|term| range.contains(term)).filter(is_match).collect()
}

fn record_gaps(matches: &[u128]) -> Vec<(u128, u128)> {
    let mut records: Vec<(u128, u128)> = Vec::new();
    for pair in matches.windows(2) {
        if records.last().is_none_or(|&(longest, _)| pair[1] - pair[0] > longest) {
            records.push((pair[1] - pair[0], pair[0]));
        }
    }
    records
}

fn pairs(gaps: Vec<Gap>) -> Vec<(u128, u128)> {
    gaps.iter().map(|gap| (gap.length, gap.after)).collect()
}

/// Asks for the matches of `range` in every way.
fn check(search: &Search, range: RangeInclusive<u128>, expected: &[u128]) {
    assert_eq!(search.matches(range.clone()).collect::<Vec<_>>(), expected);
    assert!(search.matches(range.clone()).rev().eq(expected.iter().rev().copied()));
    assert_eq!(search.count(range.clone()), expected.len() as u128);
    let mut sum = Sum::default();
    sum.extend(expected);
    assert_eq!(search.sum(range.clone()), sum);
    assert_eq!(pairs(search.gaps(range)), record_gaps(expected));
}

fn selections() -> impl Strategy<Value = Selection> {
    let patterns: [&[u64]; 4] = [&[0, 6], &[0, 2, 4], &[0, 1], &[0, 30, 2310]];
    let moduli = vec![1, 3, 4, 30, 97, 662, 30_030, 1 << 20, 1_000_003, u64::MAX / 2, 1 << 63, u64::MAX - 1, u64::MAX];
    prop_oneof![
        Just(Selection::default()),
        (2..=6_u32).prop_map(|size| Selection::tuplets(size).unwrap()),
        select(patterns.to_vec()).prop_map(|offsets| Selection::pattern(offsets).unwrap()),
        (select(moduli), any::<u64>()).prop_map(|(modulus, residue)| Selection::progression(modulus, residue).unwrap()),
    ]
}

/// Moduli that pass a word: round ones, odd ones, those at which a wheel stops fitting, and any.
fn wide_progressions() -> impl Strategy<Value = Selection> {
    let edges = [1, 2, 3, 6, 30].into_iter().flat_map(|turns| [u128::MAX / turns - 1, u128::MAX / turns]);
    let moduli = prop_oneof![
        select(vec![WORD, WORD + 1, 1 << 68, 331 << 90, 30_030 << 64, 3_u128.pow(70), 1 << 126, 1 << 127]),
        select(edges.collect::<Vec<_>>()),
        (any::<u128>(), 0..64).prop_map(|(bits, shift)| bits >> shift | WORD),
    ];
    let residues = prop_oneof![0..400_u128, any::<u64>().prop_map(u128::from), any::<u128>()];
    (moduli, residues).prop_map(|(modulus, residue)| Selection::wide_progression(modulus, residue).unwrap())
}

/// Where the method changes, where a word or a limb fills up, or anywhere.
fn heights() -> impl Strategy<Value = u128> {
    let powers = [64, 65, 70, 86, 87, 116, 117, 127].map(|bits| 1 << bits);
    prop_oneof![
        select(vec![WORD, 30 * WORD, TWELVE_BASES_LIMIT, THIRTEEN_BASES_LIMIT, u128::MAX]),
        select(powers.to_vec()),
        (any::<u128>(), 0..64).prop_map(|(bits, shift)| bits >> shift),
    ]
}

proptest! {
    #![proptest_config(primeroll_testkit::seeded(100))]

    #[test]
    fn ranges_agree_with_testing_one_by_one(selection in selections(), height in heights(), terms in [0..3000_u128, 0..3000]) {
        let modulus = selection.modulus();
        let range = height.saturating_sub(terms[0].saturating_mul(modulus))..=height.saturating_add(terms[1].saturating_mul(modulus));
        let expected = one_by_one(&selection, range.clone());
        check(&probable().select(selection.clone()), range.clone(), &expected);
        check(&Search::new().select(selection), range, &expected);
    }

    #[test]
    fn wide_progressions_agree_with_testing_one_by_one(selection in wide_progressions(), height in heights(), terms in [0..3000_u128, 0..3000]) {
        let [below, above] = terms.map(|terms| terms.saturating_mul(selection.modulus()));
        let range = height.saturating_sub(below)..=height.saturating_add(above);
        let expected = one_by_one(&selection, range.clone());
        check(&probable().select(selection.clone()), range.clone(), &expected);
        assert!(Search::new().select(selection).matches(range).take(3).eq(expected.into_iter().take(3)));
    }

    #[test]
    fn pieces_agree_with_the_narrow_sieve(selection in selections(), range in primeroll_testkit::ranges(u64::MAX, 300_000)) {
        let expected: Vec<u128> = selection.matches(range.clone()).map(u128::from).collect();
        let span = WideSpan { first: u128::from(*range.start()), last: u128::from(*range.end()) };
        let mut sieve = PieceSieve::new(&selection, Certainty::Proved, Some(PieceSieve::MIN_MEMORY));
        let (mut matches, mut gaps) = (Vec::<u128>::new(), RecordGaps::default());
        if let Some(starts) = span.starts(&selection) {
            let _ = sieve.run(starts, false, |batch, _| {
 matches.extend(batch);
 ControlFlow::<()>::Continue(())
 });
            let _ = sieve.extend_gaps(&mut gaps, starts, |_, _| ControlFlow::<()>::Continue(()));
        }
        prop_assert_eq!(pairs(gaps.records), record_gaps(&expected));
        prop_assert_eq!(matches, expected);
    }

    #[test]
    fn the_two_ends_meet(height in heights(), width in 0..4000_u128, turns: [bool; 32]) {
        let range = height.saturating_sub(width)..=height.saturating_add(width);
        let mut expected = one_by_one(&Selection::default(), range.clone()).into_iter();
        let mut primes = probable().matches(range);
        for &is_back in turns.iter().cycle().take(expected.len() + 3) {
            let (least, most) = primes.size_hint();
            prop_assert!((least..=most.unwrap()).contains(&expected.len()));
            if is_back {
                prop_assert_eq!(primes.next_back(), expected.next_back());
            } else {
                prop_assert_eq!(primes.next(), expected.next());
            }
        }
    }
}

#[test]
fn counts_match_the_table() {
    for (size, range, expected) in primeroll_testkit::cases::wide_counts() {
        let selection = Selection::tuplets(size).unwrap_or_default();
        assert_eq!(Search::new().select(selection.clone()).count(range.clone()), expected, "{range:?}");
        assert_eq!(probable().select(selection).count(range.clone()), expected, "{range:?}");
    }
}

#[test]
fn long_ranges_have_the_gaps_of_their_primes() {
    for first in [WORD - 1_000_000, 10_u128.pow(26)] {
        let range = first..=first + 5_000_000;
        let primes: Vec<u128> = probable().matches(range.clone()).collect();
        assert_eq!(pairs(primeroll_wide::gaps(range)), record_gaps(&primes));
    }
}

#[test]
fn pieces_cover_their_starts_in_either_order_and_merge() {
    let span = WideSpan { first: 10_u128.pow(20), last: 10_u128.pow(20) + 2_000_000 };
    let expected: Vec<u128> = probable().matches(span.first..=span.last).collect();
    let mut sieve = PieceSieve::new(&Selection::default(), Certainty::Probable, Some(PieceSieve::MIN_MEMORY));
    assert!(sieve.window_len(span) < span.len() / 2);

    let (mut descending, mut covered) = (Vec::<u128>::new(), 0);
    let _ = sieve.run(span, true, |batch, len| {
        descending.extend(batch);
        covered += len;
        ControlFlow::<()>::Continue(())
    });
    assert!(descending.iter().rev().eq(&expected) && covered == span.len());
    assert_eq!(sieve.run(span, false, |batch, _| ControlFlow::Break(batch[0])), ControlFlow::Break(expected[0]));

    let parts = [span.prefix(700_000), span.above(span.first + 699_999).unwrap()].map(|piece| {
        let mut gaps = RecordGaps::default();
        let _ = sieve.extend_gaps(&mut gaps, piece, |_, _| ControlFlow::<()>::Continue(()));
        gaps
    });
    let merged = parts.into_iter().fold(RecordGaps::default(), RecordGaps::merge);
    assert_eq!(pairs(merged.records), record_gaps(&expected));
}

#[test]
fn a_pattern_can_start_low_and_end_above_a_word() {
    let offset = u64::MAX - 5;
    let search = Search::new().select(Selection::pattern(&[0, offset]).unwrap());
    let is_match = |&start: &u128| search.is_prime(start) && search.is_prime(start + u128::from(offset));
    let expected: Vec<u128> = (0..=50_000).filter(is_match).collect();
    assert_eq!(expected[0], 19);
    check(&search, 0..=u128::from(offset) + 50_000, &expected);
}

#[test]
fn endless_searches_with_few_matches_end() {
    let only = |selection: Selection| Search::new().select(selection).matches(..).collect::<Vec<_>>();
    assert_eq!(only(Selection::pattern(&[0, 2, 4]).unwrap()), [3]);
    assert_eq!(only(Selection::progression(6, 3).unwrap()), [3]);
    assert_eq!(only(Selection::progression(u64::MAX - 58, 0).unwrap()), [WORD - 59]);
    assert_eq!(Search::new().select(Selection::pattern(&[0, 1]).unwrap()).count(..), 1);
}

#[test]
fn wide_progressions_with_two_terms_or_a_common_factor() {
    let only = |modulus, residue| {
        let search = Search::new().select(Selection::wide_progression(modulus, residue).unwrap());
        let matches: Vec<u128> = search.matches(..).collect();
        check(&search, 0..=u128::MAX, &matches);
        matches
    };
    let (prime, last) = (WORD + 13, u128::MAX - 158);
    assert_eq!([only(prime, 0), only(6 * prime, prime), only(u128::MAX, prime)], [[prime]; 3]);
    assert_eq!([only(1 << 68, 2), only(u128::MAX, 2)], [[2]; 2]);
    assert_eq!([only(last - 2, 2), only(last - prime, prime)], [[2, last], [prime, last]]);
    assert_eq!([only(1 << 68, 0), only(3 * prime, 2 * prime), only(u128::MAX, 0)], [[]; 3]);
    assert_eq!(Selection::wide_progression(0, 1), Err(primeroll_wide::SelectionError::ZeroModulus));
}

#[test]
fn a_wide_modulus_leaves_its_residue_alone_in_a_word() {
    for (residue, expected) in [(7, Some(7)), (9, None), (WORD - 59, Some(u64::MAX - 58)), (WORD + 13, None)] {
        for modulus in [WORD + 14, WORD + 15, u128::MAX] {
            let selection = Selection::wide_progression(modulus, residue).unwrap();
            assert!(selection.matches(..).eq(expected) && selection.matches(..).rev().eq(expected));
            assert_eq!(selection.matches(..).count(), expected.iter().len());
            assert_eq!(selection.is_match(residue as u64), expected.is_some());
            assert!(!selection.is_match_by(8, |_| true));
        }
    }
}

#[test]
fn long_wide_progressions_agree_with_testing_one_by_one() {
    for (modulus, residue) in [(1 << 68, 1), (WORD + 1, 2)] {
        let (selection, range) = (Selection::wide_progression(modulus, residue).unwrap(), 0..=300_000 * modulus);
        check(&probable().select(selection.clone()), range.clone(), &one_by_one(&selection, range));
    }
}

#[test]
fn published_records_are_found_again() {
    let after = 18_470_057_946_260_698_231;
    let gaps = pairs(primeroll_wide::gaps(after - 20_000_000..after + 2000));
    assert_eq!(gaps.last(), Some(&(1552, after)));

    let pattern = Selection::pattern(&[0, 2, 6, 8, 12, 18, 20, 26, 30, 32, 36, 42, 48, 50, 56]).unwrap();
    let first = Search::new().select(pattern).matches(44_360_646_000_000_000_000..).next();
    assert_eq!(first, Some(44_360_646_117_391_789_301));
}

#[test]
fn empty_ranges_and_the_ends_of_the_type() {
    let last = u128::MAX - 158;
    let (above_all, reversed) = ((Bound::Excluded(u128::MAX), Bound::Unbounded), RangeInclusive::new(last, WORD));
    assert_eq!(
        (primeroll_wide::count(above_all), primeroll_wide::count(reversed), primeroll_wide::count(..0)),
        (0, 0, 0)
    );

    let mut primes = primeroll_wide::primes(last..);
    assert_eq!([primes.next(), primes.next(), primes.next_back()], [Some(last), None, None]);
    let mut all = primeroll_wide::primes(..);
    assert_eq!((all.next(), all.clone().last(), all.size_hint().1), (Some(2), Some(last), None));

    fn is_shareable<T: Clone + Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Primes, primeroll_wide::Factorizations, PieceSieve, Search)>();
}

proptest! {
    #![proptest_config(primeroll_testkit::seeded(300))]

    #[test]
    fn forms_agree_with_brute_force((forms, range) in forms::forms_and_ranges(&[1 << 63, 1 << 64, 1 << 90], 6000)) {
        let probable = Search::new().certainty(Certainty::Probable);
        let expected = forms::matches(&forms, range.clone(), |member| probable.is_prime(member));
        let search = Search::new().select(Selection::forms(&forms).unwrap());
        prop_assert_eq!(&search.matches(range.clone()).collect::<Vec<_>>(), &expected);
        prop_assert!(search.matches(range.clone()).rev().eq(expected.iter().rev().copied()));
        prop_assert_eq!(search.count(range.clone()), expected.len() as u128);
        let longest = expected.windows(2).map(|pair| pair[1] - pair[0]).max();
        prop_assert_eq!(search.gaps(range).last().map(|gap| gap.length), longest);
    }
}

#[test]
fn a_search_for_forms_ends_where_the_members_stop_fitting() {
    let selection = Selection::forms(&[(2, 1)]).unwrap();
    let last = Search::new().select(selection.clone()).matches(..).next_back().unwrap();
    assert!(selection.wide_members(last).eq([u128::MAX - 158]));
}
