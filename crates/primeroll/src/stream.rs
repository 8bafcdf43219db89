//! Ordered output from several threads, in bounded memory.
//!
//! Pieces of the range go to the threads in turn. Each thread packs its results into parcels and queues them, and
//! the caller's thread empties the queues in the same turn. A thread whose queue is full waits.

use std::ops::{ControlFlow, RangeBounds};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};

use primeroll_core::span::Span;
use primeroll_eratosthenes::Tuning;

use crate::engine::Source;
use crate::memory::Needs;
use crate::progress::Meter;
use crate::{Error, Factorization, Factorizations, Sieve};

/// A parcel is sent once it has this many results.
const PARCEL_ITEMS: usize = 4096;

/// A queue holds a whole piece at ordinary heights, so that threads do not wait for their turn.
const QUEUE_PARCELS: usize = 192;

/// What a full queue is taken to need, at 32 bytes for each result.
const QUEUE_BYTES: u64 = (32 * PARCEL_ITEMS * QUEUE_PARCELS) as u64;

/// The first pieces are short, so that output starts at once. Each is this many times longer than the last.
const RAMP: u64 = 8;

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

/// Turns pieces of a range into results, and packs them.
trait Producer<T>: Clone + Send {
    /// The shortest piece at `n` that is not mostly overhead, and the best.
    fn piece_lens(&mut self, n: u64) -> (u64, u64);

    /// Packs the results of `piece` into `parcel`. After each few it tells `packed` how many, until that breaks.
    fn produce(
        &mut self,
        piece: Span,
        parcel: &mut T,
        packed: &mut dyn FnMut(&mut T, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()>;
}

impl<T, F: Fn(&[u64], &mut T) + Sync> Producer<T> for (Source, Order, &F) {
    fn piece_lens(&mut self, n: u64) -> (u64, u64) {
        self.0.piece_lens(n, self.1)
    }

    fn produce(
        &mut self,
        piece: Span,
        parcel: &mut T,
        packed: &mut dyn FnMut(&mut T, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (source, order, pack) = self;
        source.run(piece, *order, &mut |batch| {
            pack(batch, parcel);
            packed(parcel, batch.len())
        })
    }
}

impl<T, F: Fn(&Factorization, &mut T) + Sync> Producer<T> for (Factorizations, &F) {
    fn piece_lens(&mut self, n: u64) -> (u64, u64) {
        (64, Factorizations::stretch_len(n))
    }

    fn produce(
        &mut self,
        piece: Span,
        parcel: &mut T,
        packed: &mut dyn FnMut(&mut T, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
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
        Stream { rest: Some(starts), order, meter: Meter::new(self, starts.len()), deliver, stopped: None }
            .run(producer, grant.threads)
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
        Stream { rest: Some(span), order, meter: Meter::new(self, span.len()), deliver, stopped: None }
            .run(producer, grant.threads)
    }
}

/// The caller's side of a stream.
struct Stream<'a, D, B> {
    /// The integers that no piece has taken yet.
    rest: Option<Span>,
    order: Order,
    meter: Meter<'a>,
    deliver: D,
    /// Why delivery has ended early.
    stopped: Option<Result<B, Error>>,
}

/// The caller's ends of one thread's channels. A `None` among the parcels ends a piece.
struct Lane<T> {
    pieces: Sender<Span>,
    parcels: Receiver<Option<T>>,
    empties: Sender<T>,
}

impl<D, B> Stream<'_, D, B> {
    fn run<T: Default + Send>(mut self, mut producer: impl Producer<T>, threads: usize) -> Result<Option<B>, Error>
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        // The ramp runs here. By its end the producer has its sieving primes, which its clones then share.
        let (mut len, mut parcel, mut ramping) = (0_u64, T::default(), true);
        while (ramping || threads == 1) && self.stopped.is_none() {
            let Some(piece) = self.take_piece(|n| {
                let (least, best) = producer.piece_lens(n);
                len = len.saturating_mul(RAMP).max(least).min(best);
                ramping = len < best;
                len
            }) else {
                break;
            };
            if in_parcels(&mut producer, piece, &mut parcel, |parcel| self.deliver(parcel)).is_continue() {
                self.finish_piece(piece);
            }
        }
        if self.rest.is_some() && self.stopped.is_none() {
            std::thread::scope(|scope| {
                let spawn = |_| {
                    let ((pieces, to_do), (full, parcels), (empties, reusable)) =
                        (channel(), sync_channel(QUEUE_PARCELS), channel());
                    let producer = producer.clone();
                    std::thread::Builder::new().spawn_scoped(scope, move || work(producer, to_do, full, reusable))?;
                    Ok(Lane { pieces, parcels, empties })
                };
                let lanes: Vec<Lane<T>> = (0..threads).map(spawn).collect::<Result<_, _>>().map_err(Error::Threads)?;
                self.drain_lanes(&lanes, |n| producer.piece_lens(n).1);
                Ok::<(), Error>(())
            })?;
        }
        self.stopped.transpose()
    }

    /// Keeps two pieces with each lane, and delivers the oldest piece's parcels.
    fn drain_lanes<T>(&mut self, lanes: &[Lane<T>], mut piece_len: impl FnMut(u64) -> u64)
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        let (mut turns, mut given) = (lanes.iter().cycle(), std::collections::VecDeque::new());
        while self.stopped.is_none() {
            while given.len() < 2 * lanes.len() {
                let Some((piece, lane)) = self.take_piece(&mut piece_len).zip(turns.next()) else { break };
                // A closed channel means that the thread has panicked, which the end of the scope passes on.
                _ = lane.pieces.send(piece);
                given.push_back((piece, lane));
            }
            let Some((piece, lane)) = given.pop_front() else { return };
            loop {
                match lane.parcels.recv() {
                    Ok(Some(mut parcel)) => match self.deliver(&mut parcel) {
                        ControlFlow::Continue(()) => _ = lane.empties.send(parcel),
                        ControlFlow::Break(()) => return,
                    },
                    Ok(None) => break self.finish_piece(piece),
                    Err(_) => return,
                }
            }
        }
    }

