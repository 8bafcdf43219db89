//! What the tests share.

use std::convert::Infallible;
use std::ops::{ControlFlow, RangeInclusive};

use primeroll_arithmetic::{ArithmeticFunction, BlockSieve, SmoothSieve, Span, Tuning};
use primeroll_core::internal::Simd;
use proptest::prelude::*;
use proptest::sample::select;

pub(crate) const GO_ON: ControlFlow<Infallible> = ControlFlow::Continue(());

/// Calls a generic function for each of the ten, with the arguments given and the field of the textbook's entry.
macro_rules! for_each_function {
    ($check:ident($($argument:expr),*)) => {{
        use primeroll_arithmetic::*;
        $check::<Moebius>($($argument,)* |entry| entry.moebius);
        $check::<Liouville>($($argument,)* |entry| entry.liouville);
        $check::<Omega>($($argument,)* |entry| entry.omega);
        $check::<BigOmega>($($argument,)* |entry| entry.big_omega);
        $check::<SquareFree>($($argument,)* |entry| entry.is_square_free);
        $check::<Totient>($($argument,)* |entry| entry.totient);
        $check::<DivisorCount>($($argument,)* |entry| entry.divisor_count);
        $check::<DivisorSum>($($argument,)* |entry| entry.divisor_sum);
        $check::<SmallestPrimeFactor>($($argument,)* |entry| entry.smallest_prime_factor);
        $check::<LargestPrimeFactor>($($argument,)* |entry| entry.largest_prime_factor);
    }};
}

/// Reads the value of `F` from the textbook's entry.
pub(crate) type Field<F> = fn(&primeroll_arithmetic::textbook::Entry) -> <F as ArithmeticFunction>::Value;

/// Tunings at every SIMD level, most of them so small that a short range reaches every tier.
pub(crate) fn tunings() -> impl Strategy<Value = Tuning> {
    let levels = || select(Simd::supported().collect::<Vec<_>>());
    let sizes = (5..12_u32, 0..3_u32, 0..3_u32, 1..9_usize, 1..50_000_usize);
    let lens = (select(vec![0, 0, 3000]), select(vec![1500, 1 << 36, 1 << 36]));
    let shrunken = (levels(), sizes, lens).prop_map(|(simd, sizes, (pattern_min_len, stretch_max_len))| {
        let (block_bits, window_bits, segment_bits, small_hits, period_bytes) = sizes;
        let block_bytes = 1 << block_bits;
        let (window_bytes, segment_bytes) = (block_bytes << window_bits, block_bytes << (window_bits + segment_bits));
        Tuning {
            simd,
            block_bytes,
            window_bytes,
            segment_bytes,
            small_hits,
            period_bytes,
            pattern_min_len,
            stretch_max_len,
        }
    });
    prop_oneof![3 => shrunken, 1 => levels().prop_map(|simd| Tuning { simd, pattern_min_len: 0, ..Tuning::default() })]
}

pub(crate) fn span(range: &RangeInclusive<u64>) -> Span {
    Span::of(range.clone()).unwrap()
}

/// The values that `sieve` visits, which must come in consecutive blocks.
pub(crate) fn collect<F: ArithmeticFunction>(sieve: &mut BlockSieve<F>, span: Span) -> Vec<F::Value> {
    let mut all = Vec::new();
    let ControlFlow::Continue(()) = sieve.run(span, |first, block| {
        assert_eq!(first, span.first + all.len() as u64);
        all.extend_from_slice(block);
        GO_ON
    });
    all
}

pub(crate) fn sum<F: ArithmeticFunction>(sieve: &mut BlockSieve<F>, span: Span) -> i128 {
    let mut total = 0;
    let ControlFlow::Continue(()) = sieve.run(span, |_, block| {
        total += F::sum(block);
        GO_ON
    });
    total
}

pub(crate) fn list_smooth(sieve: &mut SmoothSieve, span: Span) -> Vec<u64> {
    let mut all = Vec::new();
    let ControlFlow::Continue(()) = sieve.run(span, |batch| {
        all.extend_from_slice(batch);
        GO_ON
    });
    all
}

/// The count, whose reports of progress must add up to the span.
pub(crate) fn count(sieve: &mut SmoothSieve, span: Span) -> u64 {
    let mut done = 0;
    let ControlFlow::Continue(count) = sieve.count(span, |len| {
        done += len;
        GO_ON
    });
    assert_eq!(done, span.len());
    count
}

/// Fails at the first integer from `first` where the values differ.
pub(crate) fn assert_same<F: ArithmeticFunction>(first: u64, found: &[F::Value], expected: &[F::Value]) {
    assert_eq!(found.len(), expected.len(), "{}", F::NAME);
    if let Some(index) = found.iter().zip(expected).position(|(found, expected)| found != expected) {
        panic!("{}({}) is {:?}, not {:?}", F::NAME, first + index as u64, expected[index], found[index]);
    }
}
