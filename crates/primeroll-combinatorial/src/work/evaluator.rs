//! Doing the work between two cuts.

use alloc::sync::Arc;
use core::sync::atomic::AtomicBool;

use crate::parameters::{Parameters, Quantity};
use crate::stop::Stop;
use crate::tables::Tables;
use crate::tally::Tally;
use crate::terms::a::A;
use crate::terms::c::{self, C};
use crate::terms::phi0::Phi0;
use crate::terms::{b, d, easy, sigma};
use crate::tuning::Tuning;
use crate::weight::{Identity, One, Weight};

use super::cut::Cut;

/// The tables of one computation. Threads share it.
#[derive(Debug)]
pub struct Evaluator {
    tables: Tables,
    a: A,
    c: C,
    phi0: Phi0,
}

impl Evaluator {
    /// Builds the tables, in a few nanoseconds for each integer up to z.
    ///
    /// Once `stop` is set, this and [`run`](Self::run) give `None` within a fraction of a second.
    pub fn new(parameters: Parameters, tuning: Tuning, stop: Option<Arc<AtomicBool>>) -> Option<Self> {
        let tables = Tables::new(parameters, tuning, Stop::on(stop))?;
        let a = tables.stop.unless_due(A::new(&tables))?;
        Some(Self { a, c: C::new(&tables), phi0: Phi0::new(parameters.k()), tables })
    }

    /// Does the work from one cut to another. The result depends on nothing but these and the parameters.
    ///
    /// # Panics
    /// Unless both are legal, and the first precedes the second.
    pub fn run(&self, from: Cut, to: Cut) -> Option<Tally> {
        let parameters = &self.tables.parameters;
        assert!(from.is_legal(parameters) && to.is_legal(parameters) && from.precedes(to));
        self.tables.stop.unless_due(match parameters.quantity() {
            Quantity::Count => self.weigh::<One>(from, to),
            Quantity::Sum => self.weigh::<Identity>(from, to),
        })
    }

    fn weigh<W: Weight>(&self, from: Cut, to: Cut) -> Tally {
        let tables = &self.tables;
        let [start, end] = [from, to].map(|cut| tables.primes.pi(cut.primes.saturating_sub(1)));
        if tables.parameters.is_tiny() {
            let value = tables.primes.weight_before(end) - tables.primes.weight_before(start);
            return Tally { value: value.0, ..Tally::default() };
        }
        let by_primes = self.phi0.sum::<W>(tables, start..end)
            + sigma::sum::<W>(tables, start..end)
            + c::outside_windows::<W>(tables, start..end);
        let a_and_c = easy::tally::<W>(tables, from.easy..to.easy, |window| {
            let mut leaves = self.a.leaves(tables, window);
            leaves += self.c.leaves(tables, window);
            leaves
        });

        let mut tally = Tally { value: by_primes.0, ..Tally::default() };
        for term in [a_and_c, b::tally::<W>(tables, from.b..to.b), d::tally::<W>(tables, from.hard..to.hard)] {
            tally.value = tally.value.wrapping_add(term.value);
            tally.carries.extend(term.carries);
        }
        tally
    }
}
