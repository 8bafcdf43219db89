//! The counts: for each k, the sum of mu(j) C(y / j) over j <= v, less M'(v) C(y / (v + 1)).
//!
//! A block of j is turned into reciprocals once, and serves every k. A reciprocal carries the sign of mu(j): C extends
//! to negative numbers with the same period, and is then an odd function of a real number that is no integer.

use alloc::vec::Vec;
use core::hint::black_box;
use core::ops::Range;

use primeroll_core::internal::{Dividend, MAX_QUOTIENT, ROUNDER};

use crate::groups::Group;
use crate::integers::{Sum, divide, term};
use crate::tables::Tables;
use crate::totals::Weight;
use crate::tuning::BATCH;
use crate::wheel::{self, PERIOD, RISE, signed_count};

/// Below this, two roundings move (y + 1/2) / j by less than its distance from an integer.
const RECIPROCAL_LIMIT: u64 = 1 << 50;

/// C from `-REACH`, which is more than half a period, up to `REACH`.
const REACH: usize = 512;
static NEAR_ZERO: [i32; 2 * REACH] = {
    let (mut counts, mut index) = ([0; 2 * REACH], 0);
    while index < counts.len() {
        counts[index] = (signed_count(PERIOD + index as u64 - REACH as u64) - RISE) as i32;
        index += 1;
    }
    counts
};

/// What the j at `places` add to the whole sum.
pub(crate) fn sum(tables: &Tables, places: Range<u64>) -> Sum {
    let mut sum = Sum::default();
    if places.is_empty() {
        return sum;
    }
    let mut block = Block::default();
    let mut before = i8::total(&tables.moebius[..places.start as usize]);
    for start in places.clone().step_by(tables.tuning.block_len as usize) {
        if tables.stop.is_due() {
            break;
        }
        let places = start..places.end.min(start + tables.tuning.block_len);
        block.load(&tables.moebius[places.start as usize..places.end as usize], start, tables.tuning.force_wide);
        tables.tuning.simd.run(
            #[inline(always)]
            || {
                for group in &tables.groups {
                    sum -= term(group.scale) * of_group(tables, group, &block, before);
                }
            },
        );
        before += i8::total(block.moebius);
    }
    sum
}

/// The sum of f(k) times the counts of the j in `block`, over a group. `before` is M' below the block.
#[inline(always)]
fn of_group(tables: &Tables, group: &Group, block: &Block<'_>, before: i64) -> Sum {
    let (is_symmetric, ks, js) = (tables.parameters.is_symmetric(), group.places(), block.places());
    let (mut on_diagonal, mut others) = (Sum::default(), Sum::default());
    if is_symmetric && ks.start < js.end && js.start < ks.end {
        let mut running = before;
        for (place, &sign) in js.clone().zip(block.moebius) {
            running += i64::from(sign);
            if sign != 0 && ks.contains(&place) {
                let k = wheel::value(place);
                let y = divide(group.x, k);
                on_diagonal += term(signed_count(divide(y, k)));
                if group.v.is_none() {
                    others -= term(i64::from(sign) * running) * term(signed_count(divide(y, k + 1)));
                }
            }
        }
    }
    if let Some(v) = group.v.filter(|&v| wheel::count(v) > js.start) {
        let end = wheel::count(v).min(js.end);
        let at_v = (end == wheel::count(v)).then(|| before + i8::total(&block.moebius[..(end - js.start) as usize]));
        for place in ks {
            let start = if is_symmetric { js.start.max(place + 1) } else { js.start };
            if start > end || tables.stop.is_due() {
                break;
            }
            let weight = tables.weight(place);
            if weight != 0 {
                let y = divide(group.x, wheel::value(place));
                let overlap = at_v.map_or(term(0), |at_v| term(at_v) * term(signed_count(divide(y, v + 1))));
                others += term(weight) * (block.sum(y, start..end) - overlap);
            }
        }
    }
    on_diagonal + others * term(if is_symmetric { 2 } else { 1 })
}

/// Consecutive places j.
#[derive(Default)]
struct Block<'a> {
    start: u64,
    moebius: &'a [i8],
    values: Vec<u32>,
    /// mu(j) / j.
    reciprocals: Vec<f64>,
    force_wide: bool,
}

impl<'a> Block<'a> {
    /// Takes the places from `start`, at which mu has these values.
    fn load(&mut self, moebius: &'a [i8], start: u64, force_wide: bool) {
        (self.start, self.moebius, self.force_wide) = (start, moebius, force_wide);
        self.values.clear();
        self.values.extend(self.places().map(|place| wheel::value(place) as u32));
        self.reciprocals.clear();
        self.reciprocals.extend(moebius.iter().zip(&self.values).map(|(&sign, &j)| f64::from(sign) / f64::from(j)));
    }

    #[inline(always)]
    fn places(&self) -> Range<u64> {
        self.start..self.start + self.moebius.len() as u64
    }

