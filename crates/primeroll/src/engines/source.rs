//! What all engines have in common: they are set up for a request, and then do any pieces of it.

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;
use primeroll_wide::{PieceSieve, WideSpan};

use super::engine::Engine;
use super::settings::Settings;
use crate::error::{Error, refuse_if};
use crate::memory::MemoryBudget;
use crate::options::{Order, Resources};
use crate::threads::{Monitor, PieceLens};

/// One thread's engine. It keeps its buffers and its sieving primes from piece to piece.
pub trait Source: Clone + Send {
    /// For a piece that begins at `n`.
    fn piece_lens(&mut self, n: u128) -> PieceLens;

    /// Does now what the clones on so many `threads` would each have to do for `starts`, unless the job is cancelled.
    fn prepare(&mut self, _starts: WideSpan, _threads: usize, _monitor: &Monitor<'_>) {}

    /// Whether it tells the monitor of its progress by itself.
    fn reports_progress(&self) -> bool {
        false
    }
}

/// A source that is set up, and how many threads get a clone of it.
#[derive(Debug)]
pub struct Crew<S> {
    pub(crate) source: S,
    pub(crate) budget: MemoryBudget,
}

impl<S> Crew<S> {
    pub(crate) fn map<T>(self, wrap: impl FnOnce(S) -> T) -> Crew<T> {
        Crew { source: wrap(self.source), budget: self.budget }
    }
}

/// Where a source's batches go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// To the thread that finds them, ascending.
    Fold,
    /// Into a queue for the caller's thread.
    Stream(Order),
}

impl Usage {
    pub(crate) fn order(self) -> Order {
        match self {
            Self::Fold => Order::Ascending,
            Self::Stream(order) => order,
        }
    }
}

/// What a source is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub(crate) selection: &'a Selection,
    /// A bound, if smooth numbers take the place of the primes.
    pub(crate) smooth: Option<u128>,
    pub(crate) settings: Settings,
    pub(crate) usage: Usage,
    pub(crate) starts: WideSpan,
}

impl Request<'_> {
    /// Its parts on each side of 2^64, ascending. A source serves one side, and only this knows of both.
    pub(crate) fn sides(self) -> impl DoubleEndedIterator<Item = Self> {
        let (narrow, wide) = self.starts.split_for(self.selection);
        let narrow = narrow.map(|starts| {
            let mut side = Self { starts: starts.into(), ..self };
            // A range that only approaches 2^64 to go on past it takes no more memory there than it does above.
            if wide.is_some_and(|wide| wide.len() >= side.starts.len()) {
                side.settings.resources = self.settings.resources.within(PieceSieve::MEMORY);
            }
            side
        });
        narrow.into_iter().chain(wide.map(|starts| Self { starts, ..self }))
    }

    /// The starts of a side, if its matches fit `u64`.
    pub(super) fn narrow_starts(&self) -> Option<Span> {
        self.starts.split_for(self.selection).0
    }

    /// Whether its integers are to be factored by the rolling sieve. A second run takes the other.
    pub(super) fn is_rolling(&self) -> bool {
        self.settings.engine == Engine::Rolling && !self.settings.is_second_run
    }

    pub(super) fn resources(&self) -> Resources {
        self.settings.resources
    }
}

/// A piece for an engine that was set up below 2^64.
pub(super) fn narrow(piece: WideSpan) -> Span {
    piece.to_narrow().expect("a piece lies on the side that its source was set up for")
}

/// For a range that passes `u64`.
pub(crate) fn check_wide_engine(engine: Engine) -> Result<(), Error> {
    refuse_if(!engine.is_wide(), "this engine stops at 2^64. Above that, use the engine auto or eratosthenes")
}

/// For any task that must find the primes.
pub(crate) fn check_listing_engine(engine: Engine) -> Result<(), Error> {
    refuse_if(
        engine == Engine::Combinatorial,
        "the combinatorial engine has no method for this job, which must visit its integers. Use the engine eratosthenes",
    )
}
