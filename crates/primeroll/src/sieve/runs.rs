//! Answering for ascending points: a run of close ones by sieve, and the others one by one.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use primeroll_arithmetic::Moebius;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{Search, WideSpan};

use super::options::Sieve;
use crate::engines::{Block, Function};
use crate::error::Error;
use crate::from_zero::ALL_STEPS;
use crate::functions::are_prime;
use crate::input::{Blocks, Values};
use crate::options::Order;
use crate::points::{Costs, Cursor, Element, Points, Query, convert, small_prime_count};
use crate::reduction::Reduction;
use crate::tasks::{Count, FunctionSum};
use crate::threads::{Monitor, default_threads, for_each_worker};
use crate::total::Total;

/// A thread takes points for about this long at a time, and is not started for less.
const SHARE_NANOSECONDS: f64 = 5e5;

const NO_NEXT: Error = Error::Unsupported { reason: "the next prime is above 2^128-1" };
const NO_PREVIOUS: Error = Error::Unsupported { reason: "there is no prime below 2" };

/// One query, and how it is to be run.
#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    /// It reports no progress of its own.
    pub(super) sieve: &'a Sieve,
    pub(super) query: Query,
    /// Its units are points.
    pub(super) monitor: &'a Monitor<'a>,
}

/// A running total of the integers below `end`.
#[derive(Clone, Copy, Default)]
struct Running {
    end: u128,
    total: i128,
}

