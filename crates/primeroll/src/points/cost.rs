//! Whether some integers are close enough to be sieved together. Times are rough nanoseconds of one core, and decide no
//! result.

use primeroll_arithmetic::{ArithmeticFunction, BlockSieve};
use primeroll_core::internal::Span;
use primeroll_wide::WideSpan;

use super::query::Query;
use super::set::Points;
use crate::engines::{Function, WithFunction, listing_nanoseconds};

/// Starting any job of the facade.
const JOB_NS: f64 = 20_000.0;

/// Testing an integer of `u64`, which is composite as a rule. Above that, the proofs take most of the time.
const TEST_NS: f64 = 40.0;
const WIDE_TEST_NS: f64 = 300.0;

/// Factoring an integer above 2^64, alone and among its neighbours.
const WIDE_FACTORING_NS: f64 = 100_000.0;
const WIDE_SIEVING_NS: f64 = 60_000.0;

/// Passing the primes to the points, for each integer.
const WALK_NS: f64 = 0.2;

/// Finding the sieving primes, for each integer up to the root.
const SIEVING_PRIMES_NS: f64 = 0.5;

/// A span that is so long that its set-up does not count.
const LONG_LEN: u128 = 1 << 36;

/// The costs of one query.
pub(crate) struct Costs {
    query: Query,
    /// For each number of bits that has been met: the time for one point, and the gap that takes as long to sieve.
    by_bits: [Option<(f64, u128)>; 129],
}

impl Costs {
    pub(crate) fn new(query: Query) -> Self {
        Self { query, by_bits: [None; _] }
    }

    /// The time for a point near `n` alone. For a running total, it is what one more job adds.
    pub(crate) fn single(&mut self, n: u128) -> f64 {
        self.near(n).0
    }

    /// How many of `len` ascending `points`, from the first, have no gap between them that is better skipped than sieved.
    pub(crate) fn run_len(&mut self, points: Points<'_>, len: usize) -> usize {
        if let Points::Steps { step, .. } = points {
            return if step <= self.near(points.at(len - 1)).1 { len } else { 1 };
        }
        (1..len).find(|&index| points.at(index) - points.at(index - 1) > self.near(points.at(index)).1).unwrap_or(len)
    }

    /// Whether sieving `span` is quicker than taking so many `points` in it alone.
    pub(crate) fn is_worth_sieving(&mut self, span: WideSpan, points: usize) -> bool {
        let alone = points as f64 * self.single(span.last);
        points > 1 && alone > JOB_NS && alone > JOB_NS + self.sieving(span)
    }

    fn near(&mut self, n: u128) -> (f64, u128) {
        let bits = u128::BITS - n.leading_zeros();
        if let Some(known) = self.by_bits[bits as usize] {
            return known;
        }
        let height = u128::MAX >> n.leading_zeros().min(u128::BITS - 1);
        let long = WideSpan { first: 0, last: height.max(1 << 24) }.suffix(LONG_LEN);
        let single = self.estimate_single(height, bits);
        *self.by_bits[bits as usize].insert((single, (single * long.len() as f64 / self.sieving(long)) as u128))
    }

    fn estimate_single(&self, n: u128, bits: u32) -> f64 {
        let alone = WideSpan { first: n, last: n };
        let test = if alone.to_narrow().is_some() { TEST_NS } else { WIDE_TEST_NS };
        match self.query {
            Query::Value(function) => alone.to_narrow().map_or(WIDE_FACTORING_NS, |span| function.with(Sieving(span))),
            Query::IsPrime => test,
            // The mean gap is about 0.7 for each bit.
            Query::NextPrime | Query::PrevPrime => test * (1.0 + 0.7 * f64::from(bits)),
            Query::PrimeCount | Query::Mertens => JOB_NS + SIEVING_PRIMES_NS * (n.min(1 << 40) as f64).sqrt(),
        }
    }

    fn sieving(&self, span: WideSpan) -> f64 {
        let (len, narrow) = (span.len() as f64, span.to_narrow());
        match self.query {
            Query::Value(function) => narrow.map_or(WIDE_SIEVING_NS * len, |span| function.with(Sieving(span))),
            Query::Mertens => narrow.map_or(f64::INFINITY, |span| Function::Moebius.with(Sieving(span)) + len),
            // A narrow window is sieved by fewer primes, and what is left is tested.
            _ => {
                listing_nanoseconds(span)
                    + WALK_NS * len
                    + (SIEVING_PRIMES_NS * (span.last as f64).sqrt()).min(TEST_NS / 2.0 * len)
            }
        }
    }
}

/// The time for a function's values at all of a span, by the better of sieving and factoring.
struct Sieving(Span);

impl WithFunction for Sieving {
    type Output = f64;

    fn call<F: ArithmeticFunction>(self) -> f64 {
        BlockSieve::<F>::new(None).nanoseconds(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_points_are_sieved_and_far_ones_are_not() {
        let first = 10_u128.pow(9);
        for query in
            [Query::Value(Function::Totient), Query::IsPrime, Query::NextPrime, Query::PrimeCount, Query::Mertens]
        {
            let mut costs = Costs::new(query);
            let close = Points::Steps { first, step: 3 };
            assert_eq!(costs.run_len(close, 100_000), 100_000, "{query:?}");
            assert!(costs.is_worth_sieving(close.span(100_000), 100_000), "{query:?}");
            assert!(!costs.is_worth_sieving(close.span(1), 1), "{query:?}");
            assert_eq!(costs.run_len(Points::Wide(&[first, first + 2, 2 * first]), 3), 2, "{query:?}");
        }
    }
}
