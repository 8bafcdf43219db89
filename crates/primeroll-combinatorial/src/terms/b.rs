//! B: the sum of f(p) (F(x/p) - F(p - 1)) over y < p <= sqrt(x), which weighs the products of two primes above y.
//!
//! Gourdon has the part with F(p - 1) in Sigma, where a count gives it a closed form. A sum does not.

use core::ops::Range;

use primeroll_core::internal::{Dividend, MAX_QUOTIENT};

use crate::prime_bytes::{for_each_chunk, off_wheel};
use crate::subtotal::{Carry, Subtotal};
use crate::tables::Tables;
use crate::weights::{PrimePairs, Weight};

/// Minus B, over the p whose quotients are in `interval`. It has a carry for F, and one for the weight of the p.
pub(crate) fn subtotal<W: Weight>(weight: &W, tables: &Tables, interval: Range<u64>) -> Subtotal<W::Total> {
    let Tables { parameters, tuning, .. } = tables;
    let x = Dividend::new(parameters.x(), tuning.force_wide);
    let root = parameters.square_root();
    let floor = x.over(interval.end, root).max(parameters.y());
    let mut descending = primeroll_eratosthenes::primes(floor + 1..=x.over(interval.start, root)).rev();
    let mut next = descending.next();

    let off_wheel = weight.of_all(off_wheel(&interval));
    // F(p - 1) is F(y) and the primes between. Those make each pair of two p once, so the larger serve as well.
    let mut pairs = weight.prime_pairs();
    for_each_chunk(interval, W::Pairs::CHUNK_BYTES, &tables.stop, |low, bytes| {
        let floor = x.over(low + 30 * bytes.len() as u64, root);
        tuning.simd.run(
            #[inline(always)]
            || {
                pairs.open(low, bytes);
                while let Some(prime) = next.filter(|&prime| prime > floor) {
                    pairs.add(bytes, prime, (x.over(prime, MAX_QUOTIENT) - low) as u32);
                    next = descending.next();
                }
                pairs.close();
            },
        );
    });
    let [value, sieved, passed] = pairs.finish();
    let value = value + (weight.of_primes_to(parameters.y()) - off_wheel.clone()) * passed.clone();
    let carries =
        [Carry { total: sieved + off_wheel, uses: -passed.clone() }, Carry { total: passed.clone(), uses: passed }];
    Subtotal { value, carries: carries.into() }
}
