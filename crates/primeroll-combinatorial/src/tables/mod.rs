//! The tables that all pieces of one computation share. They reach up to y or z, and never change.

mod composites;
mod primes;
mod rank;

pub(crate) use composites::{Composites, MultiplierBuffer, Multipliers};
pub(crate) use primes::PrimeTable;

use primeroll_core::internal::{Dividend, Stop};

use crate::parameters::Parameters;
use crate::tuning::Tuning;

/// What every term reads.
#[derive(Debug)]
pub(crate) struct Tables {
    pub(crate) parameters: Parameters,
    pub(crate) tuning: Tuning,
    pub(crate) primes: PrimeTable,
    pub(crate) composites: Composites,
    pub(crate) stop: Stop,
}

impl Tables {
    /// `None` if they are stopped.
    pub(crate) fn new(parameters: Parameters, tuning: Tuning, stop: Stop) -> Option<Self> {
        let primes = PrimeTable::new(parameters.y(), parameters.quantity(), &stop)?;
        let composites = Composites::new(&primes, parameters.k() as usize + 1, parameters.z(), &stop)?;
        Some(Self { parameters, tuning, primes, composites, stop })
    }

    /// x over `prime`, ready to be divided by the multipliers of its leaves.
    #[inline(always)]
    pub(crate) fn dividend(&self, prime: u64) -> Dividend {
        let x = self.parameters.x();
        // Dividing a `u128` is a slow call.
        let quotient = u64::try_from(x).map_or_else(|_| x / u128::from(prime), |x| (x / prime).into());
        Dividend::new(quotient, self.tuning.force_wide)
    }

    /// The indices of the primes that have leaves in C and D.
    pub(crate) fn levels(&self) -> core::ops::Range<usize> {
        self.parameters.k() as usize..self.primes.pi(self.parameters.x_star())
    }
}
