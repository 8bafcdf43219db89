//! Saved state: merging, resuming, the committed format, and every fault.

#![cfg(feature = "serde")]

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use primeroll::{Engine, Error, Selection, Shard, Sieve, StateError, Task, merge};
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use tempfile::tempdir;

fn saving(directory: &Path, index: u32, count: u32) -> Sieve {
    Sieve::new().shard(Shard::new(index, count).unwrap()).state(directory, Duration::ZERO)
}

/// Has `sieve` cancel itself once `done` integers are finished.
fn stopping_at(sieve: Sieve, done: u64) -> Sieve {
    let flag = Arc::new(AtomicBool::new(false));
    sieve
        .cancel_on(Arc::clone(&flag))
        .on_progress(move |progress| _ = flag.fetch_or(progress.done >= done, Ordering::Relaxed))
}

fn fault<T: std::fmt::Debug>(outcome: Result<T, Error>) -> StateError {
    match outcome {
        Err(Error::State(fault)) => fault,
        other => panic!("expected a fault in the state, not {other:?}"),
    }
}

#[test]
fn committed_version_1_files_open_and_resume() {
    let saved = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/state-v1");
    let merged = |name: &str| merge(saved.join(name)).unwrap();
    assert_eq!(merged("triplets").count(), Some(759_256));
    assert_eq!(merged("pattern").count(), Some(1));
    assert_eq!(merged("progression").count(), Some(11));
    assert_eq!(merged("sum").sum(), Some(3 * u128::from(u64::MAX) - 58 - 82 - 94));

    let directory = tempdir().unwrap();
    fs::copy(saved.join("unfinished-gaps/shard-0-of-1.json"), directory.path().join("shard-0-of-1.json")).unwrap();
    assert!(matches!(fault(merge(directory.path())), StateError::Incomplete { .. }));
    let gaps = saving(directory.path(), 0, 1).gaps(..=1_000_000_000).unwrap();
    assert_eq!((gaps.len(), gaps[29].length, gaps[29].after), (30, 282, 436_273_009));
}

