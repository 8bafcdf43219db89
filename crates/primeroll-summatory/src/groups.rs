//! The multipliers k, in groups that share the bound v between their counts and their lookups.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::floor_sqrt;

use crate::parameters::{Function, Parameters};
use crate::wheel;

/// The k prime to 30 from `k_min` to `k_max`, each with y = `x` / k and the weight `scale` f(k).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub(crate) x: u64,
    pub(crate) scale: u64,
    pub(crate) k_min: u64,
    pub(crate) k_max: u64,
    /// `None` where each k is its own v. By symmetry those k have no counts.
    pub(crate) v: Option<u64>,
}

impl Group {
    #[inline(always)]
    pub(crate) fn places(&self) -> Range<u64> {
        wheel::places(self.k_min - 1, self.k_max)
    }
}

/// Every group. Each spans a factor of two at most, so that one v suits all its k.
pub(crate) fn groups(parameters: Parameters) -> impl Iterator<Item = Group> {
    let v_max = parameters.v_max();
    multipliers(parameters).flat_map(move |(x, scale)| {
        let k_count = x / (parameters.u() + 1);
        (0..u64::BITS - k_count.leading_zeros()).filter_map(move |bit| {
            let (low, high) = (1 << bit, k_count.min((2 << bit) - 1));
            let places = wheel::places(low - 1, high);
            let (k_min, k_max) = (wheel::value(places.clone().next()?), wheel::value(places.end - 1));
            let middle = k_min.midpoint(k_max);
            let balanced = parameters.balanced_v(x / middle).min(v_max);
            let v = if parameters.is_symmetric() {
                (balanced > middle).then(|| balanced.max(k_max))
            } else {
                Some(balanced)
            };
            Some(Group { x, scale, k_min, k_max, v })
        })
    })
}

/// At least as many as there are groups.
pub(crate) fn most_groups(parameters: &Parameters) -> u64 {
    let bits = u64::from(u64::BITS - parameters.k_max().leading_zeros());
    match parameters.function() {
        // The multiplier i has the k up to K / sqrt(i), so each further group is had by a quarter as many.
        Function::SquareFree => (parameters.k_max() + 1).pow(2) * 4 / 3,
        Function::Moebius => bits,
        _ => bits * (bits + 2).pow(3) / 20,
    }
}

/// For each part s of d that k does not cover: the argument of Mertens's function at d = s, and g(s).
fn multipliers(parameters: Parameters) -> impl Iterator<Item = (u64, u64)> {
    let (function, x, k_max) = (parameters.function(), parameters.x(), parameters.k_max());
    let (smooth, roots) = match function {
        Function::Moebius => (vec![1], 0),
        Function::Liouville => (products(&[4, 9, 25], k_max), 0),
        Function::Totient => (products(&[2, 3, 5], k_max), 0),
        Function::SquareFree => (vec![], x / (parameters.u() + 1) / (parameters.u() + 1)),
        Function::DivisorCount | Function::DivisorSum => (vec![], 0),
    };
    let quotients = smooth.into_iter().map(move |s| (x / s, if function == Function::Totient { s } else { 1 }));
    quotients.chain((1..=roots).map(move |s| (floor_sqrt(x / s), 1)))
}

/// 1, and the products of powers of `factors` up to `limit`.
fn products(factors: &[u64], limit: u64) -> Vec<u64> {
    let mut products = vec![1];
    for factor in factors {
        let mut index = 0;
        while let Some(product) = products.get(index).map(|product| product * factor) {
            if product <= limit {
                products.push(product);
            }
            index += 1;
        }
    }
    products
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_on_groups_holds() {
        for function in Function::ALL {
            for x in (0..64).map(|shift| u64::MAX >> shift) {
                let least = Parameters::new(function, x, *Parameters::u_range(function, x).start(), 100).unwrap();
                for parameters in [Parameters::choose(function, x), least] {
                    assert!(groups(parameters).count() as u64 <= most_groups(&parameters), "{parameters:?}");
                }
            }
        }
    }
}
