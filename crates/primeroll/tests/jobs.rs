//! Threads, shards, streams, memory limits and cancellation never change an answer.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use primeroll::atkin::AtkinSieve;
use primeroll::eratosthenes::{EratosthenesSieve, Matches};
use primeroll::incremental::Incremental;
use primeroll::rolling::{RollingFactorizations, RollingSieve};
use primeroll::{Engine, Error, Factorizations, Order, PrimeTable, Primes, Selection, Shard, Sieve, is_prime, primes};
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ENGINES: [Engine; 5] =
    [Engine::Eratosthenes, Engine::Rolling, Engine::Atkin, Engine::IncrementalAtkin, Engine::IncrementalEratosthenes];

fn selections() -> impl Strategy<Value = Selection> {
    prop_oneof![
        3 => Just(Selection::default()),
        2 => (2..=6_u32).prop_map(|size| Selection::tuplets(size).unwrap()),
        1 => select(vec![vec![0, 2, 4], vec![0, 6, 12], vec![0, 2, 90_000]]).prop_map(|offsets| Selection::pattern(&offsets).unwrap()),
        1 => (1..50_u64, 0..50_u64).prop_map(|(modulus, residue)| Selection::progression(modulus, residue).unwrap()),
    ]
}

fn streamed(sieve: &Sieve, range: RangeInclusive<u64>, order: Order) -> Vec<u64> {
    let mut all = Vec::new();
    let ending = sieve.stream(
        range,
        order,
        |batch, parcel: &mut Vec<u64>| parcel.extend(batch),
        |parcel| {
            all.append(parcel);
            ControlFlow::<()>::Continue(())
        },
    );
    assert_eq!(ending.unwrap(), None);
    all
}

fn record_gaps(primes: &[u64]) -> Vec<(u64, u64)> {
    let mut longest = 0;
    let gaps = primes.windows(2).map(|pair| (pair[1] - pair[0], pair[0]));
    gaps.filter(|&(length, _)| length > longest && std::mem::replace(&mut longest, length) < length).collect()
}

#[test]
fn iterators_have_the_promised_traits() {
    fn check<T: Clone + Send + Sync + std::fmt::Debug + std::iter::FusedIterator>() {}
    let _checked = [
        check::<Primes>,
        check::<Matches>,
        check::<Factorizations>,
        check::<RollingSieve>,
        check::<RollingFactorizations>,
    ];
    let _checked = [check::<Incremental<AtkinSieve>>, check::<Incremental<EratosthenesSieve>>];

    let mut original = primes(..1000);
    original.nth(100);
    assert!(original.clone().eq(original));
}

#[test]
fn empty_and_reversed_ranges_have_no_primes() {
    use std::ops::Bound::{Excluded, Included, Unbounded};
    for range in [
        (Included(7), Excluded(7)),
        (Included(9), Included(2)),
        (Excluded(u64::MAX), Unbounded),
        (Unbounded, Excluded(0)),
    ] {
        assert_eq!((primeroll::count(range), primes(range).next(), primes(range).next_back()), (0, None, None));
        assert_eq!(
            (primeroll::factorizations(range).next(), PrimeTable::new(range).unwrap().count(..)),
            (None, Some(0))
        );
        assert!(matches!(Sieve::new().threads(0).sum(range), Err(Error::ZeroThreads)));
    }
}

#[test]
fn long_streams_keep_their_order_on_many_threads() {
    let (sieve, range) = (Sieve::new().threads(5), 1000..=300_000_000);
    assert!(streamed(&sieve, range.clone(), Order::Ascending).into_iter().eq(primes(range.clone())));
    assert!(streamed(&sieve, range.clone(), Order::Descending).into_iter().eq(primes(range).rev()));

    let mut expected = primeroll::factorizations(..2_000_000);
    let ending = sieve.stream_factorizations(
        ..2_000_000,
        |f, parcel: &mut Vec<_>| parcel.push(f.clone()),
        |parcel| {
            if parcel.drain(..).all(|f| Some(f) == expected.next()) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        },
    );
    assert_eq!((ending.unwrap(), expected.next()), (None, None));
}

