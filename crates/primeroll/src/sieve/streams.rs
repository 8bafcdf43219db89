//! The calls that give the items of a range.

use std::ops::{ControlFlow, RangeBounds};

use primeroll_core::Factorization;
use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;

use super::options::Sieve;
use crate::engines::{self, Block, Engine, Function, Usage};
use crate::error::{Error, refuse_if};
use crate::input::{Blocks, Factored, Input, Integer, Primes, span_of};
use crate::jobs::Sweep;
use crate::options::Order;
use crate::shard::Shard;
use crate::threads::Monitor;
use crate::total::Total;

/// # Items
impl Sieve {
    /// Writes the primes of `range` to the front of `out`, in place and on all threads, and returns how many they are.
    /// If that is more than `out` holds, its contents are unspecified.
    ///
    /// ```
    /// let mut primes = [0; 8];
    /// assert_eq!(primeroll::Sieve::new().fill(..12, &mut primes)?, 5);
    /// assert_eq!(primes[..5], [2, 3, 5, 7, 11]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For want of memory, when cancelled, and for bad options, such as state, a check or another engine than Eratosthenes.
    pub fn fill(&self, range: impl RangeBounds<u64>, out: &mut [u64]) -> Result<u64, Error> {
        self.check_no_result()?;
        let is_eratosthenes = matches!(self.settings.engine, Engine::Auto | Engine::Eratosthenes);
        refuse_if(!is_eratosthenes, "only the engine eratosthenes fills a buffer. For another, use a stream")?;
        refuse_if(self.smooth.is_some(), "only primes fill a buffer. For smooth numbers, use a stream")?;
        if self.selection.has_forms() {
            return self.fill_from_stream(range, out);
        }
        let Some(request) = self.listing(span_of(range), Usage::Fold)? else { return Ok(0) };
        engines::fill(request, &Monitor::over(&self.observer, request.starts), out)
    }

    /// Fills `out` with the values of `function` at `start` and the integers after it, in place and on all threads.
    ///
    /// ```
    /// let mut totients = [0_u16; 7];
    /// primeroll::Sieve::new().fill_values(primeroll::Function::Totient, 0, &mut totients)?;
    /// assert_eq!(totients, [0, 1, 1, 2, 2, 4, 2]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Overflow`] if a value does not fit a `T`. Also if the integers pass 2^64 - 1, for want of memory, when
    /// cancelled, and for bad options, such as state, a check or a shard.
    pub fn fill_values<T>(&self, function: Function, start: u64, out: &mut [T]) -> Result<(), Error>
    where
        T: TryFrom<i128> + Default + Send,
    {
        self.check_no_result()?;
        refuse_if(self.shard != Shard::default(), "a buffer is filled whole. Give each process its own start instead")?;
        let span = WideSpan::of(u128::from(start)..u128::from(start) + out.len() as u128);
        let Some(request) = self.listing(span, Usage::Fold)? else { return Ok(()) };
        refuse_if(request.starts.to_narrow().is_none(), "a buffer is filled up to 2^64-1. Above that, use a stream")?;
        engines::fill_values(function, request, &Monitor::over(&self.observer, request.starts), out)
    }

