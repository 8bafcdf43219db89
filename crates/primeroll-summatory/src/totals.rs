//! The running totals of mu over a segment, in two bytes each, and the kernel that adds them up at quotients.

use alloc::vec;
use alloc::vec::Vec;
use core::array;
use core::ops::{AddAssign, Range};

use primeroll_core::internal::{Dividend, MAX_DIVISOR, opaque};

use crate::integers::{Sum, divide, term};
use crate::tuning::{BATCH, Tuning};
use crate::wheel::{self, MODULUS, SPOKES};

/// A cell holds its total plus this.
const BIAS: u16 = 1 << 15;

/// Cells are filled this many at a time: whole turns of the wheel, and whole vectors.
const CHUNK: usize = 16 * MODULUS as usize;

/// The largest factor of mu.
const MAX_FACTOR: u16 = 2;

/// The places in a turn. Loops of this length are unrolled.
const TURN: usize = SPOKES as usize;

/// The integers at the first places: a turn, and a batch more.
const FIRST_VALUES: [u32; TURN + BATCH] = {
    let (mut values, mut place) = ([0; TURN + BATCH], 0);
    while place < values.len() {
        values[place] = wheel::value(place as u64) as u32;
        place += 1;
    }
    values
};

/// A value of f(k) in its table.
pub(crate) trait Weight: Copy + Into<i64> {
    /// The sum of some weights, which fits `i32` if they are signs.
    fn total(weights: &[Self]) -> i64;
}

impl Weight for i8 {
    #[inline(always)]
    fn total(signs: &[i8]) -> i64 {
        signs.iter().map(|&sign| i32::from(sign)).sum::<i32>().into()
    }
}

impl Weight for u32 {
    #[inline(always)]
    fn total(weights: &[u32]) -> i64 {
        weights.iter().map(|&weight| i64::from(weight)).sum()
    }
}

/// A weighted sum of lookups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lookups {
    /// With each total counted from the start of the table.
    pub(crate) sum: Sum,
    /// The sum of the weights.
    pub(crate) uses: Sum,
}

impl Lookups {
    #[inline(always)]
    pub(crate) fn times(self, factor: Sum) -> Self {
        Self { sum: self.sum * factor, uses: self.uses * factor }
    }
}

impl AddAssign for Lookups {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.sum += other.sum;
        self.uses += other.uses;
    }
}

/// For each t in a span, the sum of mu(n) times a factor over the n from the span's start to t.
pub(crate) struct Totals {
    span: Range<u64>,
    cells: Vec<u16>,
    tuning: Tuning,
}

impl Totals {
    /// Makes room for `len` integers.
    pub(crate) fn new(len: usize, tuning: Tuning) -> Self {
        Self { span: 0..0, cells: vec![0; len.next_multiple_of(CHUNK)], tuning }
    }

    /// The integers that have a total.
    #[inline(always)]
    pub(crate) fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The total at `t`.
    #[inline(always)]
    pub(crate) fn at(&self, t: u64) -> i64 {
        i64::from(self.cells[(t - self.span.start) as usize]) - i64::from(BIAS)
    }

    /// Adds up `moebius`, which is not empty and starts at `first`, with a factor from 0 to 2 for each residue.
    ///
    /// The span ends early if a total nears the limits of a cell.
    pub(crate) fn fill(&mut self, first: u64, moebius: &[i8], factors: [i8; MODULUS as usize]) {
        let turn: [i16; MODULUS as usize] =
            array::from_fn(|index| factors[((first + index as u64) % MODULUS) as usize].into());
        let mut factors = [0; CHUNK];
        factors.as_chunks_mut().0.fill(turn);
        let (whole, rest) = moebius.as_chunks::<CHUNK>();
        let mut padded = [0; CHUNK];
        padded[..rest.len()].copy_from_slice(rest);
        let chunks = whole.iter().chain((!rest.is_empty()).then_some(&padded));
        let cells = self.cells.as_chunks_mut().0;
        let filled = self.tuning.simd.run(
            #[inline(always)]
            || {
                let (mut level, mut filled) = (BIAS, 0);
                for (cells, moebius) in cells.iter_mut().zip(chunks) {
                    if level.abs_diff(BIAS) >= BIAS - MAX_FACTOR * CHUNK as u16 {
                        break;
                    }
                    level = accumulate(level, moebius, &factors, cells);
                    filled += CHUNK;
                }
                filled
            },
        );
        self.span = first..first + filled.min(moebius.len()) as u64;
    }

    /// Adds up the totals at `y` / n for the n at `places`, of which there are at most 2^15. All lie in the span.
    #[inline(always)]
    pub(crate) fn sum(&self, y: u64, places: Range<u64>) -> Lookups {
        let (mut sum, count) = (0, places.end - places.start);
        // Loads that are gathered into vectors are slower.
        self.for_each_offset(y, places, |_, offset| sum = opaque(sum + u64::from(self.cell(offset))));
        Lookups { sum: term(sum as i64 - count as i64 * i64::from(BIAS)), uses: term(count) }
    }

    /// Adds up the totals at `y` / k, each times its weight, for the k at `places`, of which there are at most 2^15.
    /// All lie in the span, and the weights, which start at place 0, are below 2^31.
    #[inline(always)]
    pub(crate) fn weighted_sum<W: Weight>(&self, y: u64, places: Range<u64>, weights: &[W]) -> Lookups {
        let weights = &weights[places.start as usize..places.end as usize];
        let (mut sum, uses) = (0, W::total(weights));
        self.for_each_offset(y, places, |index, offset| {
            // SAFETY: there is a weight for each place.
            let weight = unsafe { *weights.get_unchecked(index) };
            sum = opaque(sum + i64::from(self.cell(offset)) * weight.into());
        });
        Lookups { sum: term(sum - uses * i64::from(BIAS)), uses: term(uses) }
    }

