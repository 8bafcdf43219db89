//! An input whose batches never cross the end of a step.

use std::ops::ControlFlow;

use primeroll_wide::WideSpan;

use super::built_in::{Blocks, Counts, Offsets};
use super::kind::{Input, Visit};
use crate::engines::{Block, BlockSource, CountSource, Crew, MatchSource, Matches, Request, Source, Steps};
use crate::error::Error;
use crate::threads::{Monitor, PieceLens};
use crate::total::Total;

/// An input that can end its batches where it is told to.
pub trait Divisible: Input<Integer = u128> {
    /// Sets up the engine, as [`Input::crew`] does.
    fn crew_for(&self, request: Request<'_>, _steps: Steps) -> Result<Crew<Self::Source>, Error> {
        self.crew(request)
    }

    /// Reads `piece` as [`Input::read`] does. Each batch lies in the step of the integer that it is said to reach.
    fn read_steps(
        source: &mut Self::Source,
        piece: WideSpan,
        steps: Steps,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()>;
}

/// The batches of `input`, each after the end of its step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stepped<I> {
    pub(crate) input: I,
    pub(crate) step: u128,
}

#[derive(Clone, Debug)]
pub struct SteppedSource<S>(S, Steps);

impl<I: Divisible> Input for Stepped<I> {
    type Integer = u128;
    type Batch<'a> = (u128, I::Batch<'a>);
    type Source = SteppedSource<I::Source>;

    fn crew(&self, request: Request<'_>) -> Result<Crew<Self::Source>, Error> {
        let steps = Steps { len: self.step, width: request.selection.width() };
        Ok(self.input.crew_for(request, steps)?.map(|source| SteppedSource(source, steps)))
    }

    fn read(
        source: &mut Self::Source,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        let SteppedSource(source, steps) = source;
        I::read_steps(source, piece, *steps, monitor, &mut |batch, reached| {
            visit(batch.map(|batch| (steps.end(reached), batch)), reached)
        })
    }
}

impl<S: Source> Source for SteppedSource<S> {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        self.0.piece_lens(n)
    }

    fn prepare(&mut self, starts: WideSpan, threads: usize, monitor: &Monitor<'_>) {
        self.0.prepare(starts, threads, monitor);
    }

    fn reports_progress(&self) -> bool {
        self.0.reports_progress()
    }
}

impl Divisible for Offsets {
    fn read_steps(
        source: &mut MatchSource,
        piece: WideSpan,
        steps: Steps,
        _: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run_steps(piece, steps, &mut |batch: Matches<'_>, reached| visit(batch.if_any(), reached))
    }
}

impl Divisible for Counts {
    fn crew_for(&self, request: Request<'_>, steps: Steps) -> Result<Crew<CountSource>, Error> {
        CountSource::crew_for_steps(request, steps)
    }

    fn read_steps(
        source: &mut CountSource,
        piece: WideSpan,
        steps: Steps,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run_steps(piece, steps, monitor, &mut |count, reached| {
            visit(Some(count).filter(|&count| count > 0), reached)
        })
    }
}

impl Divisible for Blocks {
    fn read_steps(
        source: &mut BlockSource,
        piece: WideSpan,
        steps: Steps,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        source.run(piece, monitor, &mut |block| {
            steps.cut(block.span()).try_for_each(|span| visit(Some(&BlockPart { block, span }), span.last))
        })
    }
}

/// Some of the integers of a block.
struct BlockPart<'a> {
    block: &'a dyn Block,
    span: WideSpan,
}

impl Block for BlockPart<'_> {
    fn span(&self) -> WideSpan {
        self.span
    }

    fn at(&self, n: u128) -> Total {
        self.block.at(n)
    }

    fn sum(&self, span: WideSpan) -> Total {
        self.block.sum(span)
    }
}
