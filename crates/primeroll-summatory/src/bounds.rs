//! What is known of each sum in advance, by the elementary proofs of its main term.

use core::f64::consts::PI;

use primeroll_core::internal::float::{ln, sqrt};

use crate::parameters::Function;

/// The Euler-Mascheroni constant.
const GAMMA: f64 = 0.577_215_664_901_532_9;

/// Far more than the relative error of a main term as a float.
const ROUNDING: f64 = 1e-14;

/// Whether `sum`, modulo 2^128, can be the sum of `function` from 1 to `x`.
pub fn is_plausible(function: Function, x: u64, sum: u128) -> bool {
    let (size, real) = ((sum as i128).unsigned_abs(), x.max(1) as f64);
    let (main_term, error) = match function {
        Function::Moebius => return size <= x.into(),
        Function::Liouville => return size <= x.into() && size % 2 == u128::from(x % 2),
        Function::Totient => (3.0 / (PI * PI) * real * real, real * (ln(real) + 2.0)),
        Function::SquareFree => (6.0 / (PI * PI) * real, 3.0 * sqrt(real)),
        Function::DivisorCount => (real * (ln(real) + 2.0 * GAMMA - 1.0), 4.0 * sqrt(real)),
        Function::DivisorSum => (PI * PI / 12.0 * real * real, real * (ln(real) + 2.0)),
    };
    (sum as f64 - main_term).abs() <= error + ROUNDING * main_term
}