    /// The cell at an offset from [`for_each_offset`](Self::for_each_offset).
    #[inline(always)]
    fn cell(&self, offset: u32) -> u16 {
        debug_assert!(u64::from(offset) < self.span.end - self.span.start);
        // SAFETY: `for_each_offset` caps every offset at the last cell.
        unsafe { *self.cells.get_unchecked(offset as usize) }
    }

    /// Visits the index of each of `places`, with the offset of the quotient of `y` by its integer.
    #[inline(always)]
    fn for_each_offset(&self, y: u64, places: Range<u64>, mut visit: impl FnMut(usize, u32)) {
        let (low, len) = (self.span.start, (places.end - places.start) as usize);
        // The divisions run ahead of the places, and so out of the span.
        let last_cell = self.cells.len().checked_sub(1).expect("there are cells") as u32;
        if places.end + 2 * BATCH as u64 > wheel::count(MAX_DIVISOR) {
            for (index, place) in places.enumerate() {
                visit(index, ((divide(y, wheel::value(place)) - low) as u32).min(last_cell));
            }
            return;
        }
        let dividend = Dividend::new(y.into(), self.tuning.force_wide);
        let (base, spoke) = ((places.start / SPOKES * MODULUS) as u32, (places.start % SPOKES) as usize);
        let mut divisors = [0; BATCH];
        for (divisor, value) in divisors.iter_mut().zip(&FIRST_VALUES[spoke..spoke + BATCH]) {
            *divisor = base + value;
        }
        // Each batch is divided while the one before it is looked up.
        let mut batches = [[0; BATCH]; 2];
        let (whole, started) = (len / BATCH, len.div_ceil(BATCH));
        for batch in 0..whole + 1 {
            if batch < started {
                dividend.offsets(&divisors, low, &mut batches[batch % 2], |offset| offset.min(last_cell));
                for divisor in &mut divisors {
                    *divisor += (BATCH as u64 / SPOKES * MODULUS) as u32;
                }
            }
            if let Some(before) = batch.checked_sub(1) {
                for (turn, offsets) in batches[before % 2].as_chunks::<TURN>().0.iter().enumerate() {
                    for (lane, &offset) in offsets.iter().enumerate() {
                        visit(before * BATCH + turn * TURN + lane, offset);
                    }
                }
            }
        }
        for (index, &offset) in (whole * BATCH..len).zip(&batches[whole % 2]) {
            visit(index, offset);
        }
    }
}

/// Writes the running totals of `moebius` times `factors` from `level`, and returns the last.
///
/// Four cells share a word. With no step negative, one product adds each to all after it.
#[inline(always)]
fn accumulate(level: u16, moebius: &[i8; CHUNK], factors: &[i16; CHUNK], cells: &mut [u16; CHUNK]) -> u16 {
    const ONES: u64 = 0x0001_0001_0001_0001;
    const RAISES: u64 = (MAX_FACTOR as u64 * ONES).wrapping_mul(ONES);
    for ((cell, &sign), factor) in cells.iter_mut().zip(moebius).zip(factors) {
        *cell = (i16::from(sign) * factor + MAX_FACTOR as i16) as u16;
    }
    let mut level = u64::from(level);
    for cells in cells.as_chunks_mut::<4>().0 {
        let steps = cells.iter().rfold(0, |word, &step| word << 16 | u64::from(step)).wrapping_mul(ONES);
        let word = level * ONES + steps - RAISES;
        *cells = array::from_fn(|lane| (word >> (16 * lane)) as u16);
        level = level + (steps >> 48) - (RAISES >> 48);
    }
    level as u16
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::Simd;
    use primeroll_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_span_ends_before_a_cell_overflows() {
        for sign in [-1, 1] {
            let mut totals = Totals::new(50_000, Tuning::default());
            totals.fill(7, &[sign; 50_000], [2; 30]);
            assert!((15_000..16_384).contains(&totals.span().count()));
            assert!(totals.span().all(|t| totals.at(t) == 2 * i64::from(sign) * (t as i64 - 6)));
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        /// A float alone first fails near 2^53, and the vectors take no divisor from 2^31.
        #[test]
        fn lookups_are_exact_beside_multiples(
            y_bits in 48..=64_u32,
            place in prop_oneof![1_u64 << 26..1 << 33, wheel::count(MAX_DIVISOR) - 200..wheel::count(MAX_DIVISOR) + 9],
            (before, after) in (0..70_u64, 1..70_u64),
            is_below: bool,
        ) {
            let n = wheel::value(place);
            let y = (u64::MAX >> (64 - y_bits)) / n * n - u64::from(is_below);
            let places = place - before..place + after;
            let low = y / wheel::value(places.end);
            let moebius: Vec<i8> = (low..=y / wheel::value(places.start)).map(|t| 1 - 2 * (t % 2) as i8).collect();
            for simd in Simd::supported() {
                let mut totals = Totals::new(moebius.len(), Tuning { simd, ..Tuning::default() });
                totals.fill(low, &moebius, [1; 30]);
                let expected: i64 = places.clone().map(|place| totals.at(y / wheel::value(place))).sum();
                prop_assert_eq!(simd.run(|| totals.sum(y, places.clone())).sum, term(expected));
            }
        }
    }
}
