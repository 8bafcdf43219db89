//! A function's values in blocks, for callers that cut up a range among threads.

use core::ops::ControlFlow;

use primeroll_core::internal::{Span, floor_sqrt};

use crate::function::{ArithmeticFunction, at};
use crate::lanes::logs::MIN_DEPTH;
use crate::sieve::LaneChoice;
use crate::sieve::lane::Stretch;
use crate::stretches::{Planner, Stretches, Subject};
use crate::tuning::{MIN_MEMORY, Method, Tuning};

impl<F: ArithmeticFunction> Subject for F {
    type Value = F::Value;

    fn sieving(self, span: Span) -> (Stretch, LaneChoice<F::Value>) {
        (Stretch { span, depth: floor_sqrt(span.last).max(MIN_DEPTH), bound: 0 }, F::lane(span.last))
    }

    fn at(self, n: u64) -> F::Value {
        at::<F>(n)
    }
}

/// Finds the values of `F` over spans that come in any order. A clone has the same settings, and its own buffers.
#[derive(Clone, Debug)]
pub struct BlockSieve<F: ArithmeticFunction>(Stretches<F>);

impl<F: ArithmeticFunction> BlockSieve<F> {
    /// The least memory limit that it can keep to, in bytes.
    pub const MIN_MEMORY: u64 = MIN_MEMORY;

    /// A sieve that holds at most `memory_limit` bytes. It allocates nothing yet.
    pub fn new(memory_limit: Option<u64>) -> Self {
        Self(Stretches::new(Planner::new(F::default(), memory_limit)))
    }

    /// Forces one way to find the values.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self(Stretches::new(Planner { method, ..self.0.planner }))
    }

    /// Changes the sizes of the sieve's parts.
    #[must_use]
    pub fn with_tuning(self, tuning: Tuning) -> Self {
        Self(Stretches::new(Planner { tuning, ..self.0.planner }))
    }

    /// About the most bytes that `len` integers up to `height` take, with no limit.
    pub fn memory(len: u64, height: u64) -> u64 {
        Planner::new(F::default(), None).memory(len, height)
    }

    /// The length of a piece from `first` beside which a set-up is negligible, or the longest that memory allows.
    pub fn piece_len(&self, first: u64) -> u64 {
        self.0.planner.piece_len(first)
    }

    /// About how long `span` takes.
    pub fn nanoseconds(&self, span: Span) -> f64 {
        self.0.planner.nanoseconds(span)
    }

    /// Visits the values of `span` in ascending blocks, each after its first integer.
    ///
    /// Visits are a fraction of a second apart at most: during a long set-up the blocks are empty. A span that follows
    /// the last one seldom needs a set-up.
    pub fn run<B>(&mut self, span: Span, visit: impl FnMut(u64, &[F::Value]) -> ControlFlow<B>) -> ControlFlow<B> {
        self.0.run(span, visit)
    }
}
