//! Counts in one residue class and in all of them, from zero and by sieve.

use std::ops::RangeInclusive;

use primeroll::tasks::{Count, CountByResidue};
use primeroll::{Engine, Error, Selection, Sieve, wide};
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{classes, ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const E12: u64 = 10_u64.pow(12);

fn class(modulus: u128, residue: u128) -> Sieve {
    Sieve::new().select(Selection::wide_progression(modulus, residue).unwrap())
}

/// The table for these `matches`, by its definition.
fn table_of(matches: impl Iterator<Item = u128>, modulus: u64) -> Vec<(u64, u128)> {
    let mut counts = vec![0; modulus as usize];
    matches.for_each(|n| counts[(n % u128::from(modulus)) as usize] += 1);
    let is_row = |&(residue, count): &(u64, u128)| count > 0 || primeroll_core::internal::gcd(residue, modulus) == 1;
    (0..).zip(counts).filter(is_row).collect()
}

fn table(sieve: &Sieve, range: RangeInclusive<u128>, modulus: u64) -> Vec<(u64, u128)> {
    sieve.reduce(&CountByResidue::new(modulus).unwrap(), range).unwrap().iter().collect()
}

fn refusal<T: std::fmt::Debug>(result: Result<T, Error>) -> &'static str {
    match result {
        Err(Error::Unsupported { reason, .. }) => reason,
        other => panic!("{other:?} is no refusal"),
    }
}

