//! The engines for a function that is chosen at run time, on either side of 2^64.

use std::fmt::Debug;
use std::ops::ControlFlow;

use primeroll_arithmetic::{ArithmeticFunction, ShortDivisorSum};
use primeroll_wide::WideSpan;

use super::factored::{FactoredBatch, FactoredSource};
use super::function::{Function, WithFunction};
use super::source::{Crew, Request, Source};
use super::values::ValueSource;
use crate::error::Error;
use crate::options::Order;
use crate::threads::{Monitor, PieceLens};
use crate::total::Total;

/// The values of a function at some consecutive integers. There is at least one.
pub trait Block {
    /// The integers.
    fn span(&self) -> WideSpan;

    /// The value at one of them.
    fn at(&self, n: u128) -> Total;

    /// The sum of the values at some of them.
    fn sum(&self, span: WideSpan) -> Total;
}

struct Sieved<'a, F: ArithmeticFunction> {
    first: u128,
    values: &'a [F::Value],
}

impl<F: ArithmeticFunction> Block for Sieved<'_, F> {
    fn span(&self) -> WideSpan {
        WideSpan { first: self.first, last: self.first + self.values.len() as u128 - 1 }
    }

    fn at(&self, n: u128) -> Total {
        F::widen(self.values[(n - self.first) as usize]).into()
    }

    fn sum(&self, span: WideSpan) -> Total {
        F::sum(&self.values[(span.first - self.first) as usize..][..span.len() as usize]).into()
    }
}

/// One integer above 2^64, and the value there.
impl Block for (u128, Total) {
    fn span(&self) -> WideSpan {
        WideSpan { first: self.0, last: self.0 }
    }

    fn at(&self, _: u128) -> Total {
        self.1
    }

    fn sum(&self, _: WideSpan) -> Total {
        self.1
    }
}

type Visit<'a> = &'a mut dyn FnMut(&dyn Block) -> ControlFlow<()>;

/// One thread's engine for any function.
#[derive(Debug)]
pub struct BlockSource(Box<dyn BlockFinder>);

trait BlockFinder: Debug + Send {
    fn lens(&mut self, n: u128) -> PieceLens;

    fn find(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: Visit<'_>) -> ControlFlow<()>;

    fn duplicate(&self) -> BlockSource;
}

impl BlockSource {
    pub(crate) fn crew(function: Function, request: Request<'_>) -> Result<Crew<Self>, Error> {
        struct Narrow<'a>(Request<'a>);

        impl WithFunction for Narrow<'_> {
            type Output = Result<Crew<BlockSource>, Error>;

            fn call<F: ArithmeticFunction>(self) -> Self::Output {
                Ok(ValueSource::<F>::crew(self.0)?.map(|source| BlockSource(Box::new(source))))
            }
        }
        if let Some(span) = request.narrow_starts() {
            let is_short = function == Function::DivisorSum && span.last <= ShortDivisorSum::MAX;
            return if is_short { Narrow(request).call::<ShortDivisorSum>() } else { function.with(Narrow(request)) };
        }
        let order = request.usage.order();
        Ok(FactoredSource::crew(request)?.map(|factored| Self(Box::new(Factoring { function, factored, order }))))
    }

    /// Passes the values of `piece` to `visit` in blocks, which come in the stream's order.
    pub(crate) fn run(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: Visit<'_>) -> ControlFlow<()> {
        self.0.find(piece, monitor, visit)
    }
}

impl Clone for BlockSource {
    fn clone(&self) -> Self {
        self.0.duplicate()
    }
}

impl Source for BlockSource {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        self.0.lens(n)
    }
}

impl<F: ArithmeticFunction> BlockFinder for ValueSource<F> {
    fn lens(&mut self, n: u128) -> PieceLens {
        self.piece_lens(n)
    }

    fn find(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: Visit<'_>) -> ControlFlow<()> {
        self.run(piece, monitor, &mut |first, values| visit(&Sieved::<F> { first: first.into(), values }))
    }

    fn duplicate(&self) -> BlockSource {
        BlockSource(Box::new(self.clone()))
    }
}

/// Above 2^64 each integer is factored.
#[derive(Clone, Debug)]
struct Factoring {
    function: Function,
    factored: FactoredSource,
    order: Order,
}

impl BlockFinder for Factoring {
    fn lens(&mut self, n: u128) -> PieceLens {
        self.factored.piece_lens(n)
    }

    fn find(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: Visit<'_>) -> ControlFlow<()> {
        let mut held = Vec::new();
        self.factored.run(piece, &mut |batch, n| {
            let FactoredBatch::Wide(integer) = batch else { unreachable!("it was set up above 2^64") };
            let block = (n, self.function.of(integer));
            if self.order == Order::Ascending {
                return visit(&block);
            }
            held.push(block);
            monitor.go_on()
        })?;
        held.iter().rev().try_for_each(|block| visit(block))
    }

    fn duplicate(&self) -> BlockSource {
        BlockSource(Box::new(self.clone()))
    }
}
