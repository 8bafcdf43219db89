//! A function's values over a range, as an iterator or in a slice.

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::ops::RangeBounds;

use primeroll_core::internal::Span;

use crate::function::ArithmeticFunction;
use crate::stretches::{Planner, Stretches, skip};
use crate::tuning::BLOCK_BYTES;

/// How many values an iterator plans for at first. So few are factored, and come at once.
const OPENING_LEN: u64 = 8;

/// Sieving this many integers takes about as long as opening at a new place.
const SHORT_SKIP: usize = 1 << 10;

/// The values of `function` at the integers of `range`, in ascending order of those. The range needs no end.
///
/// The first comes within milliseconds at any height. In a long run each takes a few nanoseconds, and more near 2^64.
/// Memory grows with the square root of the height, to at most 250 MB.
///
/// ```
/// # use primeroll_arithmetic::{DivisorSum, Totient, values};
/// assert_eq!(values(Totient, ..=100).sum::<u64>(), 3044);
///
/// let perfect = (1..).zip(values(DivisorSum, 1..)).filter(|&(n, sum)| sum == 2 * n);
/// assert!(perfect.map(|(n, _)| n).take(4).eq([6, 28, 496, 8128]));
/// ```
pub fn values<F: ArithmeticFunction>(function: F, range: impl RangeBounds<u64>) -> Values<F> {
    let stretches = Stretches::new(Planner::new(function, None));
    Values { stretches, rest: Span::of(range), block: Vec::new(), taken: 0 }
}

/// Writes the values of `function` at `start`, `start + 1` and so on, until `out` is full.
///
/// It is faster than collecting [`values`], as it knows how many are wanted.
///
/// ```
/// # use primeroll_arithmetic::{Moebius, fill};
/// let mut moebius = vec![0; 1000];
/// fill(Moebius, 0, &mut moebius)?;
/// assert_eq!((moebius[30], moebius[999]), (-1, 0));
/// # Ok::<(), primeroll_arithmetic::FillError>(())
/// ```
///
/// # Errors
/// If the integers would pass 2^64 - 1. Nothing is written then.
pub fn fill<F: ArithmeticFunction>(function: F, start: u64, out: &mut [F::Value]) -> Result<(), FillError> {
    let Some(last_index) = out.len().checked_sub(1) else { return Ok(()) };
    let last = start.checked_add(last_index as u64).ok_or(FillError { start, len: out.len() })?;
    let (mut stretches, mut done) = (Stretches::new(Planner::new(function, None)), 0);
    while done < out.len() {
        done += stretches.advance(Span { first: start + done as u64, last }, &mut out[done..]);
    }
    Ok(())
}

/// The slice given to [`fill`] reaches past the largest `u64`.
///
/// ```
/// # use primeroll_arithmetic::{Omega, fill};
/// let error = fill(Omega, u64::MAX, &mut [0; 2]).unwrap_err();
/// assert_eq!(error.to_string(), "2 integers from 18446744073709551615 would pass 2^64 - 1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{len} integers from {start} would pass 2^64 - 1")]
pub struct FillError {
    start: u64,
    len: usize,
}

/// The values of a function at consecutive integers. See [`values`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Values<F: ArithmeticFunction> {
    stretches: Stretches<F>,
    /// The integers after the block.
    rest: Option<Span>,
    block: Vec<F::Value>,
    /// How many values of the block have been given out.
    taken: usize,
}

impl<F: ArithmeticFunction> Values<F> {
    /// Moves to the next block, which is not empty, if there is one.
    #[cold]
    fn refill(&mut self) -> Option<()> {
        let rest = self.rest?;
        let wanted = Span { last: self.stretches.horizon(rest.prefix(OPENING_LEN)).min(rest.last), ..rest };
        let room = wanted.len().min((BLOCK_BYTES / size_of::<F::Value>()) as u64);
        self.block.resize(room as usize, F::Value::default());
        let mut len = 0;
        while len == 0 {
            len = self.stretches.advance(wanted, &mut self.block);
        }
        self.block.truncate(len);
        (self.rest, self.taken) = (skip(rest, len), 0);
        Some(())
    }
}

impl<F: ArithmeticFunction> Iterator for Values<F> {
    type Item = F::Value;

    #[inline]
    fn next(&mut self) -> Option<F::Value> {
        if self.taken >= self.block.len() {
            self.refill()?;
        }
        self.taken += 1;
        Some(self.block[self.taken - 1])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let after = self.rest.map_or(0, |rest| u128::from(rest.last - rest.first) + 1);
        let len = usize::try_from(after + (self.block.len() - self.taken) as u128).ok();
        (len.unwrap_or(usize::MAX), len)
    }

    /// A long skip does not find the values in between. A short one does, so that `step_by` keeps its sieve.
    fn nth(&mut self, mut n: usize) -> Option<F::Value> {
        while n >= self.block.len() - self.taken {
            n -= self.block.len() - self.taken;
            self.taken = self.block.len();
            if n > SHORT_SKIP {
                self.rest = skip(self.rest?, core::mem::take(&mut n));
            }
            self.refill()?;
        }
        self.taken += n;
        self.next()
    }

    #[inline]
    fn fold<B, G: FnMut(B, F::Value) -> B>(mut self, mut state: B, mut f: G) -> B {
        loop {
            state = self.block[self.taken..].iter().copied().fold(state, &mut f);
            if self.refill().is_none() {
                return state;
            }
        }
    }
}

impl<F: ArithmeticFunction> FusedIterator for Values<F> {}
