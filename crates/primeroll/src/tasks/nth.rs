//! Finding the nth prime: estimate, count on all threads, from zero if that is faster, then list the rest of the way.
//!
//! Estimates only choose how far to count. The result, `None` included, rests on exact counts alone.

use std::ops::ControlFlow;

use primeroll_core::internal::{PRIME_COUNT_U64, Span};
use primeroll_eratosthenes::Selection;

use super::job::{Job, Task};
use super::method::{Settings, difference, run_unsaved};
use super::riemann::nth_prime_estimate;
use crate::engines::{Engine, ParallelCount, Source, Workload};
use crate::error::Error;
use crate::options::{Observer, Order, Resources};
use crate::threads::Monitor;

/// Up to this many primes are listed rather than counted.
const LISTED_PRIMES: u64 = 50_000;

/// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is beyond `u64`.
pub(crate) fn nth_after(n: u64, after: u64, settings: Settings, observer: &Observer) -> Result<Option<u64>, Error> {
    let Some(span) = Span { first: 0, last: u64::MAX }.above(after) else { return Ok(None) };
    if n == 0 || n > PRIME_COUNT_U64 || n > wheel_candidates(span) {
        return Ok(None);
    }
    let likely = span.prefix(generous_len(span.first, n));
    let monitor = Monitor::new(observer, likely.len());

    let search = Search { rest: Some(span), n };
    if difference(&Job::of_primes(Task::Count, likely), settings, likely, false)?.is_some() {
        let search = search.count_from_zero(span, settings, &monitor, likely.len())?;
        return search.finish_checked(Settings { engine: Engine::Eratosthenes, ..settings }, &monitor, 0);
    }
    search.finish_checked(settings, &monitor, likely.len())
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
#[derive(Clone, Copy)]
struct Search {
    rest: Option<Span>,
    n: u64,
}

impl Search {
    /// Moves from the start of `span` to just short of the prime, by one count from zero and one below the start.
    fn count_from_zero(
        self,
        span: Span,
        settings: Settings,
        monitor: &Monitor<'_>,
        integers: u64,
    ) -> Result<Self, Error> {
        let count_to = |last, integers| {
            let starts = Span { first: 0, last };
            run_unsaved(&Job::of_primes(Task::Count, starts), settings, starts, monitor, integers)
        };
        // The time of a count follows the power 2/3.
        let ratio = (1.0 + integers as f64 / span.first as f64).powf(2.0 / 3.0);
        let lower_integers = (integers as f64 / (1.0 + ratio)) as u64;
        let number = count_to(span.first - 1, lower_integers)?.count + self.n;
        if number > PRIME_COUNT_U64 {
            return Ok(Self { rest: None, ..self });
        }
        let mut last = nth_prime_estimate(number);
        let mut count = count_to(last, integers - lower_integers)?.count;

        // The estimate is as likely to lie past the prime. Going back a little too far leaves few primes to list.
        while count >= number {
            let excess = (count - number) as f64;
            let len = (excess + 4.0 * excess.sqrt() + 10.0) * (last as f64).ln();
            let starts = Span { first: 1, last }.suffix(len as u64);
            let sieving = Settings { engine: Engine::Eratosthenes, ..settings };
            count -= run_unsaved(&Job::of_primes(Task::Count, starts), sieving, starts, monitor, 0)?.count;
            last = starts.first - 1;
        }
        Ok(Self { rest: Span { first: 0, last: u64::MAX }.above(last), n: number - count })
    }

    /// Sieves as far as the prime, twice if a check is wanted, which moves `monitor` on by about `integers`.
    fn finish_checked(self, settings: Settings, monitor: &Monitor<'_>, integers: u64) -> Result<Option<u64>, Error> {
        let Settings { engine, resources, check } = settings;
        let (first_integers, check_integers) = settings.stages(integers);
        monitor.begin_stage(first_integers, integers);
        let first = self.finish(engine, resources, monitor)?;
        if check {
            monitor.begin_stage(check_integers, integers);
            let second = self.finish(engine.other_sieve(), resources, monitor)?;
            if first != second {
                let describe = |prime: Option<u64>| prime.map_or("no prime".into(), |prime| prime.to_string());
                return Err(Error::Mismatch { first: describe(first), second: describe(second) });
            }
        }
        Ok(first)
    }

    fn finish(mut self, engine: Engine, resources: Resources, monitor: &Monitor<'_>) -> Result<Option<u64>, Error> {
        let Some(rest) = self.rest else { return Ok(None) };
        let likely = rest.prefix(generous_len(rest.first, self.n));
        self.count_most(ParallelCount::new(engine, &Selection::default(), resources, likely)?, monitor)?;
        self.list_rest(resources)
    }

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