#[test]
fn low_ranges_that_are_long_enough_for_threads_agree() {
    let range = 1000..=40_000_000;
    for selection in [Selection::default(), Selection::tuplets(3).unwrap(), Selection::progression(10, 7).unwrap()] {
        let expected: Vec<u64> = selection.matches(range.clone()).collect();
        for threads in [2, 7] {
            let sieve = Sieve::new().threads(threads).select(selection.clone());
            assert_eq!(sieve.count(range.clone()).unwrap(), expected.len() as u64);
            let gaps = sieve.gaps(range.clone()).unwrap();
            assert!(gaps.iter().map(|gap| (gap.length, gap.after)).eq(record_gaps(&expected)));
        }
    }
}

#[test]
fn an_endless_stream_stops_when_told() {
    let ending = Sieve::new().threads(3).stream(
        ..,
        Order::Ascending,
        |batch, last: &mut u64| *last = batch[batch.len() - 1],
        |&mut last| {
            if last > 100_000_000 { ControlFlow::Break(last) } else { ControlFlow::Continue(()) }
        },
    );
    assert!(ending.unwrap().is_some_and(|last| is_prime(last) && last < 101_000_000));
}

#[test]
fn progress_rises_to_the_total() {
    for engine in ENGINES {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&seen);
        let sieve = Sieve::new()
            .engine(engine)
            .threads(3)
            .on_progress(move |progress| log.lock().unwrap().push((progress.done, progress.total)));
        assert_eq!(sieve.count(..10_000_000).unwrap(), 664_579);
        let seen = seen.lock().unwrap();
        assert!(seen.is_sorted() && seen.last() == Some(&(10_000_000, 10_000_000)), "{engine:?}: {seen:?}");
    }
}

#[test]
fn a_flag_cancels_endless_jobs() {
    let jobs: [fn(&Sieve) -> Option<Error>; 4] = [
        |sieve| sieve.count(..).err(),
        |sieve| sieve.gaps(..).err(),
        |sieve| sieve.nth(1 << 50, 0).err(),
        |sieve| sieve.stream(.., Order::Ascending, |_, (): &mut ()| (), |()| ControlFlow::<()>::Continue(())).err(),
    ];
    for job in jobs {
        let flag = Arc::new(AtomicBool::new(false));
        let sieve = Sieve::new().cancel_on(Arc::clone(&flag)).on_progress(move |_| flag.store(true, Ordering::Relaxed));
        assert!(matches!(job(&sieve), Some(Error::Cancelled)));
    }
}

#[test]
#[should_panic(expected = "the caller's own")]
fn a_panic_in_a_closure_ends_an_endless_job() {
    _ = Sieve::new().threads(2).fold(.., || (), |(), prime| assert!(prime != 101, "the caller's own"), |(), ()| ());
}

#[test]
fn a_memory_limit_is_kept_or_the_job_refused() {
    let all_but_atkin = [Engine::Eratosthenes, Engine::Rolling, Engine::IncrementalEratosthenes];
    let cases = [
        (9, 40_000_000, &ENGINES[..]),
        (11, 10_000_000, &ENGINES),
        (14, 5_000_000, &all_but_atkin),
        (18, 500_000, &all_but_atkin),
    ];
    for (exponent, width, engines) in cases {
        let start = 10_u64.pow(exponent);
        let range = start..=start + width;
        let expected = (primes(range.clone()).count() as u64, primes(range.clone()).map(u128::from).sum());
        for (&engine, limit) in engines.iter().flat_map(|engine| [(engine, 3 << 20), (engine, 24 << 20)]) {
            let sieve = Sieve::new().engine(engine).threads(1).memory_limit(limit);
            let (found, usage) = measure(|| (sieve.count(range.clone()).unwrap(), sieve.sum(range.clone()).unwrap()));
            assert!(found == expected && usage.peak as u64 <= limit, "{engine:?} from {start} in {limit}: {usage:?}");
        }
    }
    assert!(matches!(Sieve::new().memory_limit(1000).count(..10), Err(Error::Memory { available: 1000, .. })));
    assert!(matches!(
        Sieve::new().engine(Engine::Atkin).memory_limit(50 << 20).count(u64::MAX - 9..),
        Err(Error::Memory { .. })
    ));
    assert!(matches!(PrimeTable::new(..), Err(Error::Memory { .. })));
}

