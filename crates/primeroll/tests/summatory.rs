//! Sums of arithmetic functions from zero: the choice of method, threads, memory, saved state, shards and checks.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use primeroll::tasks::FunctionSum;
use primeroll::{Engine, Error, Function, Sieve};
use primeroll_testkit::{ranges, seeded, sums};
use proptest::prelude::*;
use proptest::sample::select;

const FROM_ZERO: [Function; 6] = [
    Function::Moebius,
    Function::Liouville,
    Function::Totient,
    Function::SquareFree,
    Function::DivisorCount,
    Function::DivisorSum,
];

const E12: u128 = 10_u128.pow(12);
const E13: u128 = 10_u128.pow(13);

const MERTENS_1E13: i128 = 599_582;

fn from_zero() -> Sieve {
    Sieve::new().engine(Engine::Combinatorial)
}

fn sum(sieve: &Sieve, function: Function, first: u128, last: u128) -> Result<i128, Error> {
    Ok(sieve.reduce(&FunctionSum(function), first..=last)?.to_i128().unwrap())
}

/// Runs a sum from 0 until it reports that `share` of its work.
fn stop_at(sieve: Sieve, function: Function, last: u128, share: f64) {
    let flag = Arc::new(AtomicBool::new(false));
    let sieve = sieve.cancel_on(Arc::clone(&flag)).on_progress(move |progress| {
        flag.fetch_or(progress.done as f64 >= share * progress.total as f64, Ordering::Relaxed);
    });
    assert!(matches!(sum(&sieve, function, 0, last), Err(Error::Cancelled)));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_difference_is_the_sieves(
        function in select(&FROM_ZERO[..]),
        range in ranges(1 << 34, 100_000),
        threads in 1..4_usize,
        check: bool,
    ) {
        let (first, last) = (u128::from(*range.start()), u128::from(*range.end()));
        let sieved = sum(&Sieve::new().engine(Engine::Eratosthenes), function, first, last)?;
        prop_assert_eq!(sum(&from_zero().threads(threads).check(check), function, first, last)?, sieved);
    }
}

/// Sieving most of these would take hours, and a difference for the narrow one at 2^64 would too.
#[test]
fn the_default_takes_the_cheaper_method() {
    for function in FROM_ZERO {
        let is_quick = |last: u64| last <= E12 as u64 || function == Function::SquareFree;
        for (range, expected) in sums::of(function.name()).filter(|(range, _)| is_quick(*range.end())) {
            let (first, last) = ((*range.start()).into(), (*range.end()).into());
            assert_eq!(sum(&Sieve::new().threads(3), function, first, last).unwrap(), expected, "{function}");
        }
        let top = u128::from(u64::MAX);
        assert_eq!(Sieve::new().reduce(&FunctionSum(function), top..=top).unwrap(), function.at(top));
    }
    assert_eq!([0, 1, 2, 3, E13 as u64].map(primeroll::mertens), [0, 1, 0, -1, MERTENS_1E13 as i64]);
}

#[test]
#[ignore = "slow"]
fn the_sum_of_all_divisors_passes_i128() {
    let sum = Sieve::new().reduce(&FunctionSum(Function::DivisorSum), ..=u128::from(u64::MAX)).unwrap();
    assert!(sum.to_i128().is_none() && sum.to_u128().is_some());
}

#[test]
fn the_combinatorial_engine_says_what_it_cannot_do() {
    for &function in Function::ALL {
        let result = sum(&from_zero(), function, 0, 100);
        assert_eq!(result.is_ok(), FROM_ZERO.contains(&function));
        assert!(result.is_ok() || result.unwrap_err().to_string().contains("no method"));
    }
    let error = sum(&from_zero(), Function::Totient, 1 << 64, 1 << 64).unwrap_err();
    assert!(error.to_string().contains("stops at 2^64-1"), "{error}");
}

#[test]
fn a_memory_limit_is_met_or_refused() {
    let tight = from_zero().memory_limit(12 << 20).threads(3);
    assert_eq!(sum(&tight, Function::Moebius, 0, E13).unwrap(), MERTENS_1E13);
    let error = sum(&from_zero().memory_limit(6 << 20), Function::Moebius, 0, u64::MAX.into()).unwrap_err();
    assert!(matches!(error, Error::Memory { .. }), "{error}");
}

