//! Counts, sums and nth primes by the combinatorial engine, and the choice between it and a sieve.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use primeroll::{Engine, Error, Order, Selection, Shard, Sieve, Task, primes};
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{awkward, cases, ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const E13: u64 = 10_u64.pow(13);
const PI_1E13: u64 = 346_065_536_839;

fn combinatorial() -> Sieve {
    Sieve::new().engine(Engine::Combinatorial)
}

/// Checks the published values whose arguments, or whose primes, are wanted.
fn check_published(is_wanted: impl Fn(u128) -> bool) {
    for sieve in [Sieve::new(), combinatorial().threads(3).check(true)] {
        for (x, count) in cases::from_zero("count").filter(|&(x, _)| is_wanted(x)) {
            assert_eq!(u128::from(sieve.count(..=x as u64).unwrap()), count, "the count up to {x}");
        }
        for (x, sum) in cases::from_zero("sum").filter(|&(x, _)| is_wanted(x)) {
            assert_eq!(sieve.sum(..=x as u64).unwrap(), sum, "the sum up to {x}");
        }
        for (n, prime) in cases::from_zero("nth").filter(|&(_, prime)| is_wanted(prime)) {
            assert_eq!(sieve.nth(n as u64, 0).unwrap(), Some(prime as u64), "prime number {n}");
        }
    }
}

#[test]
fn published_values() {
    check_published(|height| height < 1 << 46);
}

#[test]
#[ignore = "slow tier"]
fn high_published_values() {
    check_published(|height| (1 << 46..=10_u128.pow(18)).contains(&height));
}

#[test]
fn a_difference_at_height_matches_the_sieve() {
    let range = E13 - 50_000_000..=E13 + 50_000_000;
    let sieved = Sieve::new().engine(Engine::Eratosthenes);
    assert_eq!(combinatorial().count(range.clone()).unwrap(), sieved.count(range.clone()).unwrap());
    assert_eq!(combinatorial().sum(range.clone()).unwrap(), sieved.sum(range).unwrap());
}

#[test]
fn the_first_primes_are_found_from_zero() {
    for (n, prime) in (1..).zip(primes(..3000)) {
        assert_eq!(combinatorial().nth(n, 0).unwrap(), Some(prime));
    }
    assert_eq!(combinatorial().nth(u64::MAX, 0).unwrap(), None);
}

#[test]
fn what_needs_the_primes_is_refused_with_an_engine_that_has_them() {
    let refusals = [
        combinatorial().gaps(..100).err(),
        combinatorial().select(Selection::tuplets(2).unwrap()).count(..100).err(),
        combinatorial().select(Selection::progression(4, 1).unwrap()).sum(..100).err(),
        combinatorial().fold(..100, || (), |(), _| (), |(), ()| ()).err(),
        combinatorial().stream(0..0, Order::Ascending, |_, (): &mut ()| (), |()| ControlFlow::Break(())).err(),
    ];
    for refusal in refusals {
        assert!(matches!(refusal, Some(Error::Unsupported { reason, .. }) if reason.contains("eratosthenes")));
    }
}

#[test]
fn a_sieve_is_checked_by_another() {
    for engine in [Engine::Auto, Engine::Rolling, Engine::IncrementalEratosthenes] {
        let sieve = Sieve::new().engine(engine).check(true);
        assert_eq!(sieve.gaps(..1000).unwrap(), Sieve::new().gaps(..1000).unwrap());
        assert_eq!(sieve.nth(78_498, 0).unwrap(), Some(999_983));
        assert_eq!(sieve.select(Selection::tuplets(2).unwrap()).count(..1000).unwrap(), 35);
    }
}

#[test]
fn progress_rises_in_steps_to_the_total() {
    for (check, first) in [(false, 0), (true, 0), (true, E13 / 3)] {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&seen);
        let sieve = Sieve::new().threads(2).check(check).on_progress(move |progress| {
            log.lock().unwrap().push((progress.done, progress.total));
        });
        sieve.count(first..10 * E13).unwrap();
        let (seen, total) = (seen.lock().unwrap(), 10 * E13 - first);
        assert!(seen.is_sorted() && seen.last() == Some(&(total, total)), "{seen:?}");
        assert!(seen.windows(2).all(|pair| pair[1].0 - pair[0].0 <= total / 2 + 1), "{seen:?}");
    }
}