    fn take_piece(&mut self, len: impl FnOnce(u64) -> u64) -> Option<Span> {
        let rest = self.rest?;
        let piece =
            if self.order == Order::Ascending { rest.prefix(len(rest.first)) } else { rest.suffix(len(rest.last)) };
        self.rest = if self.order == Order::Ascending { rest.above(piece.last) } else { rest.below(piece.first) };
        Some(piece)
    }

    fn finish_piece(&mut self, piece: Span) {
        self.meter.add(piece.len());
        self.stopped = self.meter.check().err().map(Err);
    }

    fn deliver<T>(&mut self, parcel: &mut T) -> ControlFlow<()>
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        self.stopped = self.meter.check().map(|()| (self.deliver)(parcel).break_value()).transpose();
        if self.stopped.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// One thread's side: it works until there are no more pieces, or no one takes its parcels.
fn work<T: Default>(
    mut producer: impl Producer<T>,
    pieces: Receiver<Span>,
    parcels: SyncSender<Option<T>>,
    empties: Receiver<T>,
) {
    let send = |message| parcels.send(message).map_or(ControlFlow::Break(()), ControlFlow::Continue);
    let mut parcel = T::default();
    _ = pieces.into_iter().try_for_each(|piece| {
        in_parcels(&mut producer, piece, &mut parcel, |full| {
            send(Some(std::mem::replace(full, empties.try_recv().unwrap_or_default())))
        })?;
        send(None)
    });
}

/// Produces `piece`, and calls `ship` whenever the parcel is full, and for the last of it.
fn in_parcels<T>(
    producer: &mut impl Producer<T>,
    piece: Span,
    parcel: &mut T,
    mut ship: impl FnMut(&mut T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut items = 0;
    producer.produce(piece, parcel, &mut |parcel, count| {
        items += count;
        if items < PARCEL_ITEMS {
            return ControlFlow::Continue(());
        }
        items = 0;
        ship(parcel)
    })?;
    if items > 0 { ship(parcel) } else { ControlFlow::Continue(()) }
}
