//! B: the sum of f(p) (F(x/p) - F(p - 1)) over y < p <= sqrt(x), which weighs the products of two primes above y.
//!
//! Gourdon has the part with F(p - 1) in Sigma, where a count gives it a closed form. A sum does not.

use core::ops::Range;

use crate::quotient::{Dividend, MAX_QUOTIENT};
use crate::sieve::{WordTotals, for_each_chunk, off_wheel_weight};
use crate::tables::Tables;
use crate::tally::{Carry, Tally};
use crate::tuning::MAX_SEGMENT_BYTES;
use crate::weight::{Weight, total};

/// Minus B, over the p whose quotients are in `interval`. The tally has a carry for F, and one for the weight of the p.
pub(crate) fn tally<W: Weight>(tables: &Tables, interval: Range<u64>) -> Tally {
    let Tables { parameters, tuning, .. } = tables;
    let x = Dividend::new(parameters.x(), tuning.force_wide);
    let root = parameters.square_root();
    let floor = x.over(interval.end, root).max(parameters.y());
    let mut descending = primeroll_eratosthenes::primes(floor + 1..=x.over(interval.start, root)).rev();
    let mut next = descending.next();

    let mut word_totals = WordTotals::<W>::new();
    let mut below = off_wheel_weight::<W>(&interval);
    // F(p - 1) is F(y) and the primes between. Those make each pair of two p once, so the larger serve as well.
    let (mut value, mut passed) = (total(0), total(0));
    for_each_chunk(interval, MAX_SEGMENT_BYTES, &tables.stop, |low, bytes| {
        let words = bytes.as_chunks().0;
        let floor = x.over(low + 30 * bytes.len() as u64, root);
        tuning.simd.run(
            #[inline(always)]
            || {
                let chunk = word_totals.fill(words);
                while let Some(prime) = next.filter(|&prime| prime > floor) {
                    let within = word_totals.through(words, (x.over(prime, MAX_QUOTIENT) - low) as u32);
                    value += total(W::of(prime)) * (passed - below - total(W::unpack(within, low)));
                    passed += total(W::of(prime));
                    next = descending.next();
                }
                below += total(W::unpack(chunk, low));
            },
        );
    });
    value += passed * tables.primes.weight_to(parameters.y());
    let carries = [Carry { total: below.0, uses: (-passed).0 }, Carry { total: passed.0, uses: passed.0 }];
    Tally { value: value.0, carries: carries.into() }
}
