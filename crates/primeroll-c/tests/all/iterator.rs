//! The iterator, stepped as the header's inline functions do it.

use std::mem::MaybeUninit;
use std::ops::RangeInclusive;

use primeroll::Selection;
use primeroll_c::*;
use primeroll_testkit::allocator::{Counting, measure};
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn open(start: u64, stop: u64, options: &Options) -> PrimeIterator {
    let mut iterator = MaybeUninit::uninit();
    assert_eq!(primeroll_iterator_open(Some(&mut iterator), start, stop, Some(options)), Status::Ok);
    // SAFETY: opening has written it.
    unsafe { iterator.assume_init() }
}

fn step(iterator: &mut PrimeIterator, is_up: bool) -> Option<u64> {
    let (edge, direction) = if is_up { (iterator.end, 1) } else { (iterator.begin, -1) };
    if iterator.cursor == edge && !primeroll_iterator_load(Some(iterator), direction) {
        return None;
    }
    let before = iterator.cursor;
    iterator.cursor = before.wrapping_offset(direction as isize);
    // SAFETY: the cursor has passed one prime of the batch.
    Some(unsafe { *before.min(iterator.cursor) })
}

/// Whether to seek first and how far into the range, the direction, and how many steps.
fn runs() -> impl Strategy<Value = Vec<(Option<u64>, bool, usize)>> {
    let steps = (0..15_u32).prop_flat_map(|bits| 1..=1_usize << bits);
    prop::collection::vec((prop::option::weighted(0.1, 0..400_000_u64), any::<bool>(), steps), 1..40)
}

/// Some of them reach into the table of small primes.
fn any_range() -> impl Strategy<Value = RangeInclusive<u64>> {
    prop_oneof![ranges(u64::MAX, 300_000), (0..70_000_u64, 60_000..200_000_u64).prop_map(|(start, stop)| start..=stop)]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_walk_agrees_with_a_list(range in any_range(), members in 1..=3_u32, runs in runs()) {
        let (mut options, mut selection) = (primeroll_options_new(), Selection::default());
        if members > 1 {
            prop_assert_eq!(primeroll_select_tuplets(Some(&mut options), members), Status::Ok);
            selection = Selection::tuplets(members).unwrap();
        }
        let all: Vec<u64> = selection.matches(range.clone()).collect();
        let mut iterator = open(*range.start(), *range.end(), &options);
        let mut at = if runs[0].1 { 0 } else { all.len() };
        for (seek, is_up, steps) in runs {
            if let Some(offset) = seek {
                let n = range.start().saturating_sub(1000).saturating_add(offset);
                prop_assert_eq!(primeroll_iterator_seek(Some(&mut iterator), n), Status::Ok);
                at = all.partition_point(|&prime| if is_up { prime < n } else { prime <= n });
            }
            for _ in 0..steps {
                let index = if is_up { Some(at) } else { at.checked_sub(1) }.filter(|&index| index < all.len());
                prop_assert_eq!(step(&mut iterator, is_up), index.map(|index| all[index]));
                at = index.map_or(at, |index| index + usize::from(is_up));
            }
        }
        prop_assert_eq!(primeroll_iterator_close(Some(&mut iterator)), Status::Ok);
    }
}

#[test]
fn wide_swings_keep_within_a_memory_limit() {
    for (start, limit) in [(1 << 40, 4 << 20), (1 << 46, 4 << 20), (1 << 48, 16 << 20)] {
        let mut options = primeroll_options_new();
        assert_eq!(primeroll_set_memory_limit(Some(&mut options), limit), Status::Ok);
        let ((), usage) = measure(|| {
            let mut iterator = open(0, u64::MAX, &options);
            assert_eq!(primeroll_iterator_seek(Some(&mut iterator), start), Status::Ok);
            for is_up in [true, false, true, false] {
                assert!((0..1_000_000).all(|_| step(&mut iterator, is_up).is_some()));
            }
        });
        assert!(usage.peak as u64 <= limit, "{} bytes from {start}", usage.peak);
    }
}
