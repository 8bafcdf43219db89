//! The scheduler's answers against Eratosthenes, and Theorem 1.1 by counted work and counted bytes.

#![cfg(all(feature = "atkin", feature = "eratosthenes"))]

use primeroll_eratosthenes::{Tuning, primes};
use primeroll_incremental::{Advance, AtkinSieve, EratosthenesSieve, Incremental, Segment, SegmentSieve};
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// No call of the paper's `next()` may do more work than this, at any height.
const CALL_WORK: u64 = 8192;

/// Eratosthenes starts by testing, which costs more. Within this many integers of the start, `nextprime()` may do
/// that much work, and that much more for each integer.
const START_LEN: u64 = 1 << 23;
const START_CALL_WORK: u64 = 16_384;
const START_WORK_PER_INTEGER: u64 = 256;

/// Another sieve with its own segment length, and its bound divided by `understatement`.
#[derive(Clone)]
struct Altered<S> {
    sieve: S,
    len: u64,
    understatement: u64,
}

impl<S: SegmentSieve> SegmentSieve for Altered<S> {
    fn segment_len(&self, _first: u64) -> u64 {
        self.len
    }

    fn begin(&mut self, segment: &mut Segment) -> u64 {
        self.sieve.begin(segment) / self.understatement
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        self.sieve.advance(segment, budget)
    }
}

/// Runs through `swaps` swaps, checking the work of every call. The two kinds of call take turns.
fn check_pace(sieve: impl SegmentSieve, start: u64, start_len: u64, swaps: u64, work_per_integer: u64) {
    let mut sieve = Incremental::with_sieve(sieve, start..);
    let (mut expected, mut position, mut before) = (primes(start..).peekable(), start, sieve.statistics());
    for call in 0_u64.. {
        let passed = if call % 1024 < 512 {
            assert_eq!(sieve.next_integer(), Some((position, expected.next_if_eq(&position).is_some())));
            1
        } else {
            let prime = sieve.next().unwrap();
            assert_eq!(Some(prime), expected.next());
            prime + 1 - position
        };
        let after = sieve.statistics();
        let allowed = if call % 1024 >= 512 && position - start < start_len {
            START_CALL_WORK + START_WORK_PER_INTEGER * (passed - 1)
        } else {
            CALL_WORK + work_per_integer * (passed - 1)
        };
        assert!(after.work - before.work <= allowed, "{} units at {position}", after.work - before.work);
        position += passed;
        before = after;
        if after.swaps == swaps {
            break;
        }
    }
    assert_eq!(before.overruns, 0, "from {start}");
}

#[test]
fn thousands_of_swaps_from_zero_have_no_overrun() {
    check_pace(AtkinSieve::default().with_memory_limit(4096), 0, 0, 3000, 8);
    check_pace(EratosthenesSieve::tuned(Tuning { row_bytes: 512, ..Tuning::default() }), 0, 0, 3000, 32);
}

#[test]
fn atkin_keeps_one_pace_at_every_height() {
    (0..=13).for_each(|exponent| check_pace(AtkinSieve::default(), 10_u64.pow(exponent), 0, 3, 2));
}

#[test]
fn eratosthenes_keeps_one_pace_at_every_height() {
    (0..=15).for_each(|exponent| check_pace(EratosthenesSieve::default(), 10_u64.pow(exponent), START_LEN, 12, 8));
}

#[test]
#[ignore = "slow tier: intervals of billions of integers"]
fn the_pace_holds_over_long_runs_and_at_great_heights() {
    check_pace(AtkinSieve::default(), 0, 0, 300, 2);
    check_pace(EratosthenesSieve::default(), 0, 0, 1000, 4);
    check_pace(EratosthenesSieve::default(), 10_u64.pow(18), 32 * START_LEN, 40, 8);
}

#[test]
fn memory_follows_the_root_and_no_call_frees_much() {
    fn peak_per_root<S: SegmentSieve + Default>(start: u64) -> isize {
        let (mut sieve, first) = measure(|| Incremental::<S>::new(start));
        let ((), later) = measure(|| {
            while sieve.statistics().swaps < 8 {
                sieve.next();
            }
        });
        assert!(later.largest_release <= 8192, "{later:?} from {start}");
        (first.held + later.peak).max(first.peak) / start.isqrt() as isize
    }
    for start in [10_u64.pow(11), 10_u64.pow(12), 10_u64.pow(13)] {
        let [atkin, eratosthenes] = [peak_per_root::<AtkinSieve>(start), peak_per_root::<EratosthenesSieve>(start)];
        assert!((4..32).contains(&atkin) && (1..32).contains(&eratosthenes), "{atkin} and {eratosthenes} at {start}");
    }
}

#[test]
fn atkin_takes_under_four_megabytes_up_to_a_billion() {
    let (count, heap) =
        measure(|| Incremental::<AtkinSieve>::new(0).take_while(|&prime| prime < 1_000_000_000).count());
    assert_eq!(count, 50_847_534);
    assert!(heap.peak < 4_000_000, "{heap:?}");
}

#[test]
fn an_understated_bound_shows_as_an_overrun() {
    let sieve = Altered { sieve: AtkinSieve::default(), len: 500_000, understatement: 100 };
    let mut sieve = Incremental::with_sieve(sieve, ..5_000_000);
    assert!(sieve.by_ref().eq(primes(..5_000_000)));
    let statistics = sieve.statistics();
    assert_eq!((statistics.swaps, statistics.overruns), (9, 9));
    assert!((1..statistics.work).contains(&statistics.overrun_work));
}

#[test]
fn it_ends_for_good_at_the_top_of_u64_and_on_an_empty_range() {
    let mut sieve = Incremental::<EratosthenesSieve>::new(u64::MAX - 60);
    assert_eq!((sieve.next(), sieve.clone().next()), (Some(u64::MAX - 58), None));
    assert!(std::iter::from_fn(|| sieve.next_integer()).eq((u64::MAX - 57..=u64::MAX).map(|n| (n, false))));
    assert_eq!((sieve.next(), sieve.next_integer(), sieve.work_ahead(1)), (None, None, false));

    let mut empty = Incremental::with_sieve(AtkinSieve::default(), 5..5);
    assert_eq!((empty.next_integer(), empty.next(), empty.size_hint()), (None, None, (0, Some(0))));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_mix_of_calls_agrees_with_eratosthenes(range in ranges(u64::MAX, 20_000), len in prop_oneof![0..40_u64, 40..9000_u64], mix: u64) {
        let sieve = Altered { sieve: EratosthenesSieve::default(), len, understatement: 1 };
        let (mut sieve, mut integers) = (Incremental::with_sieve(sieve, range.clone()), range.clone());
        let mut expected = primes(range).peekable();
        for call in 0.. {
            if mix.rotate_left(call) & 15 == 0 {
                sieve.work_ahead(1 + mix % 3000);
            }
            if mix.rotate_left(call) & 1 == 1 {
                prop_assert_eq!(sieve.next_integer(), integers.next().map(|n| (n, expected.next_if_eq(&n).is_some())));
            } else {
                let prime = expected.next();
                prop_assert_eq!(sieve.next(), prime);
                integers.find(|&n| Some(n) == prime);
            }
            if integers.is_empty() {
                break;
            }
        }
        prop_assert_eq!((sieve.next_integer(), sieve.next(), sieve.statistics().overruns), (None, None, 0));
    }
}