#[test]
fn published_tables_and_their_classes() {
    for (x, modulus, rows) in classes::tables() {
        let found = Sieve::new().count_by_residue(..=x, modulus).unwrap();
        assert_eq!(Vec::from_iter(found.iter().filter(|row| row.1 > 0).map(|&(a, n)| (a, u128::from(n)))), rows);
        let (residue, count) = rows[rows.len() - 1];
        assert_eq!(u128::from(class(modulus.into(), residue.into()).count(..=x).unwrap()), count);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_engine_gives_the_table_and_each_class(
        range in ranges(1 << 28, 300_000),
        (modulus, residue) in (prop_oneof![1..=40_u64, 1..=600_u64], 0..600_u64),
        engine in select(vec![Engine::Auto, Engine::Combinatorial, Engine::Eratosthenes, Engine::Rolling]),
        (threads, check) in (1..4_usize, any::<bool>()),
    ) {
        let with_options = |sieve: Sieve| sieve.engine(engine).threads(threads).check(check);
        let expected = table_of(primeroll::primes(range.clone()).map(u128::from), modulus);
        let found = with_options(Sieve::new()).count_by_residue(range.clone(), modulus).unwrap();
        prop_assert!(found.iter().map(|&(residue, count)| (residue, count.into())).eq(expected.iter().copied()));
        let count = found.iter().find(|row| row.0 == residue % modulus).map_or(0, |row| row.1);
        prop_assert_eq!(with_options(class(modulus.into(), residue.into())).count(range).unwrap(), count);
    }
}

#[test]
fn long_tables_are_sieved_at_any_height() {
    let across = (1 << 64) - 30_000..=(1 << 64) + 30_000;
    for range in [0..=30_000_000, across, u128::MAX - 3000..=u128::MAX] {
        let primes = Vec::from_iter(wide::primes(range.clone()));
        for modulus in [1, 10, 4097, 999_983] {
            let expected = table_of(primes.iter().copied(), modulus);
            assert!(table(&Sieve::new().threads(3), range.clone(), modulus) == expected, "{range:?} modulo {modulus}");
        }
    }
    assert_eq!(Sieve::new().count_by_residue(0..0, 6).unwrap(), [(1, 0), (5, 0)]);
}

#[test]
fn a_table_counts_what_is_selected() {
    let twins = Sieve::new().select(Selection::tuplets(2).unwrap());
    assert_eq!(twins.count_by_residue(..100, 10).unwrap(), [(1, 3), (3, 1), (5, 1), (7, 1), (9, 2)]);
    assert_eq!(Sieve::new().smooth(2).count_by_residue(..100, 4).unwrap(), [(0, 5), (1, 1), (2, 1), (3, 0)]);
}

#[test]
fn a_class_that_shares_a_factor_is_answered_at_once() {
    let prime = (1 << 127) - 1;
    let cases =
        [(4, 2, 1), (4, 0, 0), (7, 0, 1), (30, 4, 0), (30, 15, 0), (10, 6, 0), (prime, 0, 1), (2 * prime, prime, 1)];
    for engine in [Engine::Auto, Engine::Combinatorial, Engine::Eratosthenes, Engine::Rolling] {
        for (modulus, residue, count) in cases {
            let sieve = class(modulus, residue).engine(engine).check(true);
            assert_eq!(sieve.reduce(&Count, ..).unwrap().to_u128(), Some(count), "{residue} modulo {modulus}");
            assert_eq!(sieve.count(8..).unwrap(), 0);
        }
    }
}

#[test]
fn what_is_beyond_the_fast_method_is_sieved_unless_that_is_named() {
    let (high, named) = (10_u128.pow(25), Engine::Combinatorial);
    let expected = wide::primes(high..high + 5000).filter(|prime| prime % 4 == 1).count() as u128;
    assert_eq!(class(4, 1).reduce(&Count, high..high + 5000).unwrap().to_u128(), Some(expected));
    assert!(refusal(class(4, 1).engine(named).reduce(&Count, high..high + 5000)).contains("1e24"));

    // These ranges have more than 2^64 integers, and few candidates.
    let expected = (0..1 << 10).filter(|k| wide::is_prime((k << 90) + 1)).count() as u128;
    assert_eq!(class(1 << 90, 1).reduce(&Count, ..1 << 100).unwrap().to_u128(), Some(expected));

    let expected = primeroll::primes(..10_000_000).filter(|prime| prime % 4097 == 1).count() as u64;
    assert_eq!(class(4097, 1).count(..10_000_000).unwrap(), expected);
    assert!(refusal(class(4097, 1).engine(named).count(..100)).contains("4096"));
    assert!(refusal(Sieve::new().engine(named).count_by_residue(..100, 4097)).contains("4096"));
}

#[test]
fn a_modulus_of_zero_or_of_too_many_rows_is_refused() {
    assert!(refusal(CountByResidue::new(0)).contains("not be 0"));
    for modulus in [1_000_003, 1 << 32, u64::MAX] {
        assert!(refusal(Sieve::new().count_by_residue(.., modulus)).contains("million"));
    }
    assert!(CountByResidue::new(10 * 510_510).is_ok());
}

#[test]
fn memory_limits_hold() {
    let limited = |limit| Sieve::new().threads(1).memory_limit(limit);
    for (modulus, x, limit) in [(4, 10 * E12, 4 << 20), (101, E12, 6 << 20), (500_009, 100_000_000, 14 << 20)] {
        let task = CountByResidue::new(modulus).unwrap();
        let (counts, usage) = measure(|| limited(limit).reduce(&task, ..=u128::from(x)).unwrap());
        assert_eq!(counts.iter().map(|row| row.1).sum::<u128>(), primeroll::count(..=x).into());
        assert!(usage.peak as u64 <= limit, "modulo {modulus}: {usage:?}");
    }
    assert!(matches!(limited(4 << 20).count_by_residue(..100, 500_009), Err(Error::Memory { .. })));
}

#[cfg(feature = "serde")]
mod saved {
    use std::fs;
    use std::path::Path;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::Duration;

    use primeroll::tasks::ResidueCounts;
    use primeroll::{Reduction, Shard, Split, merge};
    use serde_json::json;
    use tempfile::tempdir;

    use super::*;

    const FILE: &str = "shard-0-of-1.json";

    fn published(x: u64, modulus: u64) -> Vec<(u64, u128)> {
        classes::tables().find(|row| (row.0, row.1) == (x, modulus)).unwrap().2
    }

    /// `sieve`, which saves in `directory` and stops once it has done a part of its work.
    fn stopping(sieve: Sieve, directory: &Path) -> Sieve {
        let flag = Arc::new(AtomicBool::new(false));
        sieve.threads(2).state(directory, Duration::ZERO).cancel_on(Arc::clone(&flag)).on_progress(move |progress| {
            flag.fetch_or(progress.done > 0, Ordering::Relaxed);
        })
    }

    #[test]
    fn shards_merge_however_they_are_split() {
        let task = CountByResidue::new(30).unwrap();
        for split in [Split::Range, Split::Terms] {
            let [whole, one, lone] = [(); 3].map(|()| tempdir().unwrap());
            for index in 0..3 {
                let shard = |sieve: Sieve, directory: &Path| {
                    sieve.split(split).check(true).shard(Shard::new(index, 3).unwrap()).state(directory, Duration::ZERO)
                };
                shard(Sieve::new(), whole.path()).report(&task, ..=u128::from(E12)).unwrap();
                shard(class(30, 7), one.path()).report(&Count, ..=u128::from(E12)).unwrap();
                shard(class(30, 5), lone.path()).report(&Count, ..).unwrap();
            }
            assert!(merge(whole.path()).unwrap().value(&task).unwrap().iter().eq(published(E12, 30)));
            assert_eq!(merge(one.path()).unwrap().count(), Some(4_701_002_681));
            assert_eq!(merge(lone.path()).unwrap().count(), Some(1));
        }
    }

    #[test]
    fn a_stopped_job_goes_on() {
        let directory = tempdir().unwrap();
        let stopped = stopping(class(4, 1), directory.path()).count(..=100 * E12);
        assert!(matches!(stopped, Err(Error::Cancelled)));
        assert!(fs::read_to_string(directory.path().join(FILE)).unwrap().starts_with(r#"{"version":3"#));
        assert_eq!(class(4, 1).state(directory.path(), Duration::ZERO).count(..=100 * E12).unwrap(), 1_602_470_783_672);

        let (directory, sieve) = (tempdir().unwrap(), Sieve::new().engine(Engine::Eratosthenes));
        let stopped = stopping(sieve, directory.path()).count_by_residue(..=E12, 7);
        assert!(matches!(stopped, Err(Error::Cancelled)));
        assert_eq!(table(&Sieve::new().state(directory.path(), Duration::ZERO), 0..=E12.into(), 7), published(E12, 7));
    }

    #[test]
    fn the_committed_unfinished_table_is_finished() {
        let (committed, directory) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/state-v3"), tempdir().unwrap());
        fs::copy(committed.join("unfinished-classes").join(FILE), directory.path().join(FILE)).unwrap();
        let sieve = Sieve::new().state(directory.path(), Duration::ZERO);
        assert_eq!(table(&sieve, 0..=(10 * E12).into(), 10), published(10 * E12, 10));
    }

    #[test]
    fn counts_are_strings_of_any_length_and_are_checked_when_read() {
        let task = CountByResidue::new(4).unwrap();
        let report = serde_json::to_value(Sieve::new().report(&task, ..5).unwrap()).unwrap();
        let counts = json!([["1", "0"], ["2", "1"], ["3", "1"]]);
        assert_eq!(report["result"], json!({"count-mod-4": {"modulus": "4", "counts": counts}}));

        let read = |modulus: &str, counts| {
            serde_json::from_value::<ResidueCounts>(json!({"modulus": modulus, "counts": counts}))
        };
        let mut long = read("4", json!([["1", u64::MAX.to_string()], ["3", (1_u128 << 70).to_string()]])).unwrap();
        let copy = long.clone();
        task.merge(&mut long, copy).unwrap();
        assert!(long.iter().eq([(1, (1 << 65) - 2), (3, 1 << 71)]));
        assert!(task.merge(&mut long, read("5", json!([])).unwrap()).is_err());
        for (modulus, counts) in [("0", json!([])), ("4", json!([["4", "1"]])), ("4", json!([["1", "1"], ["1", "1"]]))]
        {
            assert!(read(modulus, counts).is_err());
        }
    }
}
