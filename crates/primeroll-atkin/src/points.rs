//! Flips a bit for each lattice point of one form in one plane.
//!
//! A line's first point in the plane takes a square root. The rest take two additions each, since a quadratic's
//! differences rise evenly. Lines are started and walked a vector at a time.
//!
//! It follows section 4 of Atkin and Bernstein, *Prime sieves using binary quadratic forms* (2004).

use core::ops::Range;

use primeroll_core::internal::float::sqrt;
use primeroll_core::internal::{FIFTEENTH, HitList, ROUNDER, Simd, Walks};

use crate::form::Form;
use crate::interleaved::toggle_interleaved;
use crate::wheel::Classes;

/// How many lines are started in one step, and the work that one counts as. A point counts as 1.
const BATCH: usize = 512;
const LINE_WORK: u64 = 2;

/// Lines with about this many points go straight into the plane, up to that many points in a step.
const LONG_POINTS: u32 = 12;
const STEP_POINTS: u32 = 2048;

/// The integers `first + 30 * bit`, for `bit` below `bits`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plane {
    pub(crate) first: u64,
    pub(crate) bits: usize,
}

impl Plane {
    fn last(self) -> u64 {
        self.first + 30 * (self.bits as u64 - 1)
    }

    /// A bound on the work of enumerating `classes`.
    pub(crate) fn work_bound(self, classes: &Classes) -> u64 {
        let (len, v_period) = (30.0 * self.bits as f64, classes.v_period as f64);
        let lines_per_u = classes.u.len() as f64 / classes.u_period as f64;
        let lines = lines_per_u * classes.form.last_line(self.last()) as f64 + classes.distinct as f64;
        // A line has one point at most beyond what its length gives. In each class the lengths rise and then fall,
        // so their sum is within twice the longest, which is at most sqrt(len), of what the area gives.
        let points =
            (lines_per_u * classes.form.density * len + 2.0 * classes.distinct as f64 * sqrt(len)) / v_period + lines;
        (points + LINE_WORK as f64 * lines) as u64
    }
}

/// An enumeration that can stop in the middle of a line.
#[derive(Clone)]
pub(crate) struct Points {
    /// The next line to start: `u_base` plus this class's `u`.
    u_base: u64,
    class: usize,
    /// For each started line, the bit of its next point and the distance to the one after.
    positions: [u32; BATCH],
    strides: [u32; BATCH],
    unfinished: Range<usize>,
    /// The unfinished lines that are to be walked interleaved first.
    long: Range<usize>,
    hits: HitList,
    /// All points so far.
    pub(crate) visited: u64,
}

impl Default for Points {
    fn default() -> Self {
        Self {
            u_base: 0,
            class: 0,
            positions: [0; BATCH],
            strides: [0; BATCH],
            unfinished: 0..0,
            long: 0..0,
            hits: HitList::default(),
            visited: 0,
        }
    }
}

impl Points {
    pub(crate) fn restart(&mut self) {
        self.u_base = 0;
        self.class = 0;
        self.unfinished = 0..0;
        self.long = 0..0;
        self.hits.clear();
    }

    /// Does a short piece of work and returns its amount, or `None` once every point is flipped in `bytes`.
    pub(crate) fn step(&mut self, simd: Simd, classes: &Classes, plane: Plane, bytes: &mut [u8]) -> Option<u64> {
        let (acceleration, end) = ((2 * classes.form.inner * classes.v_period.pow(2) / 30) as u32, plane.bits as u32);
        let next = if self.long.is_empty() { &self.unfinished } else { &self.long };
        let (positions, strides) = (&mut self.positions[next.clone()], &mut self.strides[next.clone()]);
        let walks = Walks { positions, strides, acceleration, end };
        if !self.long.is_empty() {
            let (lines, points) = toggle_interleaved(simd, walks, bytes, STEP_POINTS);
            self.long.start += lines;
            self.visited += points;
            return Some(points);
        }
        self.unfinished.start += self.hits.gather(simd, walks);
        let lines = if self.hits.is_full() { 0 } else { self.start_lines(simd, classes, plane) };
        if lines > 0 {
            return Some(LINE_WORK * lines);
        }
        let points = self.hits.hits();
        self.hits.drain_toggling(simd, bytes);
        self.visited += points;
        (points > 0).then_some(points)
    }

    /// Starts the next batch of lines, and returns their number.
    fn start_lines(&mut self, simd: Simd, classes: &Classes, plane: Plane) -> u64 {
        if self.class == classes.u.len() {
            self.u_base += classes.u_period;
            self.class = 0;
        }
        let Some(reach) = classes.form.last_line(plane.last()).checked_sub(self.u_base) else { return 0 };
        let mut us = &classes.u[self.class..classes.u.len().min(self.class + BATCH)];
        if reach < classes.u_period {
            us = &us[..us.partition_point(|&u| u64::from(u) <= reach)];
        }
        let (u_base, vs) = (self.u_base, &classes.v[self.class..]);
        let lines = self.positions.iter_mut().zip(&mut self.strides).zip(us.iter().zip(vs));
        let starter = Starter::new(classes, plane);
        simd.run(
            #[inline(always)]
            move || {
                for ((position, stride), (&u, &v)) in lines {
                    (*position, *stride) = starter.first_point(u_base + u64::from(u), v);
                }
            },
        );
        self.class += us.len();
        self.unfinished = 0..us.len();
        self.long = 0..if self.strides[0] < plane.bits as u32 / LONG_POINTS { us.len() } else { 0 };
        us.len() as u64
    }
}

