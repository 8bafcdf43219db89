//! The engines for the values of one arithmetic function below 2^64.

use std::ops::ControlFlow;

use primeroll_arithmetic::{ArithmeticFunction, BlockSieve, MIN_MEMORY, Method, Tuning};
use primeroll_core::internal::Simd;
use primeroll_wide::WideSpan;

use super::engine::Engine;
use super::factored::{FactoredBatch, FactoredSource, check_factoring, stream_piece_len};
use super::needs::simple_budget;
use super::source::{Crew, Request, Source, Usage, narrow};
use crate::error::Error;
use crate::options::Order;
use crate::threads::{Monitor, PieceLens, QUEUE_ITEMS};

/// A thread is not worth starting for less work than this.
const NANOSECONDS_PER_THREAD: f64 = 3e5;

/// How many values are handed over at once, where they have been held.
const BATCH_LEN: usize = 1024;

/// Receives the values at some consecutive integers, after the first of those.
type Visit<'a, V> = &'a mut dyn FnMut(u64, &[V]) -> ControlFlow<()>;

/// One thread's engine for `F`.
#[derive(Clone, Debug)]
pub struct ValueSource<F: ArithmeticFunction> {
    finder: Finder<F>,
    usage: Usage,
}

#[derive(Clone, Debug)]
enum Finder<F: ArithmeticFunction> {
    Blocks(Box<BlockSieve<F>>),
    /// The paper's sieve, which factors each integer.
    Rolling(FactoredSource),
}

/// How the arithmetic crate is to do a `request`. A named engine sieves. A second run has the plainest kernels, and
/// blocks of another size.
pub(super) fn method_and_tuning(request: Request<'_>) -> (Method, Tuning) {
    let method = if request.settings.engine == Engine::Eratosthenes { Method::Sieve } else { Method::Auto };
    let tuning = Tuning::default();
    match Simd::supported().next().filter(|_| request.settings.is_second_run) {
        Some(simd) => (method, Tuning { simd, block_bytes: tuning.block_bytes / 2, ..tuning }),
        None => (method, tuning),
    }
}

/// How many integers of `starts` are worth a thread, if all of them take so many `nanoseconds`.
pub(super) fn integers_per_thread(starts: WideSpan, nanoseconds: f64) -> u128 {
    ((starts.len() as f64 * NANOSECONDS_PER_THREAD / nanoseconds) as u128).max(1)
}

impl<F: ArithmeticFunction> ValueSource<F> {
    pub(crate) fn crew(request: Request<'_>) -> Result<Crew<Self>, Error> {
        check_factoring(request)?;
        let usage = request.usage;
        if request.is_rolling() {
            return Ok(FactoredSource::crew(request)?.map(|factored| Self { finder: Finder::Rolling(factored), usage }));
        }
        let (span, (method, tuning)) = (narrow(request.starts), method_and_tuning(request));
        let sieve = |limit| BlockSieve::<F>::new(limit).with_method(method).with_tuning(tuning);
        let len = integers_per_thread(request.starts, sieve(None).nanoseconds(span));
        let budget = simple_budget(request, BlockSieve::<F>::memory(span.len(), span.last), MIN_MEMORY, len)?;
        Ok(Crew { source: Self { finder: Finder::Blocks(Box::new(sieve(budget.limit))), usage }, budget })
    }

    /// Passes the values of `piece` to `visit` in blocks. Each block ascends, and the blocks come in the stream's order.
    pub(crate) fn run(
        &mut self,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, F::Value>,
    ) -> ControlFlow<()> {
        if self.usage.order() == Order::Ascending {
            return self.ascend(piece, monitor, visit);
        }
        let mut values = Vec::new();
        self.ascend(piece, monitor, &mut |_, block| {
            values.extend_from_slice(block);
            ControlFlow::Continue(())
        })?;
        let mut blocks = values.chunks(BATCH_LEN).enumerate().rev();
        blocks.try_for_each(|(index, block)| visit(piece.first as u64 + (index * BATCH_LEN) as u64, block))
    }

    fn ascend(&mut self, piece: WideSpan, monitor: &Monitor<'_>, visit: Visit<'_, F::Value>) -> ControlFlow<()> {
        match &mut self.finder {
            Finder::Blocks(sieve) => {
                sieve.run(
                    narrow(piece),
                    |first, block| if block.is_empty() { monitor.go_on() } else { visit(first, block) },
                )
            }
            Finder::Rolling(factored) => {
                if piece.first == 0 {
                    visit(0, &[F::Value::default()])?;
                }
                let mut block = Vec::new();
                factored.run(piece, &mut |batch, _| {
                    let FactoredBatch::Narrow(integers) = batch else {
                        unreachable!("the rolling sieve stops at 2^64")
                    };
                    block.clear();
                    block.extend(integers.iter().map(F::of));
                    visit(integers[0].value(), &block)
                })
            }
        }
    }
}

impl<F: ArithmeticFunction> Source for ValueSource<F> {
    fn piece_lens(&mut self, n: u128) -> PieceLens {
        let mut lens = match &mut self.finder {
            Finder::Blocks(sieve) => PieceLens::new(64, stream_piece_len(self.usage, n, sieve.piece_len(n as u64))),
            Finder::Rolling(factored) => factored.piece_lens(n),
        };
        if self.usage.order() == Order::Descending {
            // All of a piece's values are held.
            lens.best = lens.best.min((QUEUE_ITEMS / 2).into());
        }
        lens
    }
}
