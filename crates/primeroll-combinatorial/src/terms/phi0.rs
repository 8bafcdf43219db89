//! Phi0: the sum of mu(n) f(n) phi(x/n, k) over the squarefree n <= z whose primes come after the kth and are at most y.

use core::ops::Range;

use crate::tables::Tables;
use crate::weights::Weight;

/// The part for the n whose largest prime has one of these `indices`. Index 0 stands for n = 1.
pub(crate) fn sum<W: Weight>(weight: &W, tables: &Tables, indices: Range<usize>) -> W::Total {
    let parameters = &tables.parameters;
    let one = if indices.contains(&0) { weight.phi(parameters.x()) } else { weight.zero() };
    one + multiples(weight, tables, 1, indices.start.max(parameters.k() as usize)..indices.end)
}

/// The part for the proper multiples of `n` whose largest further prime has one of these `indices`, over mu(n).
fn multiples<W: Weight>(weight: &W, tables: &Tables, n: u64, indices: Range<usize>) -> W::Total {
    let Tables { parameters, primes, .. } = tables;
    let first = parameters.k() as usize;
    let mut sum = weight.zero();
    for index in indices {
        let multiple = n * primes.get(index);
        if multiple > parameters.z() {
            break;
        }
        // A multiple that has none of its own is one step, and only 1 has very many such.
        let has_multiples = multiple * primes.get(first) <= parameters.z();
        if (has_multiples || n == 1) && tables.stop.is_due() {
            break;
        }
        sum -= weight.of(multiple) * weight.phi(parameters.x() / u128::from(multiple));
        if has_multiples {
            sum -= multiples(weight, tables, multiple, first..index);
        }
    }
    sum
}
