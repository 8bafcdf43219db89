//! Gourdon's method, which counts or sums the primes, or counts them by residue class.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_combinatorial::{
    self as engine, Evaluator, MAX_MODULUS, ParameterError, Parameters, Quantity, Schedule, Tuning,
};
use primeroll_core::internal::Estimate;
use serde::{Deserialize, Serialize};

use super::computation::{ALL_STEPS, Computation, Cut, Formula, PieceRunner, Tally};
use crate::encoding::{Exact, Json, decode, encode};
use crate::error::Error;

const _: () = assert!(Schedule::STEPS as u128 == ALL_STEPS.last + 1);

#[derive(Debug)]
pub(crate) struct Gourdon(pub(crate) Quantity);

impl Gourdon {
    /// It has a value for each residue of `modulus`, and no computation if that is too large.
    pub(crate) fn by_classes(modulus: u128) -> Self {
        Self(Quantity::Classes(modulus.try_into().unwrap_or(u32::MAX)))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ParameterRecord {
    y: Exact<u64>,
    z: Exact<u64>,
    k: u32,
}

impl Formula for Gourdon {
    fn choose(&self, x: u128) -> Result<Arc<dyn Computation>, &'static str> {
        match (Parameters::choose(self.0, x), self.0) {
            (Ok(parameters), _) => Ok(Arc::new(parameters)),
            (Err(ParameterError::Modulus), _) => {
                const { assert!(MAX_MODULUS == 4096) };
                Err("counting by residue from zero stops at the modulus 4096. Above that, the range must be sieved")
            }
            (_, Quantity::Count | Quantity::Classes(_)) => {
                Err("counting from zero stops at 1e24. Above that, only a narrow range can be sieved")
            }
            (_, Quantity::Sum) => {
                Err("summing from zero stops at 2^64-1. Above that, only a narrow range can be sieved")
            }
        }
    }

    fn load(&self, x: u128, parameters: &Json) -> Result<Arc<dyn Computation>, String> {
        let ParameterRecord { y, z, k } = decode(parameters).map_err(|error| error.to_string())?;
        Ok(Arc::new(Parameters::new(self.0, x, y.0, z.0, k).map_err(|error| error.to_string())?))
    }
}

impl Computation for Parameters {
    fn x(&self) -> u128 {
        self.x()
    }

    fn parameters(&self) -> Json {
        encode(&ParameterRecord { y: Exact(self.y()), z: Exact(self.z()), k: self.k() }).expect("integers encode")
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

    fn is_legal(&self, cut: &Cut) -> bool {
        to_engine_cut(cut).is_legal(self)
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
        from_engine_tally(to_engine_tally(lower).merge(to_engine_tally(upper), self.quantity()))
    }

    fn verify(&self, values: &[u128]) -> Result<(), Error> {
        let (x, count) = (self.x(), values.iter().copied().fold(0, u128::saturating_add));
        if self.quantity() != Quantity::Sum && !engine::is_plausible_count(x, count) {
            return Err(Error::Implausible { result: format!("{count} primes up to {x}") });
        }
        Ok(())
    }
}

fn from_engine_cut(cut: engine::Cut) -> Cut {
    vec![cut.easy, cut.b, cut.hard, cut.primes]
}

fn to_engine_cut(cut: &Cut) -> engine::Cut {
    engine::Cut { easy: cut[0], b: cut[1], hard: cut[2], primes: cut[3] }
}

fn from_engine_tally(engine::Tally { values, carries }: engine::Tally) -> Tally {
    Tally { values, carries }
}

fn to_engine_tally(Tally { values, carries }: Tally) -> engine::Tally {
    engine::Tally { values, carries }
}
