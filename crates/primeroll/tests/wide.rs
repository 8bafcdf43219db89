//! Jobs that pass 2^64, against the wide crate on one thread.

use std::convert::Infallible;
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use primeroll::wide::{self, Search};
use primeroll::{Engine, Error, Order, Selection, Shard, Sieve, Task};
use primeroll_testkit::seeded;
use proptest::prelude::*;
use proptest::sample::select;

const TOP: u128 = 1 << 64;

fn listed(sieve: &Sieve, range: RangeInclusive<u128>, order: Order) -> Result<Vec<u128>, Error> {
    let mut all = Vec::new();
    let pack = |starts: &[u128], parcel: &mut Vec<u128>| parcel.extend(starts);
    sieve.stream_wide(range, order, pack, |parcel| {
        all.append(parcel);
        ControlFlow::<Infallible>::Continue(())
    })?;
    Ok(all)
}

fn selections() -> impl Strategy<Value = Selection> {
    let others =
        [Selection::tuplets(2), Selection::tuplets(3), Selection::pattern(&[0, 72]), Selection::progression(7, 3)];
    select([Selection::default()].into_iter().chain(others.map(Result::unwrap)).collect::<Vec<_>>())
}

fn ranges() -> impl Strategy<Value = RangeInclusive<u128>> {
    let anchors = select(vec![TOP, TOP, 10_u128.pow(20), u128::MAX]);
    (anchors, 0..100_000_u128, 0..100_000_u128)
        .prop_map(|(anchor, below, above)| anchor - below..=anchor.saturating_add(above))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn threads_and_shards_change_no_result(selection in selections(), range in ranges(), threads in 1..4_usize, shards in 1..4_u32) {
        let search = Search::new().select(selection.clone());
        let expected: Vec<u128> = search.matches(range.clone()).collect();
        let sieve = Sieve::new().select(selection).threads(threads);
        prop_assert_eq!(sieve.run_wide(Task::Count, range.clone())?.wide_count(), Some(expected.len() as u128));
        prop_assert_eq!(sieve.run_wide(Task::Sum, range.clone())?.wide_sum(), Some(search.sum(range.clone())));
        let gaps = sieve.run_wide(Task::Gaps, range.clone())?;
        prop_assert_eq!(gaps.wide_gaps().unwrap(), search.gaps(range.clone()));

        let (mut upwards, mut downwards) = (Vec::new(), Vec::new());
        for index in 0..shards {
            let share = sieve.clone().shard(Shard::new(index, shards)?);
            upwards.extend(listed(&share, range.clone(), Order::Ascending)?);
            downwards.extend(listed(&share, range.clone(), Order::Descending)?);
        }
        downwards.reverse();
        prop_assert_eq!([&upwards, &downwards], [&expected; 2]);
    }

    #[test]
    fn a_buffer_is_filled_in_order(selection in selections(), first in 0..1_u64 << 34, len in 0..40_000_000_u64, threads in 1..4_usize) {
        let sieve = Sieve::new().select(selection).threads(threads);
        let expected = listed(&sieve, first.into()..=(first + len).into(), Order::Ascending)?;
        let mut buffer = vec![0; expected.len()];
        prop_assert_eq!(sieve.fill(first..=first + len, &mut buffer)?, expected.len() as u64);
        prop_assert!(buffer.iter().map(|&start| u128::from(start)).eq(expected));
        prop_assert_eq!(sieve.fill(first..=first + len, &mut [])?, buffer.len() as u64);
    }
}

#[test]
fn results_that_do_not_fit_are_only_given_wide() {
    let report = Sieve::new().run_wide(Task::Sum, u128::MAX - 200..).unwrap();
    assert_eq!((report.sum(), report.to_string().as_str()), (None, "680564733841876926926749214863536422580\n"));
    let report = Sieve::new().run_wide(Task::Gaps, TOP - 60..TOP + 14).unwrap();
    assert_eq!((report.gaps(), report.to_string().as_str()), (None, "72\t18446744073709551557\n"));
}

#[test]
fn nth_crosses_the_top_of_u64_and_ends_at_that_of_u128() {
    let sieve = Sieve::new();
    for n in [1, 2, 3, 60_000] {
        assert_eq!(sieve.nth_wide(n, TOP - 90).unwrap(), wide::primes(TOP - 89..).nth(n as usize - 1));
    }
    assert_eq!(sieve.nth(3, u64::MAX - 89).unwrap(), None);
    assert_eq!([1, 2].map(|n| sieve.nth_wide(n, u128::MAX - 159).unwrap()), [Some(u128::MAX - 158), None]);
}

