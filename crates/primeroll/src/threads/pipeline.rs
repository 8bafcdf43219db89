//! Ordered output from several threads, in bounded memory.
//!
//! Pieces of the range go to the threads in turn. Each thread packs its results into parcels and queues them, and
//! the caller's thread empties the queues in the same turn. A thread whose queue is full waits.

use std::collections::VecDeque;
use std::io;
use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::thread::{self, Scope};

use primeroll_wide::WideSpan;

use super::fold::PieceLens;
use super::monitor::Monitor;
use crate::error::Error;
use crate::options::Order;

/// A parcel is sent once it has this many results.
const PARCEL_ITEMS: usize = 4096;

/// A queue holds a whole piece at ordinary heights, so that threads do not wait for their turn.
const QUEUE_PARCELS: usize = 192;

/// The results in a full queue, and what they are taken to need.
pub(crate) const QUEUE_ITEMS: u64 = (PARCEL_ITEMS * QUEUE_PARCELS) as u64;
pub(crate) const QUEUE_BYTES: u64 = 32 * QUEUE_ITEMS;

/// The first pieces are short, so that output starts at once. Each is this many times longer than the last.
const PIECE_GROWTH: u128 = 8;

/// Is told how many results were just added to a parcel, and says whether it wants more.
pub(crate) type OnPacked<'a, T> = &'a mut dyn FnMut(&mut T, usize) -> ControlFlow<()>;

/// Turns pieces of a range into results, and packs them.
pub(crate) trait Producer<T>: Clone + Send {
    /// For a piece that begins at `n`.
    fn piece_lens(&mut self, n: u128) -> PieceLens;

    /// Packs the results of `piece` into `parcel`. After each few it tells `on_packed` how many, until that breaks.
    fn produce(&mut self, piece: WideSpan, parcel: &mut T, on_packed: OnPacked<'_, T>) -> ControlFlow<()>;
}

/// The caller's side of a stream.
pub(crate) struct Pipeline<'a, D, B> {
    /// The integers that no piece has taken yet.
    rest: Option<WideSpan>,
    order: Order,
    monitor: &'a Monitor<'a>,
    deliver: D,
    /// Why delivery has ended early.
    stopped: Option<Result<B, Error>>,
}

impl<'a, D, B> Pipeline<'a, D, B> {
    pub(crate) fn new(monitor: &'a Monitor<'a>, span: WideSpan, order: Order, deliver: D) -> Self {
        Self { rest: Some(span), order, monitor, deliver, stopped: None }
    }

