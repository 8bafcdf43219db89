//! Counting, by the best way that the engine has.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::batches::VisitCount;
use super::matches::{Finder, MatchSource};
use super::needs::engine_for;
use super::rows::RowCount;
use super::source::{Crew, Request, Source, narrow};
use super::steps::Steps;
use crate::error::Error;
use crate::threads::{Monitor, PieceLens};

/// Shorter steps than this, in terms of the selection's progression, are quicker to list than to count.
const COUNTED_STEP: u128 = 1 << 20;

/// A count in steps hands in its results this often, so that they can be printed.
const STEPS_SECONDS: f64 = 4.0;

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

    /// The engine for a count in `steps`.
    pub(crate) fn crew_for_steps(mut request: Request<'_>, steps: Steps) -> Result<Crew<Self>, Error> {
        if steps.len / request.selection.modulus() < COUNTED_STEP {
            return Ok(MatchSource::crew(request)?.map(|matches| Self(Counter::Listing(matches))));
        }
        request.settings.save_seconds.get_or_insert(STEPS_SECONDS);
        Self::crew(request)
    }

    /// Tells `visit` how many matches start in parts of `piece` that each lie in one of the `steps`.
    pub(crate) fn run_steps(
        &mut self,
        piece: WideSpan,
        steps: Steps,
        monitor: &Monitor<'_>,
        visit: VisitCount<'_>,
    ) -> ControlFlow<()> {
        match &mut self.0 {
            Counter::Listing(matches) if steps.len < COUNTED_STEP || !matches!(matches.finder, Finder::Smooth(_)) => {
                matches.run_steps(piece, steps, &mut |batch, reached| visit(batch.offsets.len() as u128, reached))
            }
            Counter::Rows(rows) => {
                let bins = rows.count(narrow(piece), steps.cut(piece).map(|step| narrow(step).last), monitor)?;
                bins.iter().try_for_each(|bin| visit(bin.count.into(), bin.last.into()))
            }
            Counter::Listing(_) => steps.cut(piece).try_for_each(|step| self.run(step, monitor, visit)),
        }
    }

    /// Tells `visit` how many matches start in each part of `piece`.
    pub(crate) fn run(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: VisitCount<'_>) -> ControlFlow<()> {
        match &mut self.0 {
            Counter::Rows(rows) => {
                let starts = narrow(piece);
                visit(rows.count(starts, [starts.last], monitor)?[0].count.into(), piece.last)
            }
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

    fn prepare(&mut self, starts: WideSpan, threads: usize, _: &Monitor<'_>) {
        if let Counter::Listing(MatchSource { finder: Finder::Smooth(smooth), .. }) = &mut self.0 {
            smooth.plan_count(starts, threads);
        }
    }

    fn reports_progress(&self) -> bool {
        matches!(self.0, Counter::Rows(_))
    }
}