    /// Streams each integer of `range` with the value of `function` there, as [`stream`](Self::stream) does primes.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// use primeroll::{Function, Order, Sieve};
    ///
    /// let pack = |n, value, parcel: &mut String| *parcel += &format!("{n}:{value} ");
    /// let deliver = |parcel: &mut String| ControlFlow::Break(parcel.clone());
    /// let text = Sieve::new().stream_values(Function::Moebius, 4..=6, Order::Ascending, pack, deliver)?;
    /// assert_eq!(text.as_deref(), Some("4:0 5:-1 6:1 "));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For want of memory, when cancelled, and for bad options, such as state, a check or a selection.
    pub fn stream_values<T: Default + Send, B>(
        &self,
        function: Function,
        range: impl RangeBounds<u128>,
        order: Order,
        pack: impl Fn(u128, Total, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_no_result()?;
        let pack = |block: &dyn Block, parcel: &mut T| {
            let span = block.span();
            for offset in 0..span.len() {
                let n = if order == Order::Ascending { span.first + offset } else { span.last - offset };
                pack(n, block.at(n), parcel);
            }
            span.len() as usize
        };
        self.stream_input(&Blocks(function), span_of(range), order, pack, deliver)
    }

    /// Finds the primes of `range` on several threads, and delivers them in order, in bounded memory.
    ///
    /// `pack` runs on those threads. It adds some consecutive primes to a parcel, which is the place for costly work
    /// such as formatting. `deliver` runs on the caller's thread, and gets each parcel in order. It must leave the
    /// parcel empty, for parcels are reused. If it breaks, the stream ends with that value.
    ///
    /// It ignores the state and the check.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use primeroll::{Order, Sieve};
    ///
    /// let mut text = String::new();
    /// let pack = |primes: &[u64], parcel: &mut String| parcel.extend(primes.iter().map(|p| format!("{p} ")));
    /// Sieve::new().stream(..12, Order::Descending, pack, |parcel| {
    ///     text.extend(parcel.drain(..));
    ///     ControlFlow::<()>::Continue(())
    /// })?;
    /// assert_eq!(text, "11 7 5 3 2 ");
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        order: Order,
        pack: impl Fn(&[u64], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.stream_matches(range, order, pack, deliver)
    }

    /// Streams the integers of `range` in factored form, ascending and without 0, as [`stream`](Self::stream) does primes.
    ///
    /// They always come from the segmented sieve, so it ignores the engine and the selection, and the state and the
    /// check too.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let mut totients = Vec::new();
    /// let pack = |f: &primeroll::Factorization, parcel: &mut Vec<u64>| parcel.push(f.totient());
    /// primeroll::Sieve::new().stream_factorizations(1..=6, pack, |parcel| {
    ///     totients.append(parcel);
    ///     ControlFlow::<()>::Continue(())
    /// })?;
    /// assert_eq!(totients, [1, 1, 2, 2, 4, 2]);
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_factorizations<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        pack: impl Fn(&Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.stream_factored(range, pack, deliver)
    }

    /// Streams the primes of `range` as [`stream`](Self::stream) does. It too ignores the state and the check.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use primeroll::{Order, Sieve};
    /// let pack = |primes: &[u128], parcel: &mut Vec<u128>| parcel.extend(primes);
    /// let first = Sieve::new().stream_wide(1 << 64.., Order::Ascending, pack, |parcel| ControlFlow::Break(parcel[0]))?;
    /// assert_eq!(first, Some((1 << 64) + 13));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_wide<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u128>,
        order: Order,
        pack: impl Fn(&[u128], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.stream_matches(range, order, pack, deliver)
    }

    /// Streams factored integers as [`stream_factorizations`](Self::stream_factorizations) does, and ignores the same
    /// options.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let pack = |f: &primeroll::wide::Factorization, parcel: &mut String| *parcel += &f.to_string();
    /// let deliver = |parcel: &mut String| ControlFlow::Break(parcel.clone());
    /// let text = primeroll::Sieve::new().stream_wide_factorizations(1 << 64..=1 << 64, pack, deliver)?;
    /// assert_eq!(text.as_deref(), Some("2^64"));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, for want of memory, and when cancelled.
    pub fn stream_wide_factorizations<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u128>,
        pack: impl Fn(&primeroll_wide::Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.stream_factored(range, pack, deliver)
    }
}

impl Sieve {
    /// Fills `out` with the matches of linear forms, whose members may pass what a segment holds.
    fn fill_from_stream(&self, range: impl RangeBounds<u64>, out: &mut [u64]) -> Result<u64, Error> {
        let (mut slots, mut count) = (out.iter_mut(), 0);
        let pack = |starts: &[u64], parcel: &mut Vec<u64>| parcel.extend(starts);
        self.stream(range, Order::Ascending, pack, |parcel| {
            count += parcel.len() as u64;
            parcel.drain(..).zip(&mut slots).for_each(|(start, slot)| *slot = start);
            ControlFlow::<()>::Continue(())
        })?;
        Ok(count)
    }

    fn stream_matches<N: Integer, T: Default + Send, B>(
        &self,
        range: impl RangeBounds<N>,
        order: Order,
        pack: impl Fn(&[N], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let pack = |batch: &[N], parcel: &mut T| {
            pack(batch, parcel);
            batch.len()
        };
        self.stream_input(&Primes::<N>::default(), self.span(range), order, pack, deliver)
    }

    fn stream_factored<N: Integer, T: Default + Send, B>(
        &self,
        range: impl RangeBounds<N>,
        pack: impl Fn(&N::Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let pack = |batch: &[N::Factorization], parcel: &mut T| {
            batch.iter().for_each(|integer| pack(integer, parcel));
            batch.len()
        };
        let sieve = self.clone().engine(Engine::Eratosthenes).select(Selection::default());
        sieve.stream_input(&Factored::<N>::default(), span_of(range), Order::Ascending, pack, deliver)
    }

    pub(super) fn stream_input<I: Input, T: Default + Send, B>(
        &self,
        input: &I,
        span: Option<WideSpan>,
        order: Order,
        pack: impl Fn(I::Batch<'_>, &mut T) -> usize + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let Some(request) = self.listing(span, Usage::Stream(order))? else { return Ok(None) };
        let monitor = Monitor::over(&self.observer, request.starts);
        Sweep::new(input, request, &monitor)?.stream(&monitor, pack, deliver)
    }

    /// Refuses the options that only one result for a range can have.
    fn check_no_result(&self) -> Result<(), Error> {
        refuse_if(
            self.settings.check || self.settings.save_seconds.is_some(),
            "only a job with one result can be saved or checked. For that, write a reduction",
        )
    }
}
