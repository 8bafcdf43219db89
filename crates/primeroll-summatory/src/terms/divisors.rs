//! The sums of the divisor count and the divisor sum, by Dirichlet's hyperbola method.
//!
//! They add up 1 or d over the pairs with dn <= x. Each d <= u has x / d of those. Each n <= x / (u + 1) has the d
//! above u and up to x / n. The same quotient serves an integer as d and as n.

use core::ops::Range;

use crate::integers::{Sum, sum_over_quotients, term, triangle};
use crate::parameters::Function;
use crate::tables::Tables;

/// The flag to stop is looked at after so many integers.
const INTEGERS_PER_POLL: u64 = 1 << 16;

/// What these `integers`, which lie from 1 to u, add to the whole sum.
pub(crate) fn sum(tables: &Tables, integers: Range<u64>) -> Sum {
    match tables.parameters.function() {
        Function::DivisorSum => hyperbola(tables, integers, |d| d, triangle),
        _ => hyperbola(tables, integers, |_| 1, term),
    }
}

/// `total` adds up `weight` from 1.
fn hyperbola(tables: &Tables, integers: Range<u64>, weight: impl Fn(u64) -> u64, total: impl Fn(u64) -> Sum) -> Sum {
    let (x, u) = (tables.parameters.x(), tables.parameters.u());
    let (n_max, up_to_u) = (x / (u + 1), total(u));
    let term_of = |integer, quotient| {
        term(weight(integer) * quotient) + if integer <= n_max { total(quotient) - up_to_u } else { term(0) }
    };
    let mut sum = Sum::default();
    for start in integers.clone().step_by(INTEGERS_PER_POLL as usize).take_while(|_| !tables.stop.is_due()) {
        let end = integers.end.min(start + INTEGERS_PER_POLL);
        sum += sum_over_quotients(tables.tuning.simd, x, start..end, |integer| integer, term_of);
    }
    sum
}
