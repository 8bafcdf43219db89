//! Finding the nth prime: estimate, count on all threads, from zero if that is faster, then list the rest of the way.
//!
//! Estimates only choose how far to count. The result, `None` included, rests on exact counts alone.

use primeroll_combinatorial::{MAX_X, li};
use primeroll_core::internal::PRIME_COUNT_U64;
use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;

use crate::engines::{Engine, Matches, Request, Settings, Usage, check_wide_engine, listing_nanoseconds};
use crate::error::Error;
use crate::input::{Counts, Input, Offsets};
use crate::jobs::{Job, Run, Sweep, check_reach, difference};
use crate::options::{Observer, Resources};
use crate::reduction::Reduction;
use crate::shard::Shard;
use crate::tasks::Count;
use crate::threads::{Monitor, reported_len};

/// Up to this many primes are listed rather than counted.
const LISTED_PRIMES: u128 = 50_000;

/// Newton's method has converged after fewer steps than this, for any count.
const NEWTON_STEPS: u32 = 6;

/// Below this count the estimate is no better than a rough bound.
const LEAST_COUNT: u128 = 100;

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
    let shortcut = Count.shortcut(&Selection::default());
    shortcut.iter().try_for_each(|shortcut| check_reach(shortcut, likely, settings.engine == Engine::Combinatorial))?;
    if after >= u64::MAX.into() && settings.engine != Engine::Combinatorial {
        check_wide_engine(settings.engine)?;
    }
    let integers = reported_len(likely);
    let monitor = Monitor::new(observer, integers);

    let search = Search { rest: Some(span), n };
    let prime = if difference(shortcut.as_ref(), settings, likely, &monitor)?.is_some() {
        let search = search.count_from_zero(span, likely, settings, &monitor)?;
        search.finish_checked(Settings { engine: Engine::Eratosthenes, ..settings }, &monitor, 0)?
    } else {
        search.finish_checked(settings, &monitor, integers)?
    };
    // The prime lies short of the estimate, as a rule.
    monitor.skip(integers);
    Ok(prime)
}

/// About where the `n`th prime lies, by the first terms of Riemann's R. As far as is known, it is within two roots.
fn nth_prime_estimate(n: u128) -> u128 {
    let count = n.max(LEAST_COUNT) as f64;
    let mut x = count * count.ln();
    for _ in 0..NEWTON_STEPS {
        x += (count - li(x) + li(x.sqrt()) / 2.0 + li(x.cbrt()) / 3.0) * x.ln();
    }
    x as u128
}

/// How many primes `span` holds, which moves `monitor` on by `integers`.
fn count(span: WideSpan, settings: Settings, monitor: &Monitor<'_>, integers: u64) -> Result<u128, Error> {
    let job = Job::new(&Count, Some(span)).with_certainty(settings.certainty);
    let shortcut = Count.shortcut(&job.selection);
    let run = Run { reduction: &Count, shortcut: shortcut.as_ref(), settings, monitor, integers };
    Ok(run.unsaved(job, Shard::default())?.to_u128().expect("a count is no more than its range's length"))
}

