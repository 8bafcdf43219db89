//! About how long one core takes to sieve a range. The figures are from a Zen 3 with AVX2.
//!
//! They need only be right where sieving and work from zero cost about the same, and in their growth with the height.

use primeroll_arithmetic::{ArithmeticFunction, BlockSieve};
use primeroll_core::internal::Span;
use primeroll_wide::WideSpan;

use super::function::{Function, WithFunction};

/// The nanoseconds that Eratosthenes takes for each integer of a long range, at heights of 1e6, 1e8 and so on.
const COUNTING_COSTS: [f64; 8] = [0.05, 0.06, 0.095, 0.15, 0.28, 0.5, 0.8, 1.1];
const LISTING_COSTS: [f64; 8] = [0.13, 0.14, 0.17, 0.24, 0.36, 0.58, 0.9, 1.2];

/// The nanoseconds for each integer above 2^64, where survivors are tested.
const TESTING_COST: f64 = 25.0;

/// The time to count one class, over its share of the time to count all primes, on a Zen 2.
const PROGRESSION_RATIO: f64 = 1.4;

/// The nanoseconds to count one prime in its residue class, on a Zen 2.
const CLASSIFYING_COST: f64 = 1.5;

/// The time to count the primes of `span` by sieve.
pub(crate) fn counting_nanoseconds(span: WideSpan) -> f64 {
    nanoseconds(&COUNTING_COSTS, span)
}

/// The time to count the primes of `span` in one of so many `classes` by sieve.
pub(crate) fn progression_nanoseconds(span: WideSpan, classes: f64) -> f64 {
    PROGRESSION_RATIO * counting_nanoseconds(span) / classes
}

/// The time to find the primes of `span`, and count them by residue.
pub(crate) fn classifying_nanoseconds(span: WideSpan) -> f64 {
    listing_nanoseconds(span) + CLASSIFYING_COST * span.len() as f64 / (span.last as f64).ln().max(1.0)
}

/// The time to find the primes of `span` in order.
pub(crate) fn listing_nanoseconds(span: WideSpan) -> f64 {
    nanoseconds(&LISTING_COSTS, span)
}

/// The time to find the values of `function` over the part of `span` below 2^64, where work from zero competes.
pub(crate) fn summing_nanoseconds(function: Function, span: WideSpan) -> f64 {
    struct Nanoseconds(Span);

    impl WithFunction for Nanoseconds {
        type Output = f64;

        fn call<F: ArithmeticFunction>(self) -> f64 {
            BlockSieve::<F>::new(None).nanoseconds(self.0)
        }
    }
    span.split(0).0.map_or(0.0, |span| function.with(Nanoseconds(span)))
}

fn nanoseconds(costs: &[f64; 8], span: WideSpan) -> f64 {
    let (narrow, wide) = span.split(0);
    let testing = wide.map_or(0.0, |wide| TESTING_COST * wide.len() as f64);
    let Some(span) = narrow else { return testing };
    let place = ((span.last as f64).log10() / 2.0 - 3.0).max(0.0);
    let (below, above) = (costs[place as usize], costs[place as usize + 1]);
    testing + span.len() as f64 * (below + (above - below) * place.fract())
}
