//! Finding the nth prime: estimate, count on all threads, then list the rest of the way.
//!
//! Estimates only choose how far to count. The result, `None` included, rests on exact counts alone.

use std::ops::ControlFlow;

use primeroll_core::internal::{PRIME_COUNT_U64, Span};
use primeroll_eratosthenes::Selection;

use crate::engines::{Engine, ParallelCount, Source, Workload};
use crate::error::Error;
use crate::options::{Observer, Order, Resources};
use crate::threads::Monitor;

/// Up to this many primes are listed rather than counted.
const LISTED_PRIMES: u64 = 50_000;

/// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is beyond `u64`.
pub(crate) fn nth_after(
    n: u64,
    after: u64,
    engine: Engine,
    resources: Resources,
    observer: &Observer,
) -> Result<Option<u64>, Error> {
    let Some(span) = Span { first: 0, last: u64::MAX }.above(after) else { return Ok(None) };
    if n == 0 || n > PRIME_COUNT_U64 || n > wheel_candidates(span) {
        return Ok(None);
    }
    let likely = span.prefix(generous_len(span.first, n));
    let monitor = Monitor::new(observer, likely.len());

    let mut search = Search { rest: Some(span), n };
    let counter = ParallelCount::new(engine, &Selection::default(), resources, likely)?;
    search.count_most(counter, &monitor)?;
    search.list_rest(resources)
}

/// At least as many as the integers of `span` that could be prime: 2, 3, 5, and eight in each turn of thirty.
fn wheel_candidates(span: Span) -> u64 {
    3 + 8 * (span.last / 30 - span.first / 30 + 1)
}

/// A little more than the length that holds `n` primes from `first` on, as a rule.
fn generous_len(first: u64, n: u64) -> u64 {
    let n = n as f64;
    let height = first as f64 + n * (n + 2.0).ln();
    (n * (height + 1.0).ln()) as u64
}

/// The prime that is sought is the `n`th of `rest`.
struct Search {
    rest: Option<Span>,
    n: u64,
}

impl Search {
    /// Passes over pieces that end short of the prime, until few primes are left before it.
    fn count_most(&mut self, mut counter: ParallelCount, monitor: &Monitor<'_>) -> Result<(), Error> {
        let mut share = 0.99;
        while let Some(rest) = self.rest
            && self.n > LISTED_PRIMES
        {
            // Primes only get sparser, so the density at the start gives a length that falls just short.
            let mean_gap = (rest.first.max(self.n) as f64).ln() - 1.0;
            let piece = rest.prefix((self.n as f64 * mean_gap * share) as u64);
            let count = counter.count(piece, monitor)?;
            if count < self.n {
                self.n -= count;
                self.rest = rest.above(piece.last);
            } else {
                share /= 2.0;
            }
        }
        Ok(())
    }

    /// Lists primes as far as the one that is sought.
    fn list_rest(mut self, resources: Resources) -> Result<Option<u64>, Error> {
        let Some(rest) = self.rest else { return Ok(None) };
        let all_primes = Selection::default();
        let likely = rest.prefix(generous_len(rest.first, self.n));
        let one_thread = Resources { threads: Some(1), ..resources };
        let budget = Workload::list(Engine::default(), &all_primes, likely).budget(one_thread)?;
        let mut source = Source::new(Engine::default(), &all_primes, budget.limit);

        let mut found = None;
        while let Some(rest) = self.rest
            && found.is_none()
        {
            // Ten spare primes make it rare that a small `n` needs a second piece.
            let piece = rest.prefix(generous_len(rest.first, self.n + 10));
            _ = source.run(piece, Order::Ascending, &mut |batch| {
                found = batch.get(self.n as usize - 1).copied();
                if found.is_some() {
                    return ControlFlow::Break(());
                }
                self.n -= batch.len() as u64;
                ControlFlow::Continue(())
            });
            self.rest = rest.above(piece.last);
        }
        Ok(found)
    }
}