#[test]
fn a_flag_cancels_between_pieces() {
    let flag = Arc::new(AtomicBool::new(false));
    let sieve = combinatorial().cancel_on(Arc::clone(&flag)).on_progress(move |progress| {
        assert!(progress.done < progress.total / 2);
        flag.fetch_or(progress.done > 0, Ordering::Relaxed);
    });
    assert!(matches!(sieve.threads(2).count(..10_000 * E13), Err(Error::Cancelled)));
}

#[test]
fn a_memory_limit_is_kept_or_the_job_refused() {
    for limit in [4 << 20, 5 << 20, 16 << 20] {
        let (count, usage) = measure(|| combinatorial().threads(1).memory_limit(limit).count(..=10 * E13).unwrap());
        assert!(count == 3_204_941_750_802 && usage.peak as u64 <= limit, "in {limit}: {usage:?}");
    }
    assert_eq!(combinatorial().threads(64).memory_limit(8 << 20).count(..=E13).unwrap(), PI_1E13);
    assert!(matches!(combinatorial().memory_limit(2 << 20).count(..), Err(Error::Memory { .. })));
}

/// The notes and the first estimate of a count up to `last`, which is then cancelled.
fn first_signs(sieve: Sieve, last: u128) -> (Vec<String>, Option<Duration>, Option<Error>) {
    let (flag, signs) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new((Vec::new(), None))));
    let (notes, estimates) = (Arc::clone(&signs), Arc::clone(&signs));
    let sieve =
        sieve.threads(1).cancel_on(Arc::clone(&flag)).on_note(move |note| notes.lock().unwrap().0.push(note.into()));
    let sieve = sieve.on_progress(move |progress| {
        estimates.lock().unwrap().1 = progress.remaining;
        flag.fetch_or(progress.remaining.is_some(), Ordering::Relaxed);
    });
    let error = sieve.run_wide(Task::Count, ..=last).err();
    let (notes, estimate) = signs.lock().unwrap().clone();
    (notes, estimate, error)
}

#[test]
fn a_lack_of_memory_that_would_cost_a_year_is_refused_with_an_amount_that_does() {
    let x = 10_u128.pow(22);
    let (_, _, error) = first_signs(Sieve::new().memory_limit(50 << 20), x);
    let Some(Error::Memory { needed, .. }) = error else { panic!("{error:?}") };
    let (notes, estimate, error) = first_signs(Sieve::new().memory_limit(needed), x);
    assert!(matches!(error, Some(Error::Cancelled)) && estimate.unwrap().as_secs() <= 366 * 86_400, "{estimate:?}");
    assert!(matches!(&notes[..], [note] if note.contains("smaller tables")), "{notes:?}");
}

#[test]
fn a_milder_lack_of_memory_gets_a_note_and_none_gets_none() {
    let (notes, ..) = first_signs(Sieve::new().memory_limit(1 << 20), E13.into());
    assert!(matches!(&notes[..], [note] if note.contains("this job sieves") && note.contains("MiB")), "{notes:?}");
    assert_eq!(first_signs(Sieve::new(), 10_u128.pow(18)).0, [""; 0]);
}

#[test]
fn a_selection_is_checked_without_sieving_all_integers() {
    // Any other engine would take days.
    let sieve = Sieve::new().select(Selection::progression(1_000_000_000, 1).unwrap());
    let range = ..=10 * E13;
    assert_eq!(sieve.clone().check(true).count(range).unwrap(), sieve.count(range).unwrap());
    assert_eq!(sieve.clone().check(true).gaps(range).unwrap(), sieve.gaps(range).unwrap());
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn any_range_and_its_shards_match_the_sieve(
        range in ranges(1 << 38, 3_000_000),
        threads in 1..=5_usize,
        shards in 1..4_u32,
    ) {
        let shard = |index| combinatorial().threads(threads).shard(Shard::new(index, shards).unwrap());
        let count: u64 = (0..shards).map(|index| shard(index).count(range.clone()).unwrap()).sum();
        let sum: u128 = (0..shards).map(|index| shard(index).sum(range.clone()).unwrap()).sum();
        prop_assert_eq!((count, sum), (primes(range.clone()).count() as u64, primes(range).map(u128::from).sum()));
    }

    #[test]
    fn the_nth_prime_after_any_number_matches_the_sieve(
        after in awkward(1 << 38),
        (n, shift) in (1..2_000_000_u64, 0..20_u32),
        engine in select(vec![Engine::Auto, Engine::Combinatorial]),
    ) {
        let n = (n >> shift).max(1);
        prop_assert_eq!(Sieve::new().engine(engine).nth(n, after).unwrap(), primes(after + 1..).nth(n as usize - 1));
    }
}
