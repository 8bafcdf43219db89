//! Ordered output from several threads, in bounded memory.
//!
//! Pieces of the range go to the threads in turn. Each thread packs its results into parcels and queues them, and
//! the caller's thread empties the queues in the same turn. A thread whose queue is full waits.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};

use primeroll_core::span::Span;

use crate::progress::Meter;
use crate::{Error, Order, Sieve};

/// A parcel is sent once it has this many results.
const PARCEL_ITEMS: usize = 4096;

/// A queue holds a whole piece at ordinary heights, so that threads do not wait for their turn.
const QUEUE_PARCELS: usize = 192;

/// The results in a full queue, and what they are taken to need.
pub(crate) const QUEUE_ITEMS: u64 = (PARCEL_ITEMS * QUEUE_PARCELS) as u64;
pub(crate) const QUEUE_BYTES: u64 = 32 * QUEUE_ITEMS;

/// The first pieces are short, so that output starts at once. Each is this many times longer than the last.
const RAMP: u64 = 8;

/// Is told how many results were just added to a parcel, and says whether it wants more.
pub(crate) type Packed<'a, T> = &'a mut dyn FnMut(&mut T, usize) -> ControlFlow<()>;

/// Turns pieces of a range into results, and packs them.
pub(crate) trait Producer<T>: Clone + Send {
    /// The shortest piece at `n` that is not mostly overhead, and the best.
    fn piece_lens(&mut self, n: u64) -> (u64, u64);

    /// Packs the results of `piece` into `parcel`. After each few it tells `packed` how many, until that breaks.
    fn produce(&mut self, piece: Span, parcel: &mut T, packed: Packed<'_, T>) -> ControlFlow<()>;
}

/// The caller's side of a stream.
pub(crate) struct Pipeline<'a, D, B> {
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

impl<'a, D, B> Pipeline<'a, D, B> {
    pub(crate) fn new(sieve: &'a Sieve, span: Span, order: Order, deliver: D) -> Self {
        Self { rest: Some(span), order, meter: Meter::new(sieve, span.len()), deliver, stopped: None }
    }

    pub(crate) fn run<T: Default + Send>(
        mut self,
        mut producer: impl Producer<T>,
        threads: usize,
    ) -> Result<Option<B>, Error>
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
        let (mut turns, mut given) = (lanes.iter().cycle(), VecDeque::new());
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
