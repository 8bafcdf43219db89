//! The parameters u and `split`. They move work between the terms, and leave the result as it is.

use core::ops::RangeInclusive;

use primeroll_core::internal::{MAX_QUOTIENT, floor_sqrt};

use crate::integers::scaled_power;
use crate::tuning::{
    LEAST_K_FOR_SPLIT, LIOUVILLE_U_FACTOR, SMALL_TABLE_BYTES, SPLIT, SQUARE_FREE_U_FACTOR, TOTIENT_U_FACTOR,
};
use crate::wheel::{self, MODULUS};

/// The formula needs u + 1 >= 30 (v + 1), and v is at least 1.
const MIN_U: u64 = 2 * MODULUS - 1;

const SPLITS: RangeInclusive<u32> = 10..=400;

/// What is added up over the integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The Moebius function. The sum is signed.
    Moebius,
    /// Liouville's function. The sum is signed.
    Liouville,
    /// Euler's totient.
    Totient,
    /// 1 for each square-free integer.
    SquareFree,
    /// The number of divisors.
    DivisorCount,
    /// The sum of the divisors.
    DivisorSum,
}

impl Function {
    /// Every function.
    pub const ALL: [Self; 6] =
        [Self::Moebius, Self::Liouville, Self::Totient, Self::SquareFree, Self::DivisorCount, Self::DivisorSum];

    /// Whether its sum comes from values of Mertens's function. The others need only the hyperbola method.
    pub(crate) fn needs_mertens(self) -> bool {
        !matches!(self, Self::DivisorCount | Self::DivisorSum)
    }
}

/// The named parameter is outside its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the parameter {0} is outside its range")]
pub struct ParameterError(&'static str);

/// All that the terms of one computation depend on. Holding one proves that the formula holds for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    function: Function,
    x: u64,
    u: u64,
    split: u32,
}

impl Parameters {
    /// Checks that the formula holds, and that the arithmetic can hold its terms.
    pub fn new(function: Function, x: u64, u: u64, split: u32) -> Result<Self, ParameterError> {
        if !Self::u_range(function, x).contains(&u) {
            Err(ParameterError("u"))
        } else if !SPLITS.contains(&split) {
            Err(ParameterError("split"))
        } else {
            Ok(Self { function, x, u, split })
        }
    }

    /// The fastest parameters. They depend on nothing but the arguments.
    pub fn choose(function: Function, x: u64) -> Self {
        let u = match function {
            Function::Liouville => scaled_power(LIOUVILLE_U_FACTOR, x, 2.0 / 3.0),
            Function::Totient => scaled_power(TOTIENT_U_FACTOR, x, 2.0 / 3.0),
            Function::SquareFree => scaled_power(SQUARE_FREE_U_FACTOR, x, 0.4),
            Function::Moebius | Function::DivisorCount | Function::DivisorSum => 0,
        };
        Self { function, x, u, split: SPLIT }.nearest(u, SPLIT)
    }

    /// The legal values of u.
    pub fn u_range(function: Function, x: u64) -> RangeInclusive<u64> {
        let (least, most) = match function {
            Function::DivisorCount | Function::DivisorSum => return floor_sqrt(x)..=x.min(MAX_QUOTIENT),
            Function::SquareFree => (scaled_power(1.0, x, 1.0 / 3.0), floor_sqrt(x)),
            // This makes u + 1 >= 30 (K + 1).
            _ => ((u128::from(x) * u128::from(MODULUS)).isqrt() as u64 + MODULUS, x.min(MAX_QUOTIENT)),
        };
        least.max(MIN_U)..=most.max(least).max(MIN_U)
    }

    /// Parameters that need less memory and more time, if there are any.
    pub fn smaller(&self) -> Option<Self> {
        let bytes = self.table_bytes();
        let candidates = [self.nearest(self.u, self.split * 3 / 4), self.nearest(self.u * 3 / 2, self.split)];
        let best = candidates.into_iter().min_by_key(Self::table_bytes)?;
        (bytes > SMALL_TABLE_BYTES && best.table_bytes() < bytes).then_some(best)
    }

    /// Parameters of about the same cost that give every term another value, where x leaves a choice.
    pub fn other(&self) -> Self {
        let split = if self.split > SPLIT / 2 { self.split * 4 / 5 } else { self.split * 5 / 4 };
        let higher = self.nearest(self.u * 5 / 4 + 1, split);
        if higher.u != self.u { higher } else { self.nearest(self.u * 4 / 5, split) }
    }

    /// The legal parameters for the same x that are nearest to these.
    fn nearest(&self, u: u64, split: u32) -> Self {
        let (least, most) = Self::u_range(self.function, self.x).into_inner();
        Self { u: u.clamp(least, most), split: split.clamp(*SPLITS.start(), *SPLITS.end()), ..*self }
    }

    /// What is added up.
    pub fn function(&self) -> Function {
        self.function
    }

    /// The integers from 1 to this are added up.
    pub fn x(&self) -> u64 {
        self.x
    }

    /// The end of the sieve of mu, or of the longer side of the hyperbola.
    pub fn u(&self) -> u64 {
        self.u
    }

    /// v as a percentage of the root of y.
    pub fn split(&self) -> u32 {
        self.split
    }

    /// Whether k and j play the same part, so that only j >= k need be visited.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.function == Function::Moebius
    }

    /// The largest argument of Mertens's function that the sum needs.
    pub(crate) fn top(&self) -> u64 {
        if self.function == Function::SquareFree { floor_sqrt(self.x) } else { self.x }
    }

    /// K, the largest k.
    pub(crate) fn k_max(&self) -> u64 {
        if self.function.needs_mertens() { self.top() / (self.u + 1) } else { 0 }
    }

    /// The v that balances counts and lookups for `y`.
    pub(crate) fn balanced_v(&self, y: u64) -> u64 {
        (floor_sqrt(y) * u64::from(self.split) / 100).max(1)
    }

    /// The largest v, and so the largest j. It is below 2^31.
    pub(crate) fn v_max(&self) -> u64 {
        if self.is_symmetric() || self.k_max() == 0 {
            return self.k_max();
        }
        let least_k = if self.function == Function::SquareFree { 1 } else { LEAST_K_FOR_SPLIT };
        self.balanced_v(self.top() / least_k).min((self.u + 1) / MODULUS - 1)
    }

    /// The bytes of the tables of mu(j) and f(k).
    pub(crate) fn table_bytes(&self) -> u64 {
        let (j_count, k_count) = (wheel::count(self.v_max()), wheel::count(self.k_max()));
        match self.function {
            Function::Liouville => j_count + k_count,
            Function::Totient => j_count + 4 * k_count,
            _ => j_count.max(k_count),
        }
    }
}
