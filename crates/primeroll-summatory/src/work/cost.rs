//! The cost of each kind of work up to any height, in rough nanoseconds on one core of a Zen 2.

use alloc::vec::Vec;

use primeroll_core::internal::float::sqrt;

use crate::groups::groups;
use crate::parameters::{Function, Parameters};
use crate::terms::tail;
use crate::wheel::{DENSITY, DIVISORS};

/// Sieving one integer, and making its total in one band.
pub(super) const SIEVE_COST: f64 = 0.9;
const TOTAL_COST: f64 = 0.2;
/// One lookup, and one count.
pub(super) const LOOKUP_COST: f64 = 1.2;
pub(super) const COUNT_COST: f64 = 0.9;
/// One k on the diagonal.
const DIAGONAL_COST: f64 = 25.0;
/// One term of the tail, or of the hyperbola of the divisors.
pub(super) const TERM_COST: f64 = 3.0;

/// Groups whose v have the same length, and agree in this many more bits, are costed together.
const CLASS_BITS: u32 = 2;

/// A group whose k are their own v is costed in this many parts.
const DIAGONAL_PARTS: u64 = 4;

/// Some k with about the same v.
#[derive(Clone, Copy, Debug, Default)]
struct Class {
    v: f64,
    /// The sum of their y.
    y_sum: f64,
    /// How many of them have counts, and the sum of the j after which those begin.
    counted: f64,
    start_sum: f64,
}

#[derive(Clone, Debug)]
pub(super) struct CostModel {
    parameters: Parameters,
    classes: Vec<Class>,
}

impl CostModel {
    pub(super) fn new(parameters: &Parameters) -> Self {
        let mut classes = alloc::vec![Class::default(); (u32::BITS << CLASS_BITS) as usize];
        for group in groups(*parameters) {
            let parts = if group.v.is_some() { 1 } else { DIAGONAL_PARTS };
            let count = group.places().count() as f64 / parts as f64;
            for part in 0..parts {
                let k = group.k_min + (group.k_max - group.k_min) * (2 * part + 1) / (2 * parts);
                let v = group.v.unwrap_or(k);
                let leading_bits = (v << CLASS_BITS >> v.ilog2()) as usize % (1 << CLASS_BITS);
                let class = &mut classes[(v.ilog2() << CLASS_BITS) as usize + leading_bits];
                class.v = class.v.max(v as f64);
                class.y_sum += count * group.x as f64 / k as f64;
                if group.v.is_some() {
                    class.counted += count;
                    class.start_sum += if parameters.is_symmetric() { count * k as f64 } else { 0.0 };
                }
            }
        }
        classes.retain(|class| class.v > 0.0);
        Self { parameters: *parameters, classes }
    }

    /// The sieve, the lookups and the tail, for the integers up to `t`.
    pub(super) fn sieve(&self, t: u64) -> f64 {
        let (function, x, t) = (self.parameters.function(), self.parameters.x() as f64, t as f64);
        if !function.needs_mertens() {
            return TERM_COST * t;
        }
        let beyond = |low: f64| (1.0 / low - 1.0 / t.max(low)).max(0.0);
        let lookups: f64 = self.classes.iter().map(|class| DENSITY * class.y_sum * beyond(class.v)).sum();
        let v_max = self.parameters.v_max() as f64;
        let totals = t + DIVISORS[1..].iter().map(|&(next, _)| t.min(next as f64 * v_max)).sum::<f64>();
        let split = tail::split(&self.parameters).max(1) as f64;
        let tail_lookups = match function {
            Function::Liouville => sqrt(x / split) - sqrt(x / t.max(split)),
            Function::Totient => x * beyond(split),
            _ => 0.0,
        };
        SIEVE_COST * t + TOTAL_COST * totals + LOOKUP_COST * lookups + TERM_COST * (t.min(split) + tail_lookups)
    }

    /// The counts, for the j up to `j`.
    pub(super) fn counts(&self, j: u64) -> f64 {
        let j = j as f64;
        let of_class = |class: &Class| (class.counted * j.min(class.v) - class.start_sum).max(0.0);
        let diagonal = if self.parameters.is_symmetric() { DIAGONAL_COST * j } else { 0.0 };
        DENSITY * (COUNT_COST * self.classes.iter().map(of_class).sum::<f64>() + diagonal)
    }
}
