//! What all pieces of a computation share: the groups, and the values of mu(j) and f(k) at the places of the wheel.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use primeroll_arithmetic::{ArithmeticFunction, BlockSieve, Liouville, Moebius, Totient};
use primeroll_core::internal::{Span, Stop};

use crate::groups::{Group, groups};
use crate::parameters::{Function, Parameters};
use crate::tuning::Tuning;
use crate::wheel;

/// f(k) at each place up to K.
#[derive(Debug)]
enum Weights {
    /// They are in the table of mu.
    Moebius,
    Liouville(Vec<i8>),
    Totient(Vec<u32>),
}

/// f(k) at each place up to K, by its type.
#[derive(Clone, Copy)]
pub(crate) enum WeightSlice<'a> {
    Signs(&'a [i8]),
    Totients(&'a [u32]),
}

#[derive(Debug)]
pub(crate) struct Tables {
    pub(crate) parameters: Parameters,
    pub(crate) tuning: Tuning,
    pub(crate) stop: Stop,
    pub(crate) groups: Vec<Group>,
    /// mu(j) at each place up to the largest v.
    pub(crate) moebius: Vec<i8>,
    weights: Weights,
}

impl Tables {
    /// `None` if it is stopped.
    pub(crate) fn new(parameters: Parameters, tuning: Tuning, stop: Stop) -> Option<Self> {
        let (k_max, v_max) = (parameters.k_max(), parameters.v_max());
        let (weights, moebius_max) = match parameters.function() {
            Function::Liouville => (Weights::Liouville(on_wheel::<Liouville, _>(k_max, &stop, |sign| sign)?), v_max),
            Function::Totient => (Weights::Totient(on_wheel::<Totient, _>(k_max, &stop, |phi| phi as u32)?), v_max),
            _ => (Weights::Moebius, v_max.max(k_max)),
        };
        let moebius = on_wheel::<Moebius, _>(moebius_max, &stop, |sign| sign)?;
        let mut all_groups = Vec::with_capacity(groups(parameters).count());
        all_groups.extend(groups(parameters));
        Some(Self { parameters, tuning, stop, groups: all_groups, moebius, weights })
    }

    #[inline(always)]
    pub(crate) fn weights(&self) -> WeightSlice<'_> {
        match &self.weights {
            Weights::Moebius => WeightSlice::Signs(&self.moebius),
            Weights::Liouville(signs) => WeightSlice::Signs(signs),
            Weights::Totient(totients) => WeightSlice::Totients(totients),
        }
    }

    /// f(k) for the k at `place`.
    #[inline(always)]
    pub(crate) fn weight(&self, place: u64) -> i64 {
        match self.weights() {
            WeightSlice::Signs(signs) => signs[place as usize].into(),
            WeightSlice::Totients(totients) => totients[place as usize].into(),
        }
    }
}

/// The values of `F` at the places up to `last`, each passed through `narrow`. `None` if it is stopped.
fn on_wheel<F: ArithmeticFunction, T>(last: u64, stop: &Stop, narrow: impl Fn(F::Value) -> T) -> Option<Vec<T>> {
    let mut table = Vec::with_capacity(wheel::count(last) as usize);
    if let Some(span) = Span::of(1..=last) {
        let _ = BlockSieve::<F>::new(None).run(span, |first, values| {
            let places = wheel::places(first - 1, first - 1 + values.len() as u64);
            table.extend(places.map(|place| narrow(values[(wheel::value(place) - first) as usize])));
            if stop.is_due() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }
    stop.unless_due(table)
}
