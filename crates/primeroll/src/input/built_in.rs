//! The inputs that only the built-in tasks take. Each serves all of `u128` at the speed of `u64`.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::kind::{Input, Visit};
use crate::engines::{
    Block, BlockSource, CountSource, Crew, Function, GapSource, MatchSource, Matches, Neighbours, Request,
};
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
    type Batch<'a> = u128;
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

/// The values of a function that is chosen at run time.
#[derive(Clone, Copy, Debug)]
pub struct Blocks(pub(crate) Function);

/// Every task that takes this input says which function it means.
impl Default for Blocks {
    fn default() -> Self {
        Self(Function::Moebius)
    }
}

impl Input for Blocks {
    type Integer = u128;
    type Batch<'a> = &'a dyn Block;
    type Source = BlockSource;

    fn crew(&self, request: Request<'_>) -> Result<Crew<BlockSource>, Error> {
        BlockSource::crew(self.0, request)
    }

    fn read(
        source: &mut BlockSource,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run(piece, monitor, &mut |block| visit(Some(block), block.span().last))
    }
}
