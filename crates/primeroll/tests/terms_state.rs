//! Saved work from zero: resuming it, splitting it by terms, format 2, and its faults.

#![cfg(feature = "serde")]

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use primeroll::{Engine, Error, Selection, Shard, Sieve, Split, StateError, Task, merge};
use primeroll_testkit::{awkward, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use tempfile::tempdir;

const E14: u64 = 10_u64.pow(14);
const PI_1E14: u64 = 3_204_941_750_802;

fn saving(directory: &Path) -> Sieve {
    Sieve::new().state(directory, Duration::ZERO)
}

fn share(directory: &Path, index: u32, count: u32) -> Sieve {
    saving(directory).split(Split::Terms).shard(Shard::new(index, count).unwrap())
}

/// Runs a count until it reports that `share` of its work.
fn stop_count_at(sieve: Sieve, last: u64, share: f64) {
    let flag = Arc::new(AtomicBool::new(false));
    let sieve = sieve.cancel_on(Arc::clone(&flag)).on_progress(move |progress| {
        flag.fetch_or(progress.done as f64 >= share * progress.total as f64, Ordering::Relaxed);
    });
    assert!(matches!(sieve.run(Task::Count, ..=last), Err(Error::Cancelled)));
}

fn saved(directory: &Path) -> String {
    fs::read_to_string(directory.join("shard-0-of-1.json")).unwrap()
}

/// Replaces the value of the first `field` of a state file, and mends its checksum.
fn forge(path: &Path, field: &str, value: &str) {
    let text = fs::read_to_string(path).unwrap();
    let (head, state) = text.split_once(r#""state":"#).unwrap();
    let (before, after) = state.split_once(r#","checksum""#).unwrap().0.split_once(field).unwrap();
    let state = format!("{before}{field}{value}{}", &after[after.find('"').unwrap()..]);
    fs::write(path, format!(r#"{head}"state":{state},"checksum":"{:08x}"}}"#, crc32fast::hash(state.as_bytes())))
        .unwrap();
}

#[test]
fn a_stopped_count_goes_on_and_ends_in_format_1() {
    let directory = tempdir().unwrap();
    let sieve = saving(directory.path());
    stop_count_at(sieve.clone().threads(1).memory_limit(4 << 20), E14, 0.1);
    assert!(saved(directory.path()).starts_with(r#"{"version":2"#));
    assert!(matches!(merge(directory.path()), Err(Error::State(StateError::Incomplete { .. }))));

    // Starting afresh would give the right answer too, so the saved value is raised.
    let text = saved(directory.path());
    let value: i128 = text.split_once(r#""value":""#).unwrap().1.split('"').next().unwrap().parse().unwrap();
    forge(&directory.path().join("shard-0-of-1.json"), r#""value":""#, &(value + 5).to_string());
    assert_eq!(sieve.clone().threads(3).count(..=E14).unwrap(), PI_1E14 + 5);
    assert!(saved(directory.path()).starts_with(r#"{"version":1"#));
    assert!(matches!(sieve.check(true).count(..=E14), Err(Error::Mismatch { .. })));
}

#[test]
fn a_count_that_is_too_far_from_li_is_not_returned() {
    let directory = tempdir().unwrap();
    stop_count_at(saving(directory.path()).threads(1), E14, 0.1);
    forge(&directory.path().join("shard-0-of-1.json"), r#""value":""#, "1");
    assert!(matches!(saving(directory.path()).count(..=E14), Err(Error::Implausible { .. })));

    let directory = tempdir().unwrap();
    share(directory.path(), 0, 1).run(Task::Count, ..=1_000_000).unwrap();
    forge(&directory.path().join("shard-0-of-1.json"), r#""value":""#, "79498");
    assert!(merge(directory.path()).unwrap_err().to_string().contains("79498 primes up to 1000000"));
}

#[test]
fn a_stopped_check_goes_on() {
    let directory = tempdir().unwrap();
    let sieve = saving(directory.path()).check(true);
    stop_count_at(sieve.clone().threads(1), E14, 0.55);
    assert!(saved(directory.path()).contains(r#""next":null,"check":[{"#));
    assert_eq!(sieve.count(..=E14).unwrap(), PI_1E14);
    assert!(saved(directory.path()).starts_with(r#"{"version":1"#));
}

#[test]
fn sieves_and_counts_from_zero_take_over_from_each_other() {
    let directory = tempdir().unwrap();
    stop_count_at(saving(directory.path()).engine(Engine::Eratosthenes), E14, 1e-6);
    let text = saved(directory.path());
    assert!(text.starts_with(r#"{"version":1"#) && !text.contains(r#""next":"0""#), "{text}");
    assert_eq!(saving(directory.path()).count(..=E14).unwrap(), PI_1E14);

    let directory = tempdir().unwrap();
    stop_count_at(saving(directory.path()).engine(Engine::Combinatorial), 100_000_000, 0.0);
    assert!(saved(directory.path()).starts_with(r#"{"version":2"#));
    assert_eq!(saving(directory.path()).engine(Engine::Atkin).count(..=100_000_000).unwrap(), 5_761_455);
}

#[test]
fn committed_version_2_files_open_and_resume() {
    let copy = |name: &str| {
        let directory = tempdir().unwrap();
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/state-v2").join(name)).unwrap() {
            let entry = entry.unwrap();
            fs::copy(entry.path(), directory.path().join(entry.file_name())).unwrap();
        }
        directory
    };
    assert_eq!(merge(copy("split-sum").path()).unwrap().sum(), Some(24_739_512_092_254_535 - 76_127));
    assert_eq!(saving(copy("unfinished-count").path()).count(..=E14).unwrap(), PI_1E14);
}

#[test]
fn shards_with_other_threads_and_limits_agree() {
    let directory = tempdir().unwrap();
    let shard = |index| share(directory.path(), index, 3);
    assert!(matches!(shard(0).memory_limit(1 << 20).run(Task::Count, ..=E14), Err(Error::Memory { .. })));
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 0);

    shard(2).threads(4).run(Task::Count, ..=E14).unwrap();
    shard(0).memory_limit(8 << 20).run(Task::Count, ..=E14).unwrap();
    stop_count_at(shard(1).threads(2), E14, 0.0);
    assert!(merge(directory.path()).unwrap_err().to_string().ends_with("shard 1 of 3 is unfinished"));
    shard(1).threads(1).run(Task::Count, ..=E14).unwrap();
    assert_eq!(merge(directory.path()).unwrap().count(), Some(PI_1E14));
}

#[test]
fn a_split_is_refused_where_it_has_no_meaning() {
    let directory = tempdir().unwrap();
    let sieve = share(directory.path(), 0, 2);
    let refusals = [
        Sieve::new().split(Split::Terms).run(Task::Count, ..100).err(),
        sieve.count(..100).err(),
        sieve.run(Task::Gaps, ..100).err(),
        sieve.fold(..100, || (), |(), _| (), |(), ()| ()).err(),
        sieve.clone().engine(Engine::Eratosthenes).run(Task::Count, ..100).err(),
        sieve.clone().select(Selection::tuplets(2).unwrap()).run(Task::Count, ..100).err(),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::Unsupported { .. }))), "{refusals:?}");

    sieve.run(Task::Count, ..100).unwrap();
    for other in [share(directory.path(), 1, 2).split(Split::Range), share(directory.path(), 1, 2).check(true)] {
        assert!(matches!(other.run(Task::Count, ..100), Err(Error::State(StateError::OtherJob { .. }))));
    }
}

#[test]
fn forged_terms_are_refused_despite_their_checksum() {
    let forgeries = [
        (r#""x":""#, "999", "another range"),
        (r#""y":""#, "5", "parameter y"),
        (r#""z":""#, "18446744073709551615", "parameter z"),
        (r#""start":[""#, "7", "outside its share"),
        (r#""start":[""#, "0", "do not fit"),
        (r#""stop":[""#, "1920", "outside its share"),
        (r#""value":""#, "1", "the check failed"),
    ];
    for (field, value, cause) in forgeries {
        let directory = tempdir().unwrap();
        for index in 0..2 {
            share(directory.path(), index, 2).check(true).run(Task::Count, ..10_000_000_000).unwrap();
        }
        forge(&directory.path().join("shard-1-of-2.json"), field, value);
        let message = merge(directory.path()).unwrap_err().to_string();
        assert!(message.contains(cause), "{field}{value}: {message}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn shares_of_the_terms_merge_to_the_single_run(
        task in select(vec![Task::Count, Task::Sum]),
        (first, last) in (prop_oneof![Just(0), awkward(1 << 30)], awkward(1 << 36)),
        shards in 1..=20_u32,
        check: bool,
    ) {
        let directory = tempdir().unwrap();
        for index in (0..shards).rev() {
            let report = share(directory.path(), index, shards).check(check).run(task, first..=last).unwrap();
            prop_assert_eq!((report.count(), report.sum(), report.to_string()), (None, None, String::new()));
        }
        prop_assert_eq!(merge(directory.path()).unwrap(), Sieve::new().run(task, first..=last).unwrap());
    }
}
