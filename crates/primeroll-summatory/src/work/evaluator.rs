//! Doing the work between two cuts.

use alloc::sync::Arc;
use core::sync::atomic::AtomicBool;

use primeroll_core::internal::Stop;

use super::cut::Cut;
use crate::parameters::Parameters;
use crate::tables::Tables;
use crate::tally::Tally;
use crate::terms::{counts, divisors, sweep};
use crate::tuning::Tuning;
use crate::wheel;

/// The tables of one computation. Threads share it.
#[derive(Debug)]
pub struct Evaluator(Tables);

impl Evaluator {
    /// Builds the tables, in about a nanosecond for each integer up to the largest v.
    ///
    /// Once `stop` is set, this and [`run`](Self::run) give `None` within a fraction of a second.
    pub fn new(parameters: Parameters, tuning: Tuning, stop: Option<Arc<AtomicBool>>) -> Option<Self> {
        Tables::new(parameters, tuning, Stop::on(stop)).map(Self)
    }

    /// Does the work from one cut to another. The result depends on nothing but these and the parameters.
    ///
    /// # Panics
    /// Unless the first precedes the second, and that precedes the end.
    pub fn run(&self, from: Cut, to: Cut) -> Option<Tally> {
        let tables = &self.0;
        assert!(from.precedes(to) && to.precedes(Cut::end(&tables.parameters)));
        let integers = from.sieve + 1..to.sieve + 1;
        let (swept, sum) = if tables.parameters.function().needs_mertens() {
            (sweep::tally(tables, integers), counts::sum(tables, wheel::places(from.counts, to.counts)))
        } else {
            (Tally::default(), divisors::sum(tables, integers))
        };
        tables.stop.unless_due(Tally { value: swept.value.wrapping_add(sum.0 as u128), ..swept })
    }
}