#[test]
fn progress_rises_to_its_total_and_a_flag_stops_it() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&reports);
    let sieve = Sieve::new().on_progress(move |progress| seen.lock().unwrap().push((progress.done, progress.total)));
    assert_eq!(sum(&sieve, Function::Liouville, 0, E12).unwrap(), -522_626);
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted() && reports.last().is_some_and(|(done, total)| done == total), "{reports:?}");

    for function in [Function::Moebius, Function::Totient, Function::DivisorSum] {
        stop_at(Sieve::new(), function, 10_u128.pow(17), 1e-9);
    }
}

#[cfg(feature = "serde")]
mod saved {
    use std::fs;
    use std::path::Path;
    use std::time::Duration;

    use primeroll::{Shard, Split, merge_with};
    use tempfile::{TempDir, tempdir};

    use super::*;

    const FILE: &str = "shard-0-of-1.json";

    fn saving(directory: &Path) -> Sieve {
        Sieve::new().state(directory, Duration::ZERO)
    }

    /// An unfinished sum of mu to 1e13.
    const COMMITTED: &str = include_str!("state-v3/unfinished-mertens/shard-0-of-1.json");

    fn directory_with(text: &str) -> TempDir {
        let directory = tempdir().unwrap();
        fs::write(directory.path().join(FILE), text).unwrap();
        directory
    }

    /// The committed state with the number in one `field` changed, and its checksum mended.
    fn forged(field: &str, change: impl Fn(i128) -> i128) -> TempDir {
        let (head, rest) = COMMITTED.split_once(r#""state":"#).unwrap();
        let key = format!(r#""{field}":""#);
        let (before, rest) = rest.split_once(r#","checksum""#).unwrap().0.split_once(&key).unwrap();
        let (number, after) = rest.split_once('"').unwrap();
        let state = format!(r#"{before}{key}{}"{after}"#, change(number.parse().unwrap()));
        directory_with(&format!(r#"{head}"state":{state},"checksum":"{:08x}"}}"#, crc32fast::hash(state.as_bytes())))
    }

    fn resume(directory: &TempDir) -> Result<i128, Error> {
        sum(&saving(directory.path()), Function::Moebius, 0, E13)
    }

    #[test]
    fn a_committed_file_resumes() {
        assert_eq!(resume(&directory_with(COMMITTED)).unwrap(), MERTENS_1E13);
        // Starting afresh would give the right answer too, so the saved value is raised.
        let raised = forged("value", |value| value + 5);
        assert_eq!(resume(&raised).unwrap(), MERTENS_1E13 + 5);
        let checked = sum(&saving(raised.path()).check(true), Function::Moebius, 0, E13);
        assert!(matches!(checked, Err(Error::Mismatch { .. })), "{checked:?}");
    }

    #[test]
    fn impossible_state_is_refused() {
        let too_large = resume(&forged("value", |value| value + 2 * E13 as i128));
        assert!(matches!(too_large, Err(Error::Implausible { .. })), "{too_large:?}");
        let error = resume(&forged("u", |u| u - 1)).unwrap_err();
        assert!(error.to_string().contains("the parameter u"), "{error}");
    }

    #[test]
    fn a_stopped_sum_goes_on() {
        let directory = tempdir().unwrap();
        stop_at(saving(directory.path()).threads(1), Function::Totient, E13, 0.1);
        assert!(fs::read_to_string(directory.path().join(FILE)).unwrap().contains(r#""split":"#));
        let resumed = sum(&saving(directory.path()).threads(3), Function::Totient, 0, E13).unwrap();
        assert_eq!(resumed, primeroll::summatory::totient_sum(E13 as u64) as i128);
    }

    #[test]
    fn shards_of_the_terms_merge() {
        for (function, count) in FROM_ZERO.into_iter().zip([16, 2, 3, 5, 1, 7]) {
            let (directory, task) = (tempdir().unwrap(), FunctionSum(function));
            for index in 0..count {
                let shard = saving(directory.path()).split(Split::Terms).shard(Shard::new(index, count).unwrap());
                shard.check(count == 3).report(&task, 12_345..=20_000_000_000).unwrap();
            }
            let whole = Sieve::new().reduce(&task, 12_345..=20_000_000_000).unwrap();
            assert_eq!(merge_with(directory.path(), &task).unwrap(), whole, "{function}");
        }
    }
}
