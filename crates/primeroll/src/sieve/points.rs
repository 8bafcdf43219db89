//! The call that answers for each of many integers, in any order.

use primeroll_wide::WideSpan;

use super::options::Sieve;
use super::runs::Runs;
use crate::error::{Error, refuse_if};
use crate::memory::check_free_memory;
use crate::points::{Costs, Element, Points, Query};
use crate::shard::Shard;
use crate::threads::Monitor;

/// The memory that sorting takes for each point, with its index. A table may take as much instead.
const SORTING_BYTES: usize = size_of::<(u128, usize)>() + size_of::<u128>();

/// # Points
impl Sieve {
    /// Fills `out` with the answer to `query` at each of `points`, on all threads.
    ///
    /// Points that lie close together are sieved, and the others are taken one by one. Running totals count on from one
    /// point to the next, where that is quicker than from zero. Progress is in points. Points that do not ascend take
    /// about 50 bytes each, beyond the memory limit.
    ///
    /// ```
    /// use primeroll::{Function, Points, Query, Sieve};
    ///
    /// let mut out = [0_u32; 3];
    /// Sieve::new().fill_at(Query::PrimeCount, Points::Narrow(&[1000, 10, 100]), &mut out)?;
    /// assert_eq!(out, [168, 4, 25]);
    /// Sieve::new().fill_at(Query::Value(Function::Totient), Points::Steps { first: 10, step: 5 }, &mut out)?;
    /// assert_eq!(out, [4, 8, 8]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Overflow`] if an answer does not fit a `T`. Also if there is no such prime, if the points are not as many
    /// as `out` holds, for want of memory, when cancelled, and for bad options, such as state, a shard or a selection.
    pub fn fill_at<T: Element>(&self, query: Query, points: Points<'_>, out: &mut [T]) -> Result<(), Error> {
        self.check_options()?;
        refuse_if(
            self.settings.check || self.settings.save_seconds.is_some() || self.shard != Shard::default(),
            "only a job with one result has state, shards or a check. Make a call for each integer",
        )?;
        refuse_if(
            self.smooth.is_some() || !self.selection.is_all_primes(),
            "each point gets an answer, so it takes no selection and no smooth numbers",
        )?;
        refuse_if(!points.has_len(out.len()), "there must be a point, below 2^128, for each place in the buffer")?;
        let Some(indices) = WideSpan::of(0..out.len() as u128) else { return Ok(()) };

        if let (Query::Value(function), Points::Steps { step: 1, .. }) = (query, points)
            && let Some(span) = points.span(out.len()).to_narrow()
        {
            return self.fill_values(function, span.first, out);
        }
        let monitor = Monitor::over(&self.observer, indices);
        let mut sieve = self.clone();
        sieve.observer.on_progress = None;
        let runs = Runs { sieve: &sieve, query, monitor: &monitor };
        if points.ascend() {
            runs.fill(points, out)
        } else if gather(runs, points, out)? {
            monitor.advance(indices.len());
            Ok(())
        } else if query == Query::IsPrime {
            // A test costs no more than sorting.
            runs.fill_singly(points, out)
        } else {
            fill_sorted(runs, points, out)
        }
    }
}

/// Answers for every integer between the points, and looks each up, if they are dense. Returns whether it has done that.
fn gather<T: Element>(runs: Runs<'_>, points: Points<'_>, out: &mut [T]) -> Result<bool, Error> {
    let widen = |(first, last): (u128, u128), n: u128| (first.min(n), last.max(n));
    let (first, last) = (0..out.len()).map(|index| points.at(index)).fold((u128::MAX, 0), widen);
    let span = WideSpan { first, last };
    let bytes = span.len().saturating_mul(size_of::<T>() as u128);
    if bytes > out.len() as u128 * SORTING_BYTES as u128 || !Costs::new(runs.query).is_worth_sieving(span, out.len()) {
        return Ok(false);
    }
    check_free_memory(bytes as u64)?;
    let mut table = vec![T::default(); span.len() as usize];
    match runs.sieve.fill_at(runs.query, Points::Steps { first, step: 1 }, &mut table) {
        // That integer may be none of the points.
        Err(Error::Overflow { .. }) => return Ok(false),
        outcome => outcome?,
    }
    for (index, slot) in out.iter_mut().enumerate() {
        *slot = table[(points.at(index) - first) as usize];
    }
    Ok(true)
}

/// Answers for the points in ascending order, and puts each answer in its point's place.
fn fill_sorted<T: Element>(runs: Runs<'_>, points: Points<'_>, out: &mut [T]) -> Result<(), Error> {
    check_free_memory(out.len() as u64 * (SORTING_BYTES + size_of::<T>()) as u64)?;
    let order = sort(points, out.len());
    let sorted: Vec<u128> = order.iter().map(|&(n, _)| n).collect();
    let mut answers = vec![T::default(); out.len()];
    runs.fill(Points::Wide(&sorted), &mut answers)?;
    for ((_, index), answer) in order.into_iter().zip(answers) {
        out[index] = answer;
    }
    Ok(())
}

/// So many `points`, ascending, each with its index.
fn sort(points: Points<'_>, len: usize) -> Vec<(u128, usize)> {
    let mut order: Vec<_> = (0..len).map(|index| (points.at(index), index)).collect();
    order.sort_unstable_by_key(|&(n, _)| n);
    order
}
