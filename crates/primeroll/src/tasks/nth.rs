//! Finding the nth prime: estimate, count on all threads, from zero if that is faster, then list the rest of the way.
//!
//! Estimates only choose how far to count. The result, `None` included, rests on exact counts alone.

use std::ops::ControlFlow;

use primeroll_combinatorial::{MAX_X, Quantity};
use primeroll_core::internal::PRIME_COUNT_U64;
use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;

use super::job::{Job, Task};
use super::method::{Settings, difference, run_unsaved};
use super::refusals::{check_reach, check_wide_engine};
use super::riemann::nth_prime_estimate;
use super::runner::Runner;
use crate::engines::{Engine, Source, Workload};
use crate::error::Error;
use crate::options::{Observer, Order, Resources};
use crate::threads::{Monitor, reported_len};

/// Up to this many primes are listed rather than counted.
const LISTED_PRIMES: u128 = 50_000;

/// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is above `top`.
pub(crate) fn nth_after(
    n: u128,
    after: u128,
    top: u128,
    settings: Settings,
    observer: &Observer,
) -> Result<Option<u128>, Error> {
    let Some(span) = WideSpan { first: 0, last: top }.above(after) else { return Ok(None) };
    if n == 0 || is_past_the_end(n, span) || n > wheel_candidates(span) {
        return Ok(None);
    }
    let mut likely = span.prefix(generous_len(span.first, n));
    if likely.last > MAX_X && after.saturating_add(nth_prime_estimate(n)) < MAX_X && likely.len() > u64::MAX.into() {
        likely.last = MAX_X;
    }
    check_reach(Quantity::Count, likely, settings.engine == Engine::Combinatorial)?;
    if after >= u64::MAX.into() && settings.engine != Engine::Combinatorial {
        check_wide_engine(settings.engine)?;
    }
    let integers = reported_len(likely);
    let monitor = Monitor::new(observer, integers);

    let search = Search { rest: Some(span), n };
    if difference(&count_job(likely, settings), settings, likely, false)?.is_some() {
        let search = search.count_from_zero(span, likely, settings, &monitor)?;
        return search.finish_checked(Settings { engine: Engine::Eratosthenes, ..settings }, &monitor, 0);
    }
    search.finish_checked(settings, &monitor, integers)
}

fn count_job(span: WideSpan, settings: Settings) -> Job {
    Job::of_primes(Task::Count, span, settings.certainty)
}

/// Whether the `number`th of all primes is known to lie above `span`.
fn is_past_the_end(number: u128, span: WideSpan) -> bool {
    span.to_narrow().is_some() && number > PRIME_COUNT_U64.into()
}

/// At least as many as the integers of `span` that could be prime: 2, 3, 5, and eight in each turn of thirty.
fn wheel_candidates(span: WideSpan) -> u128 {
    3 + 8 * (span.last / 30 - span.first / 30 + 1)
}

/// A little more than the length that holds `n` primes from `first` on, as a rule.
fn generous_len(first: u128, n: u128) -> u128 {
    let n = n as f64;
    let height = first as f64 + n * (n + 2.0).ln();
    (n * (height + 1.0).ln()) as u128
}

/// The prime that is sought is the `n`th of `rest`.
#[derive(Clone, Copy)]
struct Search {
    rest: Option<WideSpan>,
    n: u128,
}

