//! The inputs that only the built-in tasks take. Each serves all of `u128` at the speed of `u64`.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::kind::{Input, Visit};
use crate::engines::{CountSource, Crew, GapSource, MatchSource, Matches, Neighbours, Request};
use crate::error::Error;
use crate::threads::Monitor;

/// The matches, as offsets from a base.
#[derive(Clone, Copy, Debug, Default)]
pub struct Offsets;

impl Input for Offsets {
    type Integer = u128;
    type Batch<'a> = Matches<'a>;
    type Source = MatchSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<MatchSource>, Error> {
        MatchSource::crew(request)
    }

    fn read(source: &mut MatchSource, piece: WideSpan, _: &Monitor<'_>, visit: Visit<'_, Self>) -> ControlFlow<()> {
        source.run(piece, &mut |batch, reached| visit(batch.if_any(), reached))
    }
}

/// Only how many the matches are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts;

impl Input for Counts {
    type Integer = u128;
    type Batch<'a> = u64;
    type Source = CountSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<CountSource>, Error> {
        CountSource::crew(request)
    }

    fn read(
        source: &mut CountSource,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run(piece, monitor, &mut |count, reached| visit(Some(count), reached))
    }
}

/// As much of the matches as a search for record gaps needs.
#[derive(Clone, Copy, Debug, Default)]
pub struct GapCandidates;

impl Input for GapCandidates {
    type Integer = u128;
    type Batch<'a> = Neighbours<'a>;
    type Source = GapSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<GapSource>, Error> {
        GapSource::crew(request)
    }

    fn read(source: &mut GapSource, piece: WideSpan, _: &Monitor<'_>, visit: Visit<'_, Self>) -> ControlFlow<()> {
        source.run(piece, visit)
    }
}
