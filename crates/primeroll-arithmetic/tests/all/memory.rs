//! The bytes that the sieves hold, as the allocator counts them.

use std::ops::ControlFlow;

use primeroll_arithmetic::*;
use primeroll_testkit::allocator::{Counting, measure};

use crate::common::{Field, GO_ON, count, sum};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn peak_of_sum<F: ArithmeticFunction>(span: Span, limit: Option<u64>) -> (i128, u64) {
    let (total, usage) = measure(|| sum(&mut BlockSieve::<F>::new(limit).with_method(Method::Sieve), span));
    (total, usage.peak as u64)
}

#[test]
fn sums_keep_to_their_estimates() {
    fn check<F: ArithmeticFunction>(_: Field<F>) {
        for first in [0, 10_u64.pow(12), 10_u64.pow(14)] {
            let span = Span { first, last: first + 2_000_000 };
            let (peak, estimate) = (peak_of_sum::<F>(span, None).1, BlockSieve::<F>::memory(span.len(), span.last));
            assert!(peak <= estimate && estimate < 12_000_000, "{} from {first}: {peak} of {estimate}", F::NAME);
        }
        assert!(BlockSieve::<F>::memory(2_000_000_000, 10_u64.pow(12)) < 12_000_000);
    }
    for_each_function!(check());
}

#[test]
fn a_limit_is_kept_and_changes_no_result() {
    fn check<F: ArithmeticFunction>() {
        let span = Span { first: 10_u64.pow(15), last: 10_u64.pow(15) + 8_000_000 };
        let ((expected, free_peak), (total, peak)) =
            (peak_of_sum::<F>(span, None), peak_of_sum::<F>(span, Some(MIN_MEMORY)));
        assert!(peak <= MIN_MEMORY && MIN_MEMORY < free_peak, "{}: {peak}, {free_peak}", F::NAME);
        assert_eq!(total, expected);
    }
    check::<Moebius>();
    check::<Totient>();
}

#[test]
fn a_span_that_follows_needs_no_new_memory() {
    let mut sieve = BlockSieve::<Totient>::new(None);
    let mut next = |index: u64| {
        sum(&mut sieve, Span { first: (1 << 40) + (index << 18), last: (1 << 40) + ((index + 1) << 18) - 1 })
    };
    next(0);
    next(1);
    assert_eq!(measure(|| next(2) + next(3)).1.allocations, 0);
}

#[test]
fn a_recurrence_keeps_to_its_estimate() {
    let span = Span { first: 0, last: 10_u64.pow(11) };
    for bound in [100_000, 10_000_000] {
        let peak = measure(|| count(&mut SmoothSieve::new(bound, Some(MIN_MEMORY)), span)).1.peak as u64;
        assert!(peak <= MIN_MEMORY.min(SmoothSieve::memory(bound, span.len(), span.last)), "{bound}: {peak}");
    }
}

#[test]
fn smooth_numbers_keep_to_a_limit() {
    for (bound, first, len) in [(23, 0, 10_u64.pow(14)), (1000, 1 << 40, 1 << 24), (1 << 20, 0, 1 << 24)] {
        let span = Span { first, last: first + len };
        for limit in [None, Some(MIN_MEMORY)] {
            let ((), usage) = measure(|| {
                let (mut sieve, mut listed) = (SmoothSieve::new(bound, limit), 0);
                let ControlFlow::Continue(()) = sieve.run(span, |batch| {
                    listed += batch.len() as u64;
                    GO_ON
                });
                assert_eq!(count(&mut sieve, span), listed);
            });
            let allowed = limit.unwrap_or(SmoothSieve::memory(bound, span.len(), span.last));
            assert!(usage.peak as u64 <= allowed, "{bound}: {} of {allowed}", usage.peak);
        }
    }
}