/// What finding a line's first point needs, worked out once for a batch.
#[derive(Clone, Copy)]
struct Starter {
    form: Form,
    first: u64,
    v_period: u64,
    inner_reciprocal: f64,
    period_reciprocal: f64,
    /// The step in bits from `v` to `v + v_period` is `slope * v + intercept`.
    slope: u64,
    intercept: u64,
}

impl Starter {
    fn new(&Classes { form, v_period, .. }: &Classes, plane: Plane) -> Self {
        Self {
            form,
            first: plane.first,
            v_period,
            inner_reciprocal: 1.0 / form.inner as f64,
            period_reciprocal: 1.0 / v_period as f64,
            slope: 2 * form.inner * v_period / 30,
            intercept: form.inner * v_period * v_period / 30,
        }
    }

    /// The bit of the first point in the plane on line `u`, in the class of `least_v`, and the step to the next.
    #[inline(always)]
    fn first_point(self, u: u64, least_v: u16) -> (u32, u32) {
        /// Past every plane, and still a multiple of 30.
        const FAR: u64 = u32::MAX as u64 / 30 * 30;
        let Self { form, first, v_period, .. } = self;

        // A difference is taken in integers, where it loses no digits.
        let outer_term = form.outer.unsigned_abs() * u * u;
        let (inner_term, floor) = if form.outer < 0 {
            (first as f64 + outer_term as f64, (u + 1) as f64)
        } else {
            (first.saturating_sub(outer_term) as f64, 1.0)
        };
        let root = sqrt(inner_term * self.inner_reciprocal);
        let lowest = if root > floor { root } else { floor };

        // Rounding up from a little below gives the right `v`, or the one before it.
        let periods = (lowest - 0.25 - f64::from(least_v)) * self.period_reciprocal + 0.5 + ROUNDER;
        let v = u64::from(least_v) + v_period * u64::from(periods.to_bits() as u32);
        let (offset, stride) = (form.value(u, v).wrapping_sub(first), self.slope * v + self.intercept);
        let (offset, stride) = if (offset as i64) < 0 {
            (offset.wrapping_add(30 * stride), stride + self.slope * v_period)
        } else {
            (offset, stride)
        };
        ((offset.min(FAR) as u32 / 2).wrapping_mul(FIFTEENTH), stride.min(1 << 30) as u32)
    }
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::Layout;
    use proptest::prelude::*;

    use super::*;
    use crate::Wheel;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(20_000))]

        /// Whole segments this high are too slow to test often, and this is where floats could go wrong in them.
        #[test]
        fn a_line_starts_at_its_exact_first_point(
            height in primeroll_testkit::awkward(u64::MAX - 60),
            bit in 0..8_usize,
            [form, class, line, shift]: [usize; 4],
            from_the_end: bool,
        ) {
            let forms = &Wheel::Mod420.table()[bit];
            let (classes, first) = (&forms[form % forms.len()], height / 30 * 30 + Layout::THIRTY.residues[bit]);
            let (form, class) = (classes.form, class % classes.u.len());
            let Some(turns) = form.last_line(first).checked_sub(classes.u[class].into()).map(|reach| reach / classes.u_period) else { return Ok(()) };
            let turn = (line as u64 % (turns + 1)) >> (shift % 32);
            let u = u64::from(classes.u[class]) + classes.u_period * if from_the_end { turns - turn } else { turn };

            let offset = |v: u64| i128::from(form.inner) * i128::from(v).pow(2) + i128::from(form.outer) * i128::from(u).pow(2) - i128::from(first);
            let near = ((-offset(0)).max(0) as u128 / u128::from(form.inner)).isqrt() as u64;
            let near = if form.outer < 0 { near.max(u) } else { near };
            let mut candidates = (near / classes.v_period).saturating_sub(1)..;
            let v = candidates.find_map(|j| Some(u64::from(classes.v[class]) + j * classes.v_period).filter(|&v| offset(v) >= 0 && (form.outer > 0 || v > u))).unwrap();

            let expected = ((offset(v).min(u32::MAX.into()) / 30) as u32, ((offset(v + classes.v_period) - offset(v)) / 30).min(1 << 30) as u32);
            prop_assert_eq!(Starter::new(classes, Plane { first, bits: 1 }).first_point(u, classes.v[class]), expected);
        }
    }
}
