//! Counting, by the best way that the engine has.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::batches::VisitCount;
use super::matches::{Finder, MatchSource};
use super::needs::engine_for;
use super::rows::RowCount;
use super::source::{Crew, Request, Source, narrow};
use crate::error::Error;
use crate::threads::{Monitor, PieceLens};

/// An engine that is ready to count.
#[derive(Clone, Debug)]
pub struct CountSource(Counter);

#[derive(Clone, Debug)]
enum Counter {
    /// Eratosthenes counts without listing.
    Rows(Box<RowCount>),
    Listing(MatchSource),
}

impl CountSource {
    pub(crate) fn crew(request: Request<'_>) -> Result<Crew<Self>, Error> {
        Ok(
            match request.narrow_starts().filter(|_| request.smooth.is_none() && engine_for(request).lister().is_none())
            {
                Some(starts) => RowCount::crew(request, starts)?.map(|rows| Self(Counter::Rows(Box::new(rows)))),
                None => MatchSource::crew(request)?.map(|matches| Self(Counter::Listing(matches))),
            },
        )
    }

    /// Tells `visit` how many matches start in each part of `piece`.
    pub(crate) fn run(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: VisitCount<'_>) -> ControlFlow<()> {
        match &mut self.0 {
            Counter::Rows(rows) => visit(rows.count(narrow(piece), monitor)?.into(), piece.last),
            Counter::Listing(matches) => matches.count(piece, visit),
        }
    }
}

impl Source for CountSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        match &mut self.0 {
            Counter::Rows(rows) => rows.piece_lens(n as u64),
            Counter::Listing(matches) => matches.piece_lens(n),
        }
    }

    fn prepare(&mut self, starts: WideSpan, threads: usize) {
        if let Counter::Listing(MatchSource { finder: Finder::Smooth(smooth), .. }) = &mut self.0 {
            smooth.plan_count(starts, threads);
        }
    }

    fn reports_progress(&self) -> bool {
        matches!(self.0, Counter::Rows(_))
    }
}
