//! Streams of primes and of factored integers, in order.

use std::ops::{ControlFlow, RangeBounds};

use primeroll_core::span::Span;
use primeroll_eratosthenes::Tuning;

use crate::memory::Needs;
use crate::pipeline::{Packed, Pipeline, Producer, QUEUE_BYTES, QUEUE_ITEMS};
use crate::source::Source;
use crate::{Error, Factorization, Factorizations, Sieve};

/// The direction of a [`stream`](Sieve::stream).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Smallest first.
    #[default]
    Ascending,
    /// Largest first.
    Descending,
}

impl<T, F: Fn(&[u64], &mut T) + Sync> Producer<T> for (Source, Order, &F) {
    fn piece_lens(&mut self, n: u64) -> (u64, u64) {
        self.0.piece_lens(n, self.1)
    }

    fn produce(&mut self, piece: Span, parcel: &mut T, packed: Packed<'_, T>) -> ControlFlow<()> {
        let (source, order, pack) = self;
        source.run(piece, *order, &mut |batch| {
            pack(batch, parcel);
            packed(parcel, batch.len())
        })
    }
}

impl<T, F: Fn(&Factorization, &mut T) + Sync> Producer<T> for (Factorizations, &F) {
    fn piece_lens(&mut self, n: u64) -> (u64, u64) {
        // A piece that fits the queue keeps every thread busy, but each piece pays for all sieving primes.
        (64, Factorizations::stretch_len(n).min(QUEUE_ITEMS.max(n.isqrt() / 64)))
    }

    fn produce(&mut self, piece: Span, parcel: &mut T, packed: Packed<'_, T>) -> ControlFlow<()> {
        let (integers, pack) = self;
        integers.restart(piece);
        loop {
            match (0..256).map_while(|_| integers.next_ref().map(|integer| pack(integer, parcel))).count() {
                0 => return ControlFlow::Continue(()),
                count => packed(parcel, count)?,
            }
        }
    }
}

impl Sieve {
    /// Finds the primes of `range` on several threads, and delivers them in order, in bounded memory.
    ///
    /// `pack` runs on those threads. It adds some consecutive primes to a parcel, which is the place for costly work
    /// such as formatting. `deliver` runs on the caller's thread, and gets each parcel in order. It must leave the
    /// parcel empty, for parcels are reused. If it breaks, the stream ends with that value.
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
    /// For bad options, and when cancelled.
    pub fn stream<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        order: Order,
        pack: impl Fn(&[u64], &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let Some(starts) = self.starts(Span::of(range), order)? else { return Ok(None) };
        // A list with no end would take days to rise this far. A limit is a promise, so that takes no chances.
        let reach = starts.first.max(self.selection.class().0.saturating_mul(1 << 50));
        let reachable =
            if order == Order::Ascending && self.memory_limit.is_none() { starts.prefix(reach) } else { starts };
        let needs = self.engine.needs(self.height(reachable), true);
        let grant = self.grant(starts, Needs { per_thread: needs.per_thread + QUEUE_BYTES, ..needs })?;
        let producer = (Source::new(self.engine, &self.selection, grant), order, &pack);
        Pipeline::new(self, starts, order, deliver).run(producer, grant.threads)
    }

    /// The same for the integers of `range` in factored form, ascending and without 0.
    ///
    /// They always come from the segmented sieve, so the engine and the selection do not apply.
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
    /// For bad options, and when cancelled.
    pub fn stream_factorizations<T: Default + Send, B>(
        &self,
        range: impl RangeBounds<u64>,
        pack: impl Fn(&Factorization, &mut T) + Sync,
        deliver: impl FnMut(&mut T) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        self.check_options()?;
        let order = Order::Ascending;
        let Some(span) = Span::of(range).and_then(|span| self.shard.part(span, order)) else { return Ok(None) };
        let per_thread = 16 * Factorizations::stretch_len(span.last) + Tuning::MIN_MEMORY + QUEUE_BYTES;
        let grant = self.grant(span, Needs::new(Tuning::default().shared_memory(span.last), per_thread))?;
        let producer = (crate::factorizations(0..0).within_memory(grant.squeeze.unwrap_or(u64::MAX)), &pack);
        Pipeline::new(self, span, order, deliver).run(producer, grant.threads)
    }
}
