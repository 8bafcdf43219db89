//! The engine for primes above 2^64, which sieves and then tests.

use std::ops::ControlFlow;

use primeroll_wide::{PieceSieve, WideSpan};

use super::batches::{Matches, Visit, visit_wide};
use super::needs::simple_budget;
use super::source::{Crew, Request, check_wide_engine};
use crate::error::Error;
use crate::options::Order;
use crate::threads::PieceLens;

/// A thread is not worth starting for fewer starts than this.
const STARTS_PER_THREAD: u128 = 1 << 14;

#[derive(Clone, Debug)]
pub(super) struct WideSieve {
    pub(super) sieve: PieceSieve,
    pub(super) piece_lens: PieceLens,
}

impl WideSieve {
    pub(super) fn crew(mut request: Request<'_>) -> Result<Crew<Self>, Error> {
        check_wide_engine(request.settings.engine)?;
        // There is only this engine here, so a second run gets other windows and depths.
        if request.settings.is_second_run {
            request.settings.resources = request.resources().within(PieceSieve::MEMORY / 8);
        }
        let budget = simple_budget(request, PieceSieve::MEMORY, PieceSieve::MIN_MEMORY, STARTS_PER_THREAD)?;
        let mut sieve = PieceSieve::new(request.selection, request.settings.certainty, budget.limit);
        let piece_lens = PieceLens { least: sieve.opening_len(), best: sieve.window_len(request.starts) };
        Ok(Crew { source: Self { sieve, piece_lens }, budget })
    }

    pub(super) fn run(&mut self, piece: WideSpan, order: Order, visit: Visit<'_>) -> ControlFlow<()> {
        let mut done = 0_u128;
        self.sieve.run(piece, order == Order::Descending, |matches, window_len| {
            visit_wide(matches, visit)?;
            done = done.saturating_add(window_len);
            visit(Matches::default(), piece.prefix(done).last)
        })
    }
}
