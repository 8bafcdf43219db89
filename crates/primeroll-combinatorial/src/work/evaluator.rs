//! Doing the work between two cuts.

use alloc::sync::Arc;
use core::sync::atomic::AtomicBool;

use primeroll_core::internal::Stop;

use crate::parameters::{Parameters, Quantity};
use crate::sieve::{Identity, One};
use crate::subtotal::Subtotal;
use crate::tables::Tables;
use crate::tally::Tally;
use crate::terms::a::A;
use crate::terms::c::{self, C};
use crate::terms::{b, d, easy, phi0, sigma};
use crate::tuning::Tuning;
use crate::weights::{ByClass, ClassTables, PhiTable, Scalars, Weight};

use super::cut::Cut;

/// The tables of one computation. Threads share it.
#[derive(Debug)]
pub struct Evaluator {
    tables: Tables,
    a: A,
    c: C,
    weight: WeightTables,
}

/// What only one weight reads.
#[derive(Debug)]
enum WeightTables {
    Count(PhiTable),
    Sum(PhiTable),
    Classes(ClassTables),
}

impl Evaluator {
    /// Builds the tables, in a few nanoseconds for each integer up to z.
    ///
    /// Once `stop` is set, this and [`run`](Self::run) give `None` within a fraction of a second.
    pub fn new(parameters: Parameters, tuning: Tuning, stop: Option<Arc<AtomicBool>>) -> Option<Self> {
        let tables = Tables::new(parameters, tuning, Stop::on(stop))?;
        let a = tables.stop.unless_due(A::new(&tables))?;
        let weight = match parameters.quantity() {
            Quantity::Count => WeightTables::Count(PhiTable::new(parameters.k())),
            Quantity::Sum => WeightTables::Sum(PhiTable::new(parameters.k())),
            Quantity::Classes(modulus) => WeightTables::Classes(ClassTables::new(modulus, &tables)?),
        };
        Some(Self { a, c: C::new(&tables), weight, tables })
    }

    /// Does the work from one cut to another. The result depends on nothing but these and the parameters.
    ///
    /// # Panics
    /// Unless both are legal, and the first precedes the second.
    pub fn run(&self, from: Cut, to: Cut) -> Option<Tally> {
        let (tables, parameters) = (&self.tables, &self.tables.parameters);
        assert!(from.is_legal(parameters) && to.is_legal(parameters) && from.precedes(to));
        tables.stop.unless_due(match &self.weight {
            WeightTables::Count(phi) => self.weigh(&Scalars::<One>::new(tables, phi), from, to).into(),
            WeightTables::Sum(phi) => self.weigh(&Scalars::<Identity>::new(tables, phi), from, to).into(),
            WeightTables::Classes(classes) => self.weigh(&ByClass::new(tables, classes), from, to).into(),
        })
    }

    fn weigh<W: Weight>(&self, weight: &W, from: Cut, to: Cut) -> Subtotal<W::Total> {
        let tables = &self.tables;
        let [start, end] = [from, to].map(|cut| tables.primes.pi(cut.primes.saturating_sub(1)));
        let left_out = if (start..end).contains(&0) { weight.left_out() } else { weight.zero() };
        if tables.parameters.is_tiny() {
            return (left_out + weight.of_primes_before(end) - weight.of_primes_before(start)).into();
        }
        let by_primes = phi0::sum(weight, tables, start..end)
            + sigma::sum(weight, tables, start..end)
            + c::outside_windows(weight, tables, start..end);
        let a_and_c = easy::subtotal(weight, tables, from.easy..to.easy, |window| {
            self.a.add_leaves(tables, window);
            self.c.add_leaves(weight, tables, window)
        });

        let mut sum = Subtotal::from(left_out + by_primes);
        for term in
            [a_and_c, b::subtotal(weight, tables, from.b..to.b), d::subtotal(weight, tables, from.hard..to.hard)]
        {
            sum.value += term.value;
            sum.carries.extend(term.carries);
        }
        sum
    }
}