#[test]
fn a_memory_limit_covers_the_table_of_each_slope() {
    let sieve = Sieve::new().select(Selection::forms(&[(1, 0), (2, 1), (4, 3)]).unwrap()).threads(1);
    let start = 10_u64.pow(14);
    let range = start..start + 20_000_000_000;
    let (expected, unlimited) = measure(|| sieve.count(range.clone()).unwrap());
    let limit = unlimited.peak - 1;
    let (count, usage) = measure(|| sieve.memory_limit(limit as u64).count(range).unwrap());
    assert!(count == expected && usage.peak <= limit, "{usage:?} in {limit}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_engine_and_thread_count_agrees(
        engine in select(ENGINES.to_vec()),
        threads in 1..=7_usize,
        selection in selections(),
        range in ranges(1 << 36, 3_000_000),
    ) {
        let expected: Vec<u64> = selection.matches(range.clone()).collect();
        let sieve = Sieve::new().engine(engine).threads(threads).select(selection);
        prop_assert_eq!(sieve.count(range.clone()).unwrap(), expected.len() as u64);
        prop_assert_eq!(sieve.sum(range.clone()).unwrap(), expected.iter().copied().map(u128::from).sum::<u128>());
        prop_assert!(sieve.gaps(range.clone()).unwrap().iter().map(|gap| (gap.length, gap.after)).eq(record_gaps(&expected)));
        let push = |mut all: Vec<u64>, prime| { all.push(prime); all };
        prop_assert_eq!(&sieve.fold(range.clone(), Vec::new, push, |a, b| [a, b].concat()).unwrap(), &expected);
        prop_assert_eq!(&streamed(&sieve, range.clone(), Order::Ascending), &expected);
        prop_assert!(streamed(&sieve, range, Order::Descending).iter().eq(expected.iter().rev()));
    }

    #[test]
    fn threads_agree_at_any_height(threads in 1..=7_usize, selection in selections(), range in ranges(u64::MAX, 2_000_000)) {
        let expected = selection.matches(range.clone()).fold(0, |count, _| count + 1);
        prop_assert_eq!(Sieve::new().threads(threads).select(selection).count(range).unwrap(), expected);
    }

    #[test]
    fn streamed_shards_join_into_the_whole(shards in 1..=64_u32, selection in selections(), range in ranges(u64::MAX, 20_000)) {
        let sieve = Sieve::new().select(selection);
        for order in [Order::Ascending, Order::Descending] {
            let shard = |index| streamed(&sieve.clone().shard(Shard::new(index, shards).unwrap()), range.clone(), order);
            prop_assert!((0..shards).flat_map(shard).eq(streamed(&sieve, range.clone(), order)));
        }
    }

    #[test]
    fn a_table_agrees_with_the_iterator(range in prop_oneof![ranges(u64::MAX, 9000), ranges(1 << 30, 25_000_000)], probes: [(u64, u64); 20]) {
        let (table, list) = (PrimeTable::new(range.clone()).unwrap(), primes(range.clone()).collect::<Vec<u64>>());
        prop_assert!(table.primes().eq(list.iter().copied()) && table.count(..) == Some(list.len() as u64));
        for (a, b) in probes {
            let [low, high] = [a, b].map(|seed| range.start() + seed % (range.end() - range.start() + 1));
            let within = list.partition_point(|&prime| prime <= high).saturating_sub(list.partition_point(|&prime| prime < low));
            prop_assert_eq!((table.is_prime(low), table.count(low..=high)), (Some(is_prime(low)), Some(within as u64)));
            let index = a as usize % (list.len() + 1);
            prop_assert_eq!(table.nth(index as u64 + 1), list.get(index).copied());
        }
        for outside in [range.start().checked_sub(1), range.end().checked_add(1)].into_iter().flatten() {
            prop_assert_eq!((table.is_prime(outside), table.count(outside..=outside), table.nth(0)), (None, None, None));
        }
    }
}