    /// Delivers the whole span, or as much as is wanted. Returns the value that delivery broke with, if it did.
    pub(crate) fn run<T: Default + Send>(
        mut self,
        mut producer: impl Producer<T>,
        threads: usize,
    ) -> Result<Option<B>, Error>
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        // The short pieces are done here. By then the producer has its sieving primes, which its clones share.
        let mut parcel = T::default();
        let mut len = 0_u128;
        while let Some(n) = self.next_integer() {
            let lens = producer.piece_lens(n);
            len = len.saturating_mul(PIECE_GROWTH).max(lens.least).min(lens.best);
            self.run_piece_here(&mut producer, len, &mut parcel);
            if len == lens.best {
                break;
            }
        }
        if threads > 1 && self.next_integer().is_some() {
            thread::scope(|scope| {
                let mut workers = Vec::new();
                for _ in 0..threads {
                    let Ok(worker) = Worker::spawn(scope, producer.clone()) else { break };
                    workers.push(worker);
                }
                self.run_on_workers(&workers, &mut producer);
            });
        }
        // Work is left only if no thread was wanted, or none would start.
        while let Some(n) = self.next_integer() {
            let len = producer.piece_lens(n).best;
            self.run_piece_here(&mut producer, len, &mut parcel);
        }
        self.stopped.transpose()
    }

    /// Produces and delivers the next `len` integers on the caller's thread.
    fn run_piece_here<T>(&mut self, producer: &mut impl Producer<T>, len: u128, parcel: &mut T)
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        let Some(piece) = self.take_piece(len) else { return };
        if in_parcels(producer, piece, parcel, |parcel| self.deliver(parcel)).is_continue() {
            self.finish_piece(piece);
        }
    }

    /// Keeps two pieces with each worker, and delivers the oldest piece's parcels.
    fn run_on_workers<T>(&mut self, workers: &[Worker<T>], producer: &mut impl Producer<T>)
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        let mut turns = workers.iter().cycle();
        let mut given = VecDeque::new();
        while self.stopped.is_none() {
            while given.len() < 2 * workers.len()
                && let Some(n) = self.next_integer()
                && let Some(worker) = turns.next()
                && let Some(piece) = self.take_piece(producer.piece_lens(n).best)
            {
                // A closed channel means that the thread has panicked, which the end of the scope passes on.
                _ = worker.pieces.send(piece);
                given.push_back((piece, worker));
            }
            let Some((piece, worker)) = given.pop_front() else { return };
            loop {
                let Ok(message) = worker.parcels.recv() else { return };
                let Message::Parcel(mut parcel) = message else { break };
                if self.deliver(&mut parcel).is_break() {
                    return;
                }
                _ = worker.empty_parcels.send(parcel);
            }
            self.finish_piece(piece);
        }
    }

    /// Where the next piece begins. `None` if there is none, or delivery has ended.
    fn next_integer(&self) -> Option<u128> {
        if self.stopped.is_some() {
            return None;
        }
        match self.order {
            Order::Ascending => Some(self.rest?.first),
            Order::Descending => Some(self.rest?.last),
        }
    }

    fn take_piece(&mut self, len: u128) -> Option<WideSpan> {
        let rest = self.rest?;
        let piece = match self.order {
            Order::Ascending => rest.prefix(len),
            Order::Descending => rest.suffix(len),
        };
        self.rest = match self.order {
            Order::Ascending => rest.above(piece.last),
            Order::Descending => rest.below(piece.first),
        };
        Some(piece)
    }

    fn finish_piece(&mut self, piece: WideSpan) {
        self.monitor.advance(piece.len());
        if let Err(error) = self.monitor.check() {
            self.stopped = Some(Err(error));
        }
    }

    fn deliver<T>(&mut self, parcel: &mut T) -> ControlFlow<()>
    where
        D: FnMut(&mut T) -> ControlFlow<B>,
    {
        if let Err(error) = self.monitor.check() {
            self.stopped = Some(Err(error));
            return ControlFlow::Break(());
        }
        if let ControlFlow::Break(value) = (self.deliver)(parcel) {
            self.stopped = Some(Ok(value));
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// What a worker queues for the caller.
enum Message<T> {
    Parcel(T),
    EndOfPiece,
}

/// The caller's ends of one thread's channels.
struct Worker<T> {
    pieces: Sender<WideSpan>,
    parcels: Receiver<Message<T>>,
    empty_parcels: Sender<T>,
}

impl<T: Default + Send> Worker<T> {
    fn spawn<'scope>(scope: &'scope Scope<'scope, '_>, producer: impl Producer<T> + 'scope) -> io::Result<Self>
    where
        T: 'scope,
    {
        let (pieces, pieces_to_do) = channel();
        let (full_parcels, parcels) = sync_channel(QUEUE_PARCELS);
        let (empty_parcels, parcels_to_reuse) = channel();
        thread::Builder::new().spawn_scoped(scope, move || {
            _ = work(producer, pieces_to_do, full_parcels, parcels_to_reuse);
        })?;
        Ok(Self { pieces, parcels, empty_parcels })
    }
}

/// One thread's side: it works until there are no more pieces, or no one takes its parcels.
fn work<T: Default>(
    mut producer: impl Producer<T>,
    pieces: Receiver<WideSpan>,
    full_parcels: SyncSender<Message<T>>,
    empty_parcels: Receiver<T>,
) -> ControlFlow<()> {
    let send = |message| match full_parcels.send(message) {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    };
    let mut parcel = T::default();
    for piece in pieces {
        in_parcels(&mut producer, piece, &mut parcel, |full| {
            let empty = empty_parcels.try_recv().unwrap_or_default();
            send(Message::Parcel(std::mem::replace(full, empty)))
        })?;
        send(Message::EndOfPiece)?;
    }
    ControlFlow::Continue(())
}

/// Produces `piece`, and calls `send` whenever the parcel is full, and for the last of it.
fn in_parcels<T>(
    producer: &mut impl Producer<T>,
    piece: WideSpan,
    parcel: &mut T,
    mut send: impl FnMut(&mut T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut items = 0;
    producer.produce(piece, parcel, &mut |parcel, count| {
        items += count;
        if items < PARCEL_ITEMS {
            return ControlFlow::Continue(());
        }
        items = 0;
        send(parcel)
    })?;
    if items > 0 { send(parcel) } else { ControlFlow::Continue(()) }
}