impl Search {
    /// Moves from the start of `span` to just short of the prime, by one count from zero and one below the start.
    fn count_from_zero(
        self,
        span: WideSpan,
        likely: WideSpan,
        settings: Settings,
        monitor: &Monitor<'_>,
    ) -> Result<Self, Error> {
        let integers = reported_len(likely);
        let count_to = |last, integers| {
            let starts = WideSpan { first: 0, last };
            run_unsaved(&count_job(starts, settings), settings, starts, monitor, integers)
        };
        // The time of a count follows the power 2/3.
        let ratio = (likely.last as f64 / span.first as f64).powf(2.0 / 3.0);
        let lower_integers = (integers as f64 / (1.0 + ratio)) as u64;
        let number = count_to(span.first - 1, lower_integers)?.count + self.n;
        if is_past_the_end(number, span) {
            return Ok(Self { rest: None, ..self });
        }
        let mut last = nth_prime_estimate(number).min(span.last).min(MAX_X);
        let mut count = count_to(last, integers - lower_integers)?.count;

        // The estimate is as likely to lie past the prime. Going back a little too far leaves few primes to list.
        while count >= number {
            let excess = (count - number) as f64;
            let len = (excess + 4.0 * excess.sqrt() + 10.0) * (last as f64).ln();
            let starts = WideSpan { first: 1, last }.suffix(len as u128);
            let sieving = Settings { engine: Engine::Eratosthenes, ..settings };
            count -= run_unsaved(&count_job(starts, settings), sieving, starts, monitor, 0)?.count;
            last = starts.first - 1;
        }
        Ok(Self { rest: WideSpan { first: 0, ..span }.above(last), n: number - count })
    }

    /// Sieves as far as the prime, twice if a check is wanted, which moves `monitor` on by about `integers`.
    fn finish_checked(self, settings: Settings, monitor: &Monitor<'_>, integers: u64) -> Result<Option<u128>, Error> {
        let Some(rest) = self.rest else { return Ok(None) };
        let likely = rest.prefix(generous_len(rest.first, self.n));
        let (first_integers, check_integers) = settings.stages(integers);
        monitor.begin_stage(first_integers, likely.len());
        let first = self.finish(settings, likely, monitor)?;
        if settings.check {
            monitor.begin_stage(check_integers, likely.len());
            let second = self.finish(settings.for_second_sieve(likely.to_narrow().is_none()), likely, monitor)?;
            if first != second {
                let describe = |prime: Option<u128>| prime.map_or("no prime".into(), |prime| prime.to_string());
                return Err(Error::Mismatch { first: describe(first), second: describe(second) });
            }
        }
        Ok(first)
    }

    fn finish(mut self, settings: Settings, likely: WideSpan, monitor: &Monitor<'_>) -> Result<Option<u128>, Error> {
        let counter = Runner::new(&count_job(likely, settings), settings.engine, settings.resources, likely)?;
        self.count_most(counter, monitor)?;
        self.list_rest(settings)
    }

    /// Passes over pieces that end short of the prime, until few primes are left before it.
    fn count_most(&mut self, mut counter: Runner, monitor: &Monitor<'_>) -> Result<(), Error> {
        let mut share = 0.99;
        while let Some(rest) = self.rest
            && self.n > LISTED_PRIMES
        {
            // Primes only get sparser, so the density at the start gives a length that falls just short.
            let mean_gap = (rest.first.max(self.n) as f64).ln() - 1.0;
            let piece = rest.prefix((self.n as f64 * mean_gap * share) as u128);
            let count = counter.run(piece, monitor)?.count;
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
    fn list_rest(mut self, settings: Settings) -> Result<Option<u128>, Error> {
        let all_primes = Selection::default();
        while let Some(rest) = self.rest {
            // Ten spare primes make it rare that a small `n` needs a second piece.
            let (Some(piece), _) = rest.prefix(generous_len(rest.first, self.n + 10)).split(0) else {
                let mut primes = primeroll_wide::Search::new().certainty(settings.certainty).matches(rest.range());
                return Ok(primes.nth(self.n as usize - 1));
            };
            let one_thread = Resources { threads: Some(1), ..settings.resources };
            let budget = Workload::list(Engine::default(), &all_primes, piece).budget(one_thread)?;
            let mut found = None;
            _ = Source::new(Engine::default(), &all_primes, budget.limit).run(piece, Order::Ascending, &mut |batch| {
                found = batch.get(self.n as usize - 1).copied();
                if found.is_some() {
                    return ControlFlow::Break(());
                }
                self.n -= batch.len() as u128;
                ControlFlow::Continue(())
            });
            if let Some(prime) = found {
                return Ok(Some(prime.into()));
            }
            self.rest = rest.above(piece.last.into());
        }
        Ok(None)
    }
}
