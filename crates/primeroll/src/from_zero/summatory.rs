//! The sums of arithmetic functions from zero.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_core::internal::Estimate;
use primeroll_summatory::{self as engine, Carry, Evaluator, Parameters, Schedule, Tuning};
use serde::{Deserialize, Serialize};

use super::computation::{ALL_STEPS, Computation, Cut, Formula, PieceRunner, Tally};
use crate::encoding::{Exact, Json, decode, encode};
use crate::engines::Function;
use crate::error::Error;
use crate::total::Total;

const _: () = assert!(Schedule::STEPS as u128 == ALL_STEPS.last + 1);

const TOO_HIGH: &str = "summing a function from zero stops at 2^64-1. Above that, only a narrow range can be factored";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summatory(engine::Function);

impl Summatory {
    /// The method for `function`, if it has one.
    pub(crate) fn of(function: Function) -> Option<Self> {
        Some(Self(match function {
            Function::Moebius => engine::Function::Moebius,
            Function::Liouville => engine::Function::Liouville,
            Function::Totient => engine::Function::Totient,
            Function::SquareFree => engine::Function::SquareFree,
            Function::DivisorCount => engine::Function::DivisorCount,
            Function::DivisorSum => engine::Function::DivisorSum,
            Function::Omega | Function::BigOmega | Function::SmallestPrimeFactor | Function::LargestPrimeFactor => {
                return None;
            }
        }))
    }

    /// The sum that is `residue` modulo 2^128. That of the divisors can pass 2^127.
    pub(crate) fn total(self, residue: u128) -> Total {
        match self.0 {
            engine::Function::Moebius | engine::Function::Liouville => residue.cast_signed().into(),
            _ => residue.into(),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ParameterRecord {
    u: Exact<u64>,
    split: u32,
}

impl Formula for Summatory {
    fn choose(&self, x: u128) -> Result<Arc<dyn Computation>, &'static str> {
        Ok(Arc::new(Parameters::choose(self.0, x.try_into().map_err(|_| TOO_HIGH)?)))
    }

    fn load(&self, x: u128, parameters: &Json) -> Result<Arc<dyn Computation>, String> {
        let ParameterRecord { u, split } = decode(parameters).map_err(|error| error.to_string())?;
        let x = x.try_into().map_err(|_| TOO_HIGH)?;
        Ok(Arc::new(Parameters::new(self.0, x, u.0, split).map_err(|error| error.to_string())?))
    }
}

impl Computation for Parameters {
    fn x(&self) -> u128 {
        self.x().into()
    }

    fn parameters(&self) -> Json {
        encode(&ParameterRecord { u: Exact(self.u()), split: self.split() }).expect("integers encode")
    }

    fn estimate(&self) -> Estimate {
        self.estimate()
    }

    fn smaller(&self) -> Option<Arc<dyn Computation>> {
        Some(Arc::new(self.smaller()?))
    }

    fn other(&self) -> Arc<dyn Computation> {
        Arc::new(self.other())
    }

    fn end(&self) -> Cut {
        from_engine_cut(engine::Cut::end(self))
    }

    fn is_legal(&self, _cut: &Cut) -> bool {
        true
    }

    fn schedule(&self) -> Box<dyn Fn(u64) -> Cut + Sync> {
        let schedule = Schedule::new(self);
        Box::new(move |steps| from_engine_cut(schedule.cut(steps)))
    }

    fn prepare(&self, stop: Option<Arc<AtomicBool>>) -> Option<PieceRunner> {
        let evaluator = Evaluator::new(*self, Tuning::default(), stop)?;
        Some(Box::new(move |from, to| evaluator.run(to_engine_cut(from), to_engine_cut(to)).map(from_engine_tally)))
    }

    fn combine(&self, lower: Tally, upper: Tally) -> Tally {
        from_engine_tally(to_engine_tally(&lower).merge(to_engine_tally(&upper)))
    }

    fn verify(&self, values: &[u128]) -> Result<(), Error> {
        let (x, sum) = (self.x(), values.first().copied().unwrap_or(0));
        if !engine::is_plausible(self.function(), x, sum) {
            return Err(Error::Implausible {
                result: format!("a sum of {} up to {x}", Summatory(self.function()).total(sum)),
            });
        }
        Ok(())
    }
}

fn from_engine_cut(cut: engine::Cut) -> Cut {
    vec![cut.sieve, cut.counts]
}

fn to_engine_cut(cut: &Cut) -> engine::Cut {
    engine::Cut { sieve: cut[0], counts: cut[1] }
}

fn from_engine_tally(tally: engine::Tally) -> Tally {
    Tally { values: vec![tally.value], carries: tally.carries.iter().map(|carry| [carry.total, carry.uses]).collect() }
}

fn to_engine_tally(tally: &Tally) -> engine::Tally {
    let carry =
        |band: usize| tally.carries.get(band).map_or_else(Carry::default, |&[total, uses]| Carry { total, uses });
    engine::Tally { value: tally.values.first().copied().unwrap_or(0), carries: std::array::from_fn(carry) }
}
