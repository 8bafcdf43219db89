//! The crate keeps within the memory that it states.

use std::ops::ControlFlow;

use primeroll_testkit::allocator::{Counting, measure};
use primeroll_wide::{Certainty, Factorizations, PieceSieve, RecordGaps, Selection, WideSpan};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The peak bytes of the first full window from `first` on, and of a search for gaps in a few such windows.
fn peak(selection: &Selection, first: u128, limit: u64) -> u64 {
    let ((), usage) = measure(|| {
        let mut sieve = PieceSieve::new(selection, Certainty::Proved, Some(limit));
        let starts = WideSpan { first, last: u128::MAX - 1000 };
        assert!(sieve.run(starts, false, |_, _| ControlFlow::Break(())).is_break());
        let piece = starts.prefix(2 * sieve.window_len(starts));
        let _ = sieve.extend_gaps(&mut RecordGaps::default(), piece, |_, _| ControlFlow::<()>::Continue(()));
    });
    usage.peak as u64
}

fn assert_within(limit: u64) {
    let selections =
        [Selection::default(), Selection::tuplets(3).unwrap(), Selection::progression(1 << 40, 1).unwrap()];
    for selection in selections {
        for first in [1 << 64, 1 << 82] {
            let peak = peak(&selection, first, limit);
            assert!(peak <= limit, "{selection:?} from {first} takes {peak}");
        }
    }
}

#[test]
fn a_sieve_fits_the_least_limit() {
    assert_within(PieceSieve::MIN_MEMORY);
}

#[test]
#[ignore = "slow"]
fn a_sieve_fits_its_stated_memory() {
    assert_within(PieceSieve::MEMORY);
}

#[test]
fn a_range_across_a_word_takes_no_more() {
    let range = (1 << 64) - 20_000_000..(1 << 64) + 1000;
    let (count, usage) = measure(|| primeroll_wide::count(range.clone()));
    assert!(count > 400_000 && usage.peak as u64 <= PieceSieve::MEMORY, "{usage:?}");
}

#[test]
fn factorizations_fit_their_stated_memory() {
    let (count, usage) = measure(|| primeroll_wide::factorizations(1 << 64..).in_bulk().take(66_000).count());
    assert!(count == 66_000 && usage.peak as u64 <= Factorizations::MEMORY, "{usage:?}");
}