    /// The sum of mu(j) C(y / j) over the j at `places`.
    #[inline(always)]
    fn sum(&self, y: u64, places: Range<u64>) -> Sum {
        let indices = (places.start - self.start) as usize..(places.end - self.start) as usize;
        if y < RECIPROCAL_LIMIT && !self.force_wide {
            return term(by_reciprocals(y, &self.reciprocals[indices]));
        }
        let (moebius, values) = (&self.moebius[indices.clone()], &self.values[indices]);
        let batched = if y / MAX_QUOTIENT < wheel::value(places.start) { values.len() / BATCH * BATCH } else { 0 };
        let singles = moebius[batched..].iter().zip(&values[batched..]);
        term(by_divisions(y, &moebius[..batched], &values[..batched]))
            + singles.map(|(&sign, &j)| term(i64::from(sign) * signed_count(divide(y, j.into())))).sum::<Sum>()
    }
}

/// The sum of mu(j) C(y / j), for a `y` below [`RECIPROCAL_LIMIT`].
#[inline(always)]
fn by_reciprocals(y: u64, reciprocals: &[f64]) -> i64 {
    let dividend = y as i64 as f64 + 0.5;
    let (batches, rest) = reciprocals.as_chunks::<BATCH>();
    let mut counts = Counts::default();
    for batch in batches {
        counts.add(|lane| dividend * batch[lane]);
    }
    if !rest.is_empty() {
        let mut padded = [0.0; BATCH];
        padded[..rest.len()].copy_from_slice(rest);
        counts.add(|lane| dividend * padded[lane]);
    }
    counts.sum()
}

/// The sum of mu(j) C(y / j) over whole batches, whose quotients are at most [`MAX_QUOTIENT`].
#[inline(always)]
fn by_divisions(y: u64, moebius: &[i8], values: &[u32]) -> i64 {
    let dividend = Dividend::new(y.into(), true);
    let mut counts = Counts::default();
    for (moebius, values) in moebius.as_chunks::<BATCH>().0.iter().zip(values.as_chunks::<BATCH>().0) {
        counts.add(
            #[inline(always)]
            |lane| {
                let quotient =
                    f64::from_bits(ROUNDER.to_bits().wrapping_add(dividend.quotient(values[lane]))) - ROUNDER;
                f64::from(moebius[lane]) * (quotient + 0.5)
            },
        );
    }
    counts.sum()
}

/// A sum of values of C, as whole periods and what is left.
#[derive(Default)]
struct Counts {
    periods: i64,
    rest: i64,
}

impl Counts {
    /// Adds C at the `argument` of each lane, which is 0, or no integer and at most [`MAX_QUOTIENT`] + 1 in size.
    #[inline(always)]
    fn add(&mut self, argument: impl Fn(usize) -> f64) {
        let (mut indices, mut periods) = ([0; BATCH], 0_u64);
        for (lane, index) in indices.iter_mut().enumerate() {
            let argument = argument(lane);
            let rounded = argument * (1.0 / PERIOD as f64) + ROUNDER;
            periods = periods.wrapping_add(rounded.to_bits());
            let rest = argument - (rounded - ROUNDER) * PERIOD as f64;
            *index = (rest - 0.5 + (ROUNDER + REACH as f64)).to_bits() as usize % NEAR_ZERO.len();
        }
        self.periods += periods.wrapping_sub(ROUNDER.to_bits().wrapping_mul(BATCH as u64)) as i64;
        // Through memory, the indices leave their vectors faster than lane by lane.
        // SAFETY: each index was reduced modulo the table's length.
        let rests = black_box(&indices).iter().map(|&index| unsafe { *NEAR_ZERO.get_unchecked(index) });
        self.rest += i64::from(rests.sum::<i32>());
    }

    #[inline(always)]
    fn sum(&self) -> i64 {
        self.periods * RISE + self.rest
    }
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::Simd;
    use primeroll_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(10_000))]

        /// Reciprocals first fail a little above 2^51, and a division alone near 2^53.
        #[test]
        fn counts_are_exact_beside_multiples(
            y_bits in prop_oneof![32..=64_u32, 49..=54_u32],
            start in (0..1_u64 << 29, 0..29).prop_map(|(place, shift)| place >> shift),
            moebius in prop::collection::vec(-1..=1_i8, 1..100),
            chosen: prop::sample::Index,
            (back, is_below) in (0..2000_u64, any::<bool>()),
        ) {
            let mut block = Block::default();
            block.load(&moebius, start, false);
            let j = u64::from(*chosen.get(&block.values));
            let y = (((u64::MAX >> (64 - y_bits)) / j).saturating_sub(back) * j).saturating_sub(is_below.into());
            let terms = moebius.iter().zip(&block.values);
            let expected: Sum = terms.map(|(&sign, &j)| term(sign) * term(signed_count(y / u64::from(j)))).sum();
            for simd in Simd::supported() {
                prop_assert_eq!(simd.run(|| block.sum(y, block.places())), expected);
            }
        }
    }
}