#[test]
fn what_is_out_of_reach_is_refused_at_once() {
    let reason = |result: Result<(), Error>| match result {
        Err(Error::Unsupported { reason, .. }) => reason,
        other => panic!("{other:?}"),
    };
    let sieve = Sieve::new();
    assert!(reason(sieve.run_wide(Task::Count, ..=10_u128.pow(24) + 1).map(drop)).contains("1e24"));
    assert!(reason(sieve.nth_wide(10_u128.pow(23), 0).map(drop)).contains("1e24"));
    assert!(reason(sieve.run_wide(Task::Sum, ..10_u128.pow(20)).map(drop)).contains("2^64"));
    for engine in [Engine::Rolling, Engine::Atkin, Engine::IncrementalAtkin, Engine::IncrementalEratosthenes] {
        let sieve = sieve.clone().engine(engine);
        assert!(reason(sieve.run_wide(Task::Count, TOP - 9..=TOP).map(drop)).contains("stops at 2^64"));
        assert!(reason(listed(&sieve, TOP - 99..=TOP, Order::Ascending).map(drop)).contains("stops at 2^64"));
    }
    // These are taken on, and stop only because they are told to.
    let cancelled = sieve.cancel_on(Arc::new(AtomicBool::new(true)));
    assert!(matches!(cancelled.run_wide(Task::Count, ..=TOP + 1), Err(Error::Cancelled)));
}

#[test]
fn sparse_selections_pass_more_integers_than_u64_has() {
    let progress = Arc::new(Mutex::new(Vec::new()));
    let reports = Arc::clone(&progress);
    let sieve = Sieve::new().on_progress(move |progress| reports.lock().unwrap().push((progress.done, progress.total)));
    let selection = Selection::progression(1 << 63, 29).unwrap();
    let expected: Vec<u128> = (0..1024).map(|k| (k << 63) + 29).filter(|&n| wide::is_prime(n)).collect();
    assert_eq!(listed(&sieve.select(selection), 0..=1 << 73, Order::Ascending).unwrap(), expected);
    let progress = progress.lock().unwrap();
    assert!(progress.is_sorted() && progress.last() == Some(&(u64::MAX, u64::MAX)));

    let inadmissible = Sieve::new().select(Selection::pattern(&[0, 2, 4]).unwrap());
    assert_eq!(inadmissible.run_wide(Task::Count, ..).unwrap().count(), Some(1));
}

#[test]
fn factorizations_cross_the_top_of_u64() {
    let range = TOP - 300..=TOP + 300;
    let mut all = Vec::new();
    let pack = |integer: &wide::Factorization, parcel: &mut Vec<_>| parcel.push(integer.clone());
    let deliver = |parcel: &mut Vec<_>| {
        all.append(parcel);
        ControlFlow::<Infallible>::Continue(())
    };
    Sieve::new().threads(3).stream_wide_factorizations(range.clone(), pack, deliver).unwrap();
    assert!(range.filter_map(wide::factor).eq(all));
}

#[cfg(feature = "serde")]
#[test]
fn saved_shards_merge_unless_their_certainty_differs() {
    let range = TOP - 300_000..=TOP + 400_000;
    for task in [Task::Count, Task::Sum, Task::Gaps] {
        let directory = tempfile::tempdir().unwrap();
        let saving = Sieve::new().state(directory.path(), std::time::Duration::ZERO);
        let share = |index| saving.clone().shard(Shard::new(index, 3).unwrap());
        for index in 0..3 {
            share(index).run_wide(task, range.clone()).unwrap();
        }
        let merged = primeroll::merge(directory.path()).unwrap();
        assert_eq!(merged, Sieve::new().check(true).run_wide(task, range.clone()).unwrap());
        assert_eq!(serde_json::to_value(&merged).unwrap()["certainty"], "proved");

        let refusal = share(0).certainty(wide::Certainty::Probable).run_wide(task, range.clone()).unwrap_err();
        assert!(refusal.to_string().contains("probable primes"), "{refusal}");
    }
}
