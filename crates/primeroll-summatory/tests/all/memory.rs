//! Counted bytes against the estimates.

use primeroll_summatory::{Cut, Evaluator, Function, Parameters, Schedule, Tuning};
use primeroll_testkit::allocator::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that the tables and a piece take. The last integers of the sieve have the longest segments.
fn peak_bytes(parameters: Parameters) -> u64 {
    let end = Cut::end(&parameters);
    let from = Cut { sieve: end.sieve.saturating_sub(10_000_000), counts: end.counts.saturating_sub(1000) };
    let (_, usage) = measure(|| {
        let _schedule = Schedule::new(&parameters);
        Evaluator::new(parameters, Tuning::default(), None).unwrap().run(from, end)
    });
    usage.peak as u64
}

fn estimated_bytes(parameters: &Parameters) -> u64 {
    let estimate = parameters.estimate();
    estimate.shared_bytes + estimate.piece_bytes
}

#[test]
fn memory_stays_within_the_estimate() {
    for function in Function::ALL {
        for x in [0, 1000, 1 << 30, 1 << 44, 1 << 56] {
            let parameters = Parameters::choose(function, x);
            let (peak, estimate) = (peak_bytes(parameters), estimated_bytes(&parameters));
            assert!(peak <= estimate && estimate <= 2 * peak + (8 << 20), "{parameters:?}: {peak} of {estimate}");
        }
    }
}

#[test]
fn mertens_to_1e16_takes_under_32_megabytes() {
    assert!(peak_bytes(Parameters::choose(Function::Moebius, 10_u64.pow(16))) < 32_000_000);
}

#[test]
fn smaller_parameters_bring_the_top_under_48_megabytes() {
    for function in Function::ALL {
        let mut all = std::iter::successors(Some(Parameters::choose(function, u64::MAX)), Parameters::smaller);
        assert!(all.any(|parameters| estimated_bytes(&parameters) < 48_000_000), "{function:?}");
    }
}
