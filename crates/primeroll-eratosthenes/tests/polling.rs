//! Long work stops to ask its caller, and goes on rightly after any answer.

use std::ops::ControlFlow;

use primeroll_core::internal::{Direction, Span};
use primeroll_eratosthenes::*;

const E18: u64 = 10_u64.pow(18);

#[test]
fn a_count_can_be_broken_off_while_it_finds_primes_and_within_a_row() {
    // Left to choose, some CPUs would carry their primes, and so have no rows and nothing to find beforehand.
    let by_rows = Tuning { carry_min: u32::MAX.into(), may_stop_short: false, ..Tuning::default() };
    let (mut sieve, starts) = (EratosthenesSieve::tuned(by_rows), Span { first: E18, last: E18 + 100_000_000 });
    assert!(sieve.try_plan_count(starts, 1, || ControlFlow::Break(())).is_break());

    let plan = sieve.plan_count(starts, 1);
    let (mut workspace, mut bins) = (CountWorkspace::default(), [Bin { last: u64::MAX, count: 0 }]);
    assert_eq!(plan.count_part(0, &mut workspace, &mut bins, ControlFlow::Break), ControlFlow::Break(0));
    for part in 0..plan.parts() {
        assert!(plan.count_part(part, &mut workspace, &mut bins, |_| ControlFlow::<()>::Continue(())).is_continue());
    }
    assert_eq!(bins[0].count, primes(starts.range()).fold(0, |count, _| count + 1));
}

#[test]
fn a_range_that_is_taken_whole_comes_in_short_calls() {
    let span = Span { first: 10_u64.pow(14), last: 10_u64.pow(14) + 200_000_000 };
    for direction in [Direction::Up, Direction::Down] {
        let mut whole = Primes::new(EratosthenesSieve::default(), 0..0);
        // A segment that is left half done is forgotten.
        whole.restart(Span { first: E18, last: E18 + 10_000_000 });
        assert!(whole.next_batch_within(direction, 1000).0.is_empty());

        whole.restart(span);
        let (mut expected, mut pauses) = (primes(span.range()), 0);
        loop {
            let (batch, rest) = whole.next_batch_within(direction, POLL_WORK);
            pauses += usize::from(batch.is_empty());
            match direction {
                Direction::Up => assert!(expected.by_ref().take(batch.len()).eq(batch.iter().copied())),
                Direction::Down => assert!(expected.by_ref().rev().take(batch.len()).eq(batch.iter().copied().rev())),
            }
            if rest.is_none() {
                break;
            }
        }
        assert!(expected.next().is_none() && pauses > 10, "{pauses}");
    }
}