#[test]
fn a_cancelled_job_goes_on_with_another_engine() {
    for task in [Task::Count, Task::Sum, Task::Gaps] {
        let (directory, range) = (tempdir().unwrap(), 0..=2_000_000_000);
        let sieve = saving(directory.path(), 0, 1);
        for (engine, done) in [(Engine::Rolling, 3_000_000), (Engine::Atkin, 50_000_000)] {
            let outcome = stopping_at(sieve.clone().engine(engine), done).run(task, range.clone());
            assert!(matches!(outcome, Err(Error::Cancelled)), "{outcome:?}");
        }
        let saved = fs::read_to_string(directory.path().join("shard-0-of-1.json")).unwrap();
        assert!(!saved.contains(r#""next":"0""#) && !saved.contains(r#""next":null"#), "{saved}");

        let expected = Sieve::new().run(task, range.clone()).unwrap();
        assert_eq!(sieve.clone().threads(3).run(task, range.clone()).unwrap(), expected);
        // Once finished it does no work, so it cannot be cancelled.
        assert_eq!(sieve.cancel_on(Arc::new(AtomicBool::new(true))).run(task, range).unwrap(), expected);
    }
}

#[test]
fn every_cut_and_every_altered_byte_is_refused_and_left_alone() {
    let directory = tempdir().unwrap();
    let (sieve, path) = (saving(directory.path(), 0, 1), directory.path().join("shard-0-of-1.json"));
    sieve.gaps(..30).unwrap();
    let whole = fs::read_to_string(&path).unwrap().trim_end().as_bytes().to_vec();
    let cuts = (0..whole.len()).map(|len| whole[..len].to_vec());
    let flips = (0..whole.len()).map(|at| [&whole[..at], &[whole[at] ^ 1], &whole[at + 1..]].concat());
    for bytes in cuts.chain(flips) {
        fs::write(&path, &bytes).unwrap();
        assert!(matches!(fault(sieve.gaps(..30)), StateError::Damaged { .. }), "{}", String::from_utf8_lossy(&bytes));
        assert!(matches!(fault(merge(directory.path())), StateError::Damaged { .. }));
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    fs::write(&path, r#"{"version": 4, "shape": "unknown"}"#).unwrap();
    assert!(matches!(fault(sieve.gaps(..30)), StateError::Newer { version: 4, .. }));
}

#[test]
fn a_result_that_could_overflow_a_merge_is_refused_despite_its_checksum() {
    let directory = tempdir().unwrap();
    for result in [r#"{"count":"18446744073709551615"}"#, r#"{"gaps":{"ends":["90","3"],"records":[]}}"#] {
        let state = format!(
            r#"{{"report":{{"start":"0","stop":"99","selection":"primes","shard":0,"shards":1,"result":{result}}},"next":null}}"#
        );
        let file = format!(r#"{{"version":1,"state":{state},"checksum":"{:08x}"}}"#, crc32fast::hash(state.as_bytes()));
        fs::write(directory.path().join("shard-0-of-1.json"), file).unwrap();
        assert!(fault(merge(directory.path())).to_string().contains("impossible"));
    }
}

#[test]
fn a_directory_holds_one_job() {
    let directory = tempdir().unwrap();
    let shard = |index, count| saving(directory.path(), index, count);
    shard(0, 2).count(..100).unwrap();
    let twins = shard(1, 2).select(Selection::tuplets(2).unwrap());
    let others = [
        (shard(0, 2), Task::Count, 101),
        (shard(1, 2), Task::Sum, 100),
        (shard(0, 3), Task::Count, 100),
        (twins, Task::Count, 100),
    ];
    for (sieve, task, end) in others {
        assert!(matches!(fault(sieve.run(task, ..end)), StateError::OtherJob { .. }));
    }
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2, "only the first shard's file and lock");

    fs::copy(directory.path().join("shard-0-of-2.json"), directory.path().join("shard-1-of-2.json")).unwrap();
    assert!(fault(merge(directory.path())).to_string().contains("it holds shard 0/2"));
}

#[test]
fn one_of_two_jobs_that_start_together_is_refused() {
    for _ in 0..40 {
        let (directory, start) = (tempdir().unwrap(), std::sync::Barrier::new(2));
        let job = |index| {
            start.wait();
            saving(directory.path(), index, 2).count(..100 + u64::from(index))
        };
        let outcomes =
            std::thread::scope(|scope| [scope.spawn(|| job(1)), scope.spawn(|| job(0))].map(|job| job.join()));
        let refusals: Vec<_> = outcomes.into_iter().filter_map(|outcome| outcome.unwrap().err()).collect();
        assert!(matches!(refusals[..], [Error::State(StateError::OtherJob { .. })]), "{refusals:?}");
        assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2, "only one shard's file and lock");
    }
}

#[test]
fn a_job_is_written_in_the_earliest_format_that_has_it() {
    let progression = |modulus| Selection::wide_progression(modulus, 1).unwrap();
    for (modulus, first, version) in [(4, 0, 1), (4, 1 << 64, 2), (1 << 64, 0, 3)] {
        let directory = tempdir().unwrap();
        let report =
            saving(directory.path(), 0, 1).select(progression(modulus)).run_wide(Task::Gaps, first..first + 999);
        let saved = fs::read_to_string(directory.path().join("shard-0-of-1.json")).unwrap();
        assert!(saved.starts_with(&format!(r#"{{"version":{version},"#)), "{saved}");
        assert_eq!(merge(directory.path()).unwrap(), report.unwrap());
    }
}

#[test]
fn a_released_file_opens_with_its_fields_in_another_order() {
    let directory = tempdir().unwrap();
    let (report, path) =
        (saving(directory.path(), 0, 1).run(Task::Gaps, ..30), directory.path().join("shard-0-of-1.json"));
    let sorted: serde_json::Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    fs::write(&path, format!("{sorted:#}")).unwrap();
    assert_eq!(merge(directory.path()).unwrap(), report.unwrap());
}

#[test]
fn a_merge_names_what_is_missing_and_unfinished() {
    let directory = tempdir().unwrap();
    saving(directory.path(), 1, 9).count(..1000).unwrap();
    for index in [4, 5, 7] {
        saving(directory.path(), index, 9).cancel_on(Arc::new(AtomicBool::new(true))).count(..1000).unwrap_err();
    }
    let message = fault(merge(directory.path())).to_string();
    assert!(message.ends_with("shards 0, 2-3, 6, 8 of 9 are missing; shards 4-5, 7 of 9 are unfinished"), "{message}");
}

#[test]
fn a_shard_has_one_process_at_a_time() {
    let directory = tempdir().unwrap();
    let (rival, refused) = (saving(directory.path(), 0, 1), Arc::new(AtomicBool::new(false)));
    let seen = Arc::clone(&refused);
    let first = rival.clone().on_progress(move |_| {
        seen.store(matches!(fault(rival.count(..100)), StateError::Busy { .. }), Ordering::Relaxed)
    });
    assert_eq!((first.count(..100).unwrap(), refused.load(Ordering::Relaxed)), (25, true));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_or_unwritable_disk_leaves_the_last_save() {
    let directory = tempdir().unwrap();
    let (sieve, path) = (saving(directory.path(), 0, 1), directory.path().join("shard-0-of-1.json"));
    stopping_at(sieve.clone(), 5_000_000).count(..2_000_000_000).unwrap_err();
    let before = fs::read(&path).unwrap();

    std::os::unix::fs::symlink("/dev/full", path.with_extension("tmp")).unwrap();
    assert!(fault(sieve.count(..2_000_000_000)).to_string().contains("No space left"));
    fs::create_dir(path.with_extension("tmp")).unwrap(); // Even root cannot write a file over this.
    assert!(matches!(fault(sieve.count(..2_000_000_000)), StateError::Io { .. }));
    assert_eq!(fs::read(&path).unwrap(), before);

    fs::remove_dir(path.with_extension("tmp")).unwrap();
    assert_eq!(sieve.count(..2_000_000_000).unwrap(), 98_222_287);
}

proptest! {
    #![proptest_config(seeded(90))]

    #[test]
    fn shards_merge_to_the_single_run(
        task in select(vec![Task::Count, Task::Sum, Task::Gaps]),
        size in 0..=6_u32,
        shards in 1..=64_u32,
        range in prop_oneof![ranges(300, 300), ranges(u64::MAX, 50_000)],
    ) {
        let (directory, selection) = (tempdir().unwrap(), Selection::tuplets(size).unwrap_or_default());
        for index in (0..shards).rev() {
            saving(directory.path(), index, shards).select(selection.clone()).run(task, range.clone()).unwrap();
        }
        prop_assert_eq!(merge(directory.path()).unwrap(), Sieve::new().select(selection).run(task, range).unwrap());
    }
}
