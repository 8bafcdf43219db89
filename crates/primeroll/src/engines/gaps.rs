//! The engine for record gaps, which above 2^64 need not find every prime.

use std::ops::ControlFlow;

use primeroll_wide::{Gap, RecordGaps, WideSpan};

use super::batches::Matches;
use super::matches::{Finder, MatchSource};
use super::source::{Crew, Request, Source};
use crate::error::Error;
use crate::threads::{Monitor, PieceLens};

/// A search for gaps passes this many windows in about the time that a count takes for one.
const GAP_WINDOWS: u128 = 8;

/// What is known of some consecutive matches.
#[derive(Debug)]
pub enum Neighbours<'a> {
    /// Every one of them.
    All(Matches<'a>),
    /// The first, the last, and the gaps that could be records of the whole job.
    Records(RecordGaps),
}

/// One thread's engine, and the longest gap that it has seen.
#[derive(Clone, Debug)]
pub struct GapSource {
    matches: MatchSource,
    record: Option<Gap>,
}

impl GapSource {
    pub(crate) fn crew(request: Request<'_>) -> Result<Crew<Self>, Error> {
        let mut crew = MatchSource::crew(request)?;
        if let Finder::Wide(wide) = &mut crew.source.finder {
            wide.piece_lens.best = wide.piece_lens.best.saturating_mul(GAP_WINDOWS);
        }
        Ok(crew.map(|matches| Self { matches, record: None }))
    }

    pub(crate) fn run(
        &mut self,
        piece: WideSpan,
        visit: &mut dyn FnMut(Option<Neighbours<'_>>, u128) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Finder::Wide(wide) = &mut self.matches.finder else {
            return self.matches.run(piece, &mut |batch, reached| visit(batch.if_any().map(Neighbours::All), reached));
        };
        // A thread's pieces ascend, so a gap that is no longer than its last record is no record of the job.
        let (mut gaps, mut done) = (RecordGaps { ends: None, records: Vec::from_iter(self.record) }, 0_u128);
        wide.sieve.extend_gaps(&mut gaps, piece, |added, window_len| {
            done = done.saturating_add(window_len);
            visit(Some(Neighbours::Records(added)), piece.prefix(done).last)
        })?;
        self.record = gaps.records.last().copied();
        ControlFlow::Continue(())
    }
}

impl Source for GapSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        self.matches.piece_lens(n)
    }

    fn prepare(&mut self, starts: WideSpan, threads: usize, monitor: &Monitor<'_>) {
        self.matches.prepare(starts, threads, monitor);
    }
}
