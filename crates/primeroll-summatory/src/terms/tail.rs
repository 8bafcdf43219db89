//! The tail: the sum of g(d) M(x / d) over the d whose argument is at most u.
//!
//! Dirichlet's hyperbola splits it at an argument b. Those above b are looked up. The rest add mu(n) (G(x / n) - G(w))
//! for each n <= b, where G adds up g, and w is the last d whose argument is above b. For the square-free integers,
//! whose arguments are roots, x / n^2 stands for x / n.

use primeroll_core::internal::{Simd, floor_sqrt};

use crate::integers::{Sum, divide, scaled_power, sum_over_quotients, term, triangle};
use crate::parameters::{Function, Parameters};
use crate::totals::{Lookups, Totals};

/// b, which gives both parts about the same number of terms.
pub(crate) fn split(parameters: &Parameters) -> u64 {
    parameters.u().min(match parameters.function() {
        Function::Liouville => scaled_power(1.0, parameters.x(), 1.0 / 3.0),
        Function::Totient => floor_sqrt(parameters.x()),
        Function::SquareFree => parameters.u(),
        _ => 0,
    })
}

/// What the n up to b add, among those from `first` at which mu has these values.
pub(crate) fn by_moebius(parameters: &Parameters, simd: Simd, first: u64, moebius: &[i8]) -> Sum {
    let (x, split) = (parameters.x(), split(parameters));
    let (integers, w) = (first..(first + moebius.len() as u64).min(split + 1), x / (split + 1));
    // A branch on mu would often be mispredicted.
    let mu = |n: u64| term(moebius[(n - first) as usize]);
    match parameters.function() {
        Function::Liouville => {
            let below = term(floor_sqrt(w));
            sum_over_quotients(simd, x, integers, |n| n, |n, quotient| mu(n) * (term(floor_sqrt(quotient)) - below))
        }
        Function::Totient => {
            let below = triangle(w);
            sum_over_quotients(simd, x, integers, |n| n, |n, quotient| mu(n) * (triangle(quotient) - below))
        }
        Function::SquareFree => {
            let below = w / (split + 1);
            sum_over_quotients(simd, x, integers, |n| n * n, |n, quotient| mu(n) * term(quotient - below))
        }
        _ => term(0),
    }
}

/// What the arguments above b add, among those in `totals`, which are of mu itself.
pub(crate) fn by_totals(parameters: &Parameters, totals: &Totals) -> Lookups {
    let (x, span) = (parameters.x(), totals.span());
    let (low, high) = (x / span.end, x / span.start.max(split(parameters) + 1));
    let mut lookups = Lookups::default();
    let mut add = |d: u64, weight: u64| {
        lookups += Lookups { sum: term(weight) * term(totals.at(divide(x, d))), uses: term(weight) };
    };
    match parameters.function() {
        Function::Moebius if span.contains(&x) => add(1, 1),
        Function::Liouville => (floor_sqrt(low)..floor_sqrt(high)).for_each(|root| add((root + 1) * (root + 1), 1)),
        Function::Totient => (low..high).for_each(|d| add(d + 1, d + 1)),
        _ => {}
    }
    lookups
}
