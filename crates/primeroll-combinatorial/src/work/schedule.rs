//! Cutting the work by estimated cost. Leaves crowd into the lowest quotients, so equal lengths would not do.

use alloc::vec;
use alloc::vec::Vec;

use super::cost::CostModel;
use super::cut::Cut;
use crate::parameters::Parameters;
use crate::sieve::BLOCK_SPAN;

/// The cost is sampled at heights that grow by one part in this many.
const SAMPLE_PARTS: u64 = 4;

/// The cut after any share of the work. It is the same on every machine.
#[derive(Clone, Debug)]
pub struct Schedule {
    easy: Curve,
    b: Curve,
    hard: Curve,
    end: Cut,
    is_by_classes: bool,
}

impl Schedule {
    /// The work is measured in this many steps of about equal cost.
    pub const STEPS: u64 = 1 << 40;

    /// Takes some tens of microseconds.
    pub fn new(parameters: &Parameters) -> Self {
        let (model, end) = (CostModel::new(parameters), Cut::end(parameters));
        // No quotient lies below the cube root.
        let start = parameters.cube_root();
        Self {
            easy: Curve::new(start, end.easy, |n| model.easy(n)),
            b: Curve::new(parameters.square_root(), end.b, |n| model.b(n)),
            hard: Curve::new(start, end.hard, |n| model.hard(n)),
            end,
            is_by_classes: parameters.quantity().classes().is_some(),
        }
    }

    /// The cut after so many `steps`. Each precedes those after more.
    pub fn cut(&self, steps: u64) -> Cut {
        if steps >= Self::STEPS {
            return self.end;
        }
        let share = steps as f64 / Self::STEPS as f64;
        // Phi0 has most of its terms at the smallest primes. By classes, Sigma's part for each prime is dear too.
        let primes = (self.end.primes as f64 * share * share * if self.is_by_classes { 1.0 } else { share }) as u64;
        Cut { easy: self.easy.edge(share), b: self.b.edge(share), hard: self.hard.edge(share), primes }
    }
}

/// Heights from 0 to the end of an interval, each with the cost of all below it.
#[derive(Clone, Debug)]
struct Curve(Vec<(u64, f64)>);

impl Curve {
    /// `density` is the cost of one integer. It is taken to be constant below `start`.
    fn new(start: u64, end: u64, density: impl Fn(f64) -> f64) -> Self {
        let mut points = vec![(0, 0.0)];
        let (mut low, mut cost) = (0, 0.0);
        while low < end {
            let high = (low + low / SAMPLE_PARTS).max(low + BLOCK_SPAN).max(start).min(end);
            cost += (high - low) as f64 * density((low + high) as f64 / 2.0);
            points.push((high, cost));
            low = high;
        }
        Self(points)
    }

    /// The end of a block below which lies about that `share` of the cost.
    fn edge(&self, share: f64) -> u64 {
        let (end, whole) = self.0[self.0.len() - 1];
        let wanted = whole * share;
        let index = self.0.partition_point(|point| point.1 <= wanted);
        let Some(&(high, through)) = self.0.get(index) else { return end };
        let (low, before) = self.0[index - 1];
        let edge = low + ((high - low) as f64 * ((wanted - before) / (through - before))) as u64;
        edge - edge % BLOCK_SPAN
    }
}