/// The engines that pass over all primes of `starts`.
fn sweep<I: Input>(input: I, starts: WideSpan, settings: Settings, monitor: &Monitor<'_>) -> Result<Sweep<I>, Error> {
    Sweep::new(
        &input,
        Request { selection: &Selection::default(), smooth: None, settings, usage: Usage::Fold, starts },
        monitor,
    )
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
        let count_to = |last, integers| count(WideSpan { first: 0, last }, settings, monitor, integers);
        // The time of a count follows the power 2/3.
        let ratio = (likely.last as f64 / span.first as f64).powf(2.0 / 3.0);
        let lower_integers = (integers as f64 / (1.0 + ratio)) as u64;
        let number = count_to(span.first - 1, lower_integers)? + self.n;
        if is_past_the_end(number, span) {
            return Ok(Self { rest: None, ..self });
        }
        let mut last = nth_prime_estimate(number).min(span.last).min(MAX_X);
        let mut counted = count_to(last, integers - lower_integers)?;

        // The estimate is as likely to lie past the prime. Going back a little too far leaves few primes to list.
        while counted >= number {
            let excess = (counted - number) as f64;
            let len = (excess + 4.0 * excess.sqrt() + 10.0) * (last as f64).ln();
            let starts = WideSpan { first: 1, last }.suffix(len as u128);
            let sieving = Settings { engine: Engine::Eratosthenes, ..settings };
            counted -= count(starts, sieving, monitor, 0)?;
            last = starts.first - 1;
        }
        Ok(Self { rest: WideSpan { first: 0, ..span }.above(last), n: number - counted })
    }

    /// Sieves as far as the prime, twice if a check is wanted, which moves `monitor` on by about `integers`.
    fn finish_checked(self, settings: Settings, monitor: &Monitor<'_>, integers: u64) -> Result<Option<u128>, Error> {
        let Some(rest) = self.rest else { return Ok(None) };
        let likely = rest.prefix(generous_len(rest.first, self.n));
        let (first_integers, check_integers) = settings.stages(integers);
        let first = self.finish(settings, likely, monitor, first_integers)?;
        if settings.check {
            let second = self.finish(settings.for_second_run(), likely, monitor, check_integers)?;
            if first != second {
                let describe = |prime: Option<u128>| prime.map_or("no prime".into(), |prime| prime.to_string());
                return Err(Error::Mismatch { first: describe(first), second: describe(second) });
            }
        }
        Ok(first)
    }

    /// Sieves as far as the prime, which is `likely` to lie in a span that stands for so many `integers`.
    fn finish(
        mut self,
        settings: Settings,
        likely: WideSpan,
        monitor: &Monitor<'_>,
        integers: u64,
    ) -> Result<Option<u128>, Error> {
        // An engine that cannot do it all refuses now.
        sweep(Counts, likely, settings, monitor)?;
        monitor.begin_stage(integers, likely);
        monitor.weigh_by(listing_nanoseconds);
        self.count_most(settings, monitor)?;
        self.list_rest(settings, monitor)
    }

    /// Passes over pieces that end short of the prime, until few primes are left before it.
    fn count_most(&mut self, settings: Settings, monitor: &Monitor<'_>) -> Result<(), Error> {
        let mut share = 0.99;
        while let Some(rest) = self.rest
            && self.n > LISTED_PRIMES
        {
            // Primes only get sparser, so the density at the start gives a length that falls just short.
            let mean_gap = (rest.first.max(self.n) as f64).ln() - 1.0;
            let piece = rest.prefix((self.n as f64 * mean_gap * share) as u128);
            let mut count = 0;
            let add = |part: &mut u128, more: u128| {
                *part += more;
                Ok(())
            };
            sweep(Counts, piece, settings, monitor)?.fold(
                monitor,
                || 0,
                add,
                |_, part| {
                    count += part;
                    Ok(())
                },
            )?;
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
    fn list_rest(mut self, settings: Settings, monitor: &Monitor<'_>) -> Result<Option<u128>, Error> {
        let resources = Resources { threads: Some(1), ..settings.resources };
        let settings = Settings { engine: Engine::Eratosthenes, resources, ..settings };
        while let Some(rest) = self.rest {
            // A few spare primes make it rare that a small `n` needs a second piece.
            let piece = rest.prefix(generous_len(rest.first, self.n + 4));
            let mut primes = Vec::new();
            let add = |part: &mut Vec<u128>, batch: Matches<'_>| {
                part.extend(batch.iter());
                Ok(())
            };
            sweep(Offsets, piece, settings, monitor)?.fold(monitor, Vec::new, add, |_, mut part| {
                primes.append(&mut part);
                Ok(())
            })?;
            if let Some(&prime) = primes.get(self.n as usize - 1) {
                return Ok(Some(prime));
            }
            self.n -= primes.len() as u128;
            self.rest = rest.above(piece.last);
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use primeroll_testkit::cases;

    use super::*;

    #[test]
    fn the_estimate_is_within_two_roots() {
        let published = cases::from_zero("nth");
        let sieved = (1..).zip(primeroll_eratosthenes::primes(..10_000_000).map(u128::from)).skip(100).step_by(97);
        for (n, prime) in published.chain(sieved).chain([(PRIME_COUNT_U64.into(), (1 << 64) - 59)]) {
            assert!(nth_prime_estimate(n).abs_diff(prime) < 2 * prime.isqrt(), "prime number {n}");
        }
    }
}
