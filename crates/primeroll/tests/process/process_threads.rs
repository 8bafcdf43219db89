//! The threads that a job starts, and the pools that it leaves alone.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use primeroll::{Order, Sieve};

use crate::{in_child, status};

const PI_1E9: u64 = 50_847_534;

/// The most threads that `job` was seen to add to the process.
fn threads_started(sieve: Sieve, job: impl FnOnce(Sieve)) -> u64 {
    let before = status("Threads:");
    let most = Arc::new(AtomicU64::new(0));
    let seen = Arc::clone(&most);
    job(sieve.on_progress(move |_| _ = seen.fetch_max(status("Threads:"), Ordering::Relaxed)));
    most.load(Ordering::Relaxed).saturating_sub(before)
}

fn count_by_stream(sieve: &Sieve, stop: u64) -> u64 {
    let mut count = 0;
    let pack = |primes: &[u64], parcel: &mut u64| *parcel += primes.len() as u64;
    let deliver = |parcel: &mut u64| {
        count += std::mem::take(parcel);
        ControlFlow::<()>::Continue(())
    };
    sieve.stream(..stop, Order::Ascending, pack, deliver).unwrap();
    count
}

#[test]
fn no_more_threads_start_than_are_asked_for() {
    in_child(&[("RAYON_NUM_THREADS", "64")], || {
        let sieve = Sieve::new().threads(2);
        assert_eq!(
            threads_started(sieve.clone(), |sieve| assert_eq!(count_by_stream(&sieve, 1_000_000_000), PI_1E9)),
            2
        );
        assert!(threads_started(sieve, |sieve| assert_eq!(sieve.count(..1_000_000_000).unwrap(), PI_1E9)) <= 1);
    });
}

#[test]
fn a_small_job_starts_no_thread() {
    in_child(&[("RAYON_NUM_THREADS", "64")], || {
        let started = threads_started(Sieve::new(), |sieve| {
            assert_eq!(sieve.count(..1_000_000).unwrap(), 78_498);
            assert_eq!(sieve.sum(..1_000_000).unwrap(), 37_550_402_023);
            assert_eq!(sieve.nth(78_498, 0).unwrap(), Some(999_983));
            assert_eq!(count_by_stream(&sieve, 1_000_000), 78_498);
        });
        assert_eq!(started, 0);
    });
}

#[test]
fn the_environment_gives_the_default_size() {
    in_child(&[("RAYON_NUM_THREADS", "3")], || {
        assert_eq!(
            threads_started(Sieve::new(), |sieve| assert_eq!(count_by_stream(&sieve, 1_000_000_000), PI_1E9)),
            3
        );
    });
}

/// The names of the threads that fold the primes below 1e9.
fn folding_threads() -> HashSet<Option<String>> {
    let names = Mutex::new(HashSet::new());
    let identity = || {
        names.lock().unwrap().insert(std::thread::current().name().map(String::from));
        0
    };
    assert_eq!(Sieve::new().fold(..1_000_000_000, identity, |count, _| count + 1, |a, b| a + b).unwrap(), PI_1E9);
    names.into_inner().unwrap()
}

#[test]
fn the_global_pool_can_be_built_after_a_job_and_a_callers_pool_does_the_work() {
    in_child(&[("RAYON_NUM_THREADS", "8")], || {
        assert_eq!(primeroll::count(..1_000_000_000), PI_1E9);
        let builder = |name: &'static str| rayon::ThreadPoolBuilder::new().num_threads(3).thread_name(|_| name.into());
        builder("global").build_global().unwrap();
        assert_eq!(rayon::scope(|_| folding_threads()), HashSet::from([Some("global".into())]));
        let pool = builder("installed").build().unwrap();
        assert_eq!(pool.install(folding_threads), HashSet::from([Some("installed".into())]));
    });
}

#[test]
fn a_forked_child_can_count() {
    in_child(&[("RAYON_NUM_THREADS", "4")], || {
        assert_eq!(primeroll::count(..1_000_000_000), PI_1E9);
        // SAFETY: no other thread of this process is at work, so none holds a lock that the child needs.
        let child = unsafe { libc::fork() };
        if child == 0 {
            // SAFETY: it takes no pointer. It ends a child that would otherwise hang for ever.
            unsafe { libc::alarm(600) };
            let is_wrong = primeroll::count(..1_000_000_000) != PI_1E9;
            // SAFETY: it takes no pointer, and the child has nothing to flush.
            unsafe { libc::_exit(is_wrong.into()) };
        }
        let mut wait_status = -1;
        // SAFETY: the pointer is to a live integer.
        assert_eq!(unsafe { libc::waitpid(child, &raw mut wait_status, 0) }, child);
        assert_eq!(wait_status, 0);
    });
}