impl Runs<'_> {
    /// Answers for `points`, which ascend.
    pub(super) fn fill<T: Element>(self, points: Points<'_>, out: &mut [T]) -> Result<(), Error> {
        let (mut costs, mut running) = (Costs::new(self.query), Running::default());
        // The points from `done` to `start` are to be taken one by one.
        let (mut done, mut start) = (0, 0);
        while start < out.len() {
            let run = points.skip(start);
            let len = costs.run_len(run, out.len() - start);
            if costs.is_worth_sieving(run.span(len), len) {
                self.fill_apart(points.skip(done), &mut out[done..start], &mut running)?;
                self.fill_run(run, &mut out[start..start + len], &mut running)?;
                done = start + len;
            }
            start += len;
        }
        if done == out.len() { Ok(()) } else { self.fill_apart(points.skip(done), &mut out[done..], &mut running) }
    }

    /// Answers for ascending `points` that are not worth one sieve.
    fn fill_apart<T: Element>(self, points: Points<'_>, out: &mut [T], running: &mut Running) -> Result<(), Error> {
        if !matches!(self.query, Query::PrimeCount | Query::Mertens) {
            return self.fill_singly(points, out);
        }
        for (index, slot) in out.iter_mut().enumerate() {
            let n = points.at(index);
            *slot = convert(n, self.total_up_to(n, running)?.into())?;
            self.monitor.advance(1);
        }
        Ok(())
    }

    /// Answers for `points` in any order, each alone. The query is no running total.
    pub(super) fn fill_singly<T: Element>(self, points: Points<'_>, out: &mut [T]) -> Result<(), Error> {
        let Some(height) = (0..out.len()).map(|index| points.at(index)).max() else { return Ok(()) };
        let share = (SHARE_NANOSECONDS / Costs::new(self.query).single(height)).ceil() as usize;
        let threads = match out.len() / share {
            0 | 1 => 1,
            shares => shares.min(self.sieve.settings.resources.threads.unwrap_or_else(default_threads)),
        };
        let unclaimed = Mutex::new(out.chunks_mut(share).enumerate());
        for_each_worker(&mut vec![(); threads], self.monitor, |()| {
            loop {
                self.monitor.check()?;
                let claimed = unclaimed.lock().unwrap_or_else(PoisonError::into_inner).next();
                let Some((number, slots)) = claimed else { return Ok(()) };
                let points = points.skip(number * share);
                for (index, answer) in self.answer_singly(points, slots.len())?.into_iter().enumerate() {
                    slots[index] = convert(points.at(index), answer)?;
                }
                self.monitor.advance(slots.len() as u128);
            }
        })
    }

    fn answer_singly(self, points: Points<'_>, len: usize) -> Result<Vec<Total>, Error> {
        let (points, search) = ((0..len).map(|index| points.at(index)), self.search());
        match self.query {
            Query::Value(function) => Ok(points
                .map(|n| search.factor(n).map_or_else(Total::default, |integer| function.of(&integer)))
                .collect()),
            Query::IsPrime => {
                let answers = match points.clone().map(u64::try_from).collect::<Result<Vec<_>, _>>() {
                    Ok(words) => are_prime(&words),
                    Err(_) => points.map(|n| search.is_prime(n)).collect(),
                };
                Ok(answers.into_iter().map(|is_prime| i128::from(is_prime).into()).collect())
            }
            Query::NextPrime => points.map(|n| search.next_prime(n).map(Total::from).ok_or(NO_NEXT)).collect(),
            Query::PrevPrime => points.map(|n| search.prev_prime(n).map(Total::from).ok_or(NO_PREVIOUS)).collect(),
            Query::PrimeCount | Query::Mertens => unreachable!("running totals are taken in order"),
        }
    }

    fn search(self) -> Search {
        Search::new().certainty(self.sieve.settings.certainty)
    }

    /// The running total up to and including `x`, which is not below the one that `running` was last taken to.
    fn total_up_to(self, x: u128, running: &mut Running) -> Result<i128, Error> {
        running.total = match (self.query, small_prime_count(x)) {
            (Query::PrimeCount, Some(count)) => count.into(),
            (Query::PrimeCount, None) => self.count_on(&Count, x, *running)?,
            _ => self.count_on(&FunctionSum(Function::Moebius), x, *running)?,
        };
        running.end = x.saturating_add(1);
        Ok(running.total)
    }

    /// The total of `task` up to `x`: onwards from `running`, or from zero if that is quicker.
    fn count_on(self, task: &impl Reduction<Value = Total>, x: u128, running: Running) -> Result<i128, Error> {
        let Some(gap) = WideSpan::of(running.end..=x) else { return Ok(running.total) };
        let whole = WideSpan { first: 0, last: x };
        let is_whole_quicker = task.shortcut(&Selection::default()).is_some_and(|shortcut| {
            let sieving = (shortcut.sieving_nanoseconds)(gap);
            sieving > SHARE_NANOSECONDS
                && !shortcut.best(whole, ALL_STEPS).is_ok_and(|best| best.nanoseconds() > sieving)
        });
        let (before, span) = if is_whole_quicker { (0, whole) } else { (running.total, gap) };
        Ok(before + self.sieve.reduce_span(task, Some(span))?.to_i128().expect("a total that can be computed is small"))
    }

    /// Answers for ascending `points` by one sieve from the first to the last.
    fn fill_run<T: Element>(self, points: Points<'_>, out: &mut [T], running: &mut Running) -> Result<(), Error> {
        let span = points.span(out.len());
        let mut cursor = Cursor { points, out, index: 0, monitor: self.monitor };
        match self.query {
            Query::Value(function) => {
                self.stream_values(function, points, cursor.out.len(), &mut |values| cursor.write_all(values))
            }
            Query::Mertens => {
                self.total_up_to(span.first, running)?;
                self.stream_moebius(span.above(span.first), &mut |values| {
                    let start = cursor.index;
                    for &value in values {
                        cursor.answer_below(running.end, |_| Ok(running.total.into()))?;
                        *running = Running { end: running.end + 1, total: running.total + i128::from(value) };
                    }
                    cursor.report_since(start);
                    Ok(())
                })?;
                cursor.answer_rest(|_| Ok(running.total.into()))
            }
            _ => {
                let search = self.search();
                let count = if self.query == Query::PrimeCount { self.total_up_to(span.first, running)? } else { 0 };
                let last = if search.is_prime(span.first) { Some(span.first) } else { search.prev_prime(span.first) };
                let mut passed = Passed { count, last, before_last: last.and_then(|last| search.prev_prime(last)) };
                self.stream_primes(span.above(span.first), &mut |primes| {
                    let start = cursor.index;
                    for &prime in primes {
                        cursor.answer_below(prime, |n| passed.answer(self.query, n, Some(prime)))?;
                        passed = Passed { count: passed.count + 1, last: Some(prime), before_last: passed.last };
                    }
                    cursor.report_since(start);
                    Ok(())
                })?;
                *running = Running { end: span.last.saturating_add(1), total: passed.count };
                let next = search.next_prime(span.last);
                cursor.answer_rest(|n| passed.answer(self.query, n, next))
            }
        }
    }

    fn stream_primes(self, span: Option<WideSpan>, take: Take<'_, u128>) -> Result<(), Error> {
        let Some(span) = span else { return Ok(()) };
        let pack = |primes: &[u128], parcel: &mut Vec<u128>| parcel.extend_from_slice(primes);
        self.sieve.stream_wide(span.range(), Order::Ascending, pack, deliver_to(take))?.map_or(Ok(()), Err)
    }

    fn stream_moebius(self, span: Option<WideSpan>, take: Take<'_, i8>) -> Result<(), Error> {
        let pack = |(_, values): (u64, &[i8]), parcel: &mut Vec<i8>| {
            parcel.extend_from_slice(values);
            values.len()
        };
        let input = Values::<Moebius>::default();
        self.sieve.stream_input(&input, span, Order::Ascending, pack, deliver_to(take))?.map_or(Ok(()), Err)
    }

    /// Streams the values of `function` at so many `points`.
    fn stream_values(
        self,
        function: Function,
        points: Points<'_>,
        len: usize,
        take: Take<'_, Total>,
    ) -> Result<(), Error> {
        let pack = |block: &dyn Block, parcel: &mut Vec<Total>| {
            let (span, before) = (block.span(), parcel.len());
            let onwards = (points.count_below(len, span.first)..len).map(|index| points.at(index));
            parcel.extend(onwards.take_while(|&n| n <= span.last).map(|n| block.at(n)));
            parcel.len() - before
        };
        let span = Some(points.span(len));
        self.sieve.stream_input(&Blocks(function), span, Order::Ascending, pack, deliver_to(take))?.map_or(Ok(()), Err)
    }
}

/// Receives the next items of a stream.
type Take<'a, T> = &'a mut dyn FnMut(&[T]) -> Result<(), Error>;

fn deliver_to<T>(take: Take<'_, T>) -> impl FnMut(&mut Vec<T>) -> ControlFlow<Error> {
    |parcel| take(parcel.drain(..).as_slice()).map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

/// The primes up to a point.
#[derive(Clone, Copy)]
struct Passed {
    /// It is true only for a query that counts.
    count: i128,
    last: Option<u128>,
    before_last: Option<u128>,
}

impl Passed {
    /// The answer at `n`, whose `next` prime is known.
    #[inline]
    fn answer(&self, query: Query, n: u128, next: Option<u128>) -> Result<Total, Error> {
        let is_prime = self.last == Some(n);
        match query {
            Query::IsPrime => Ok(i128::from(is_prime).into()),
            Query::NextPrime => next.map(Total::from).ok_or(NO_NEXT),
            Query::PrevPrime => if is_prime { self.before_last } else { self.last }.map(Total::from).ok_or(NO_PREVIOUS),
            _ => Ok(self.count.into()),
        }
    }
}
