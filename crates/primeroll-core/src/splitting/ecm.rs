//! Lenstra's elliptic-curve method. A curve finds the prime `p` if its order modulo `p` has only small factors.
//!
//! The first stage multiplies a point by every prime power up to a bound. The second allows for one larger prime, by
//! comparing giant steps with baby steps. All the curves of a round take the same steps, each in its lane.
//!
//! It follows Lenstra, *Factoring integers with elliptic curves* (1987), with the second stage of Montgomery, *Speeding
//! the Pollard and elliptic curve methods of factorization* (1987).

use super::curves::{CurveRing, Curves, Point};
use super::schedule::Schedule;

/// `start`, whose `z` is 1, times the schedule's multiplier, by Montgomery's ladder.
#[inline(always)]
pub fn first_stage<R: CurveRing>(
    curves: &Curves<R>,
    start: &Point<R::Element>,
    schedule: &Schedule,
) -> Point<R::Element> {
    let multiplier = &schedule.multiplier;
    let bits = 64 * multiplier.len() - multiplier[multiplier.len() - 1].leading_zeros() as usize;
    // Two neighbouring multiples, from the group's zero and the start.
    let mut rungs = [Point { x: start.z, z: curves.ring.zero() }, *start];
    for bit in (0..bits).rev() {
        let doubled = (multiplier[bit / 64] >> (bit % 64) & 1) as usize;
        let (half, other) = (curves.spread(&rungs[doubled]), curves.spread(&rungs[1 - doubled]));
        rungs[1 - doubled] = curves.add_over(&half, &other, &start.x);
        rungs[doubled] = curves.double(&half);
    }
    rungs[0]
}

/// A multiple of each prime modulo which the order of `point` is a prime within the schedule's second stage.
///
/// `steps` is room for just [`Schedule::points`].
#[inline(always)]
pub fn second_stage<R: CurveRing>(
    curves: &Curves<R>,
    point: &Point<R::Element>,
    schedule: &Schedule,
    steps: &mut [Point<R::Element>],
) -> R::Element {
    take_steps(curves, point, schedule, steps);
    // Each `x` is multiplied by every other `z`. Over that common denominator, abscissas compare with no inversion.
    let (mut before, mut after) = (steps[0].z, steps[steps.len() - 1].z);
    for index in 1..steps.len() {
        let mirrored = steps.len() - 1 - index;
        steps[index].x = curves.ring.mul(&steps[index].x, &before);
        before = curves.ring.mul(&before, &steps[index].z);
        steps[mirrored].x = curves.ring.mul(&steps[mirrored].x, &after);
        after = curves.ring.mul(&after, &steps[mirrored].z);
    }
    // Two multiples share an abscissa just when their sum or their difference is zero. There are two products, so
    // that their steps overlap.
    let mut products = [before, after];
    for pairs in schedule.pairs.as_chunks::<2>().0 {
        for (product, &[giant, baby]) in products.iter_mut().zip(pairs) {
            let difference = curves.ring.difference(steps[usize::from(giant)].x, steps[usize::from(baby)].x);
            *product = curves.ring.mul(product, &difference);
        }
    }
    curves.ring.mul(&products[0], &products[1])
}

/// Writes the baby steps from `point`, and then the giant steps.
#[inline(always)]
fn take_steps<R: CurveRing>(
    curves: &Curves<R>,
    point: &Point<R::Element>,
    schedule: &Schedule,
    steps: &mut [Point<R::Element>],
) {
    let mut first_giant = 0;
    let twice = curves.spread(&curves.double(&curves.spread(point)));
    // The multiple by -1 has the same abscissa as the point.
    let (mut previous, mut multiple) = (*point, *point);
    for odd in (1..schedule.giant_step / 2).step_by(2) {
        if schedule.babies.get(first_giant) == Some(&odd) {
            steps[first_giant] = multiple;
            first_giant += 1;
        }
        (previous, multiple) = (multiple, curves.add(&multiple, &twice, &previous));
    }
    for step in &mut steps[first_giant..first_giant + 2] {
        multiple = curves.double(&curves.spread(&multiple));
        *step = multiple;
    }
    let giant = curves.spread(&steps[first_giant]);
    for index in first_giant + 2..first_giant + schedule.giants {
        steps[index] = curves.add(&steps[index - 1], &giant, &steps[index - 2]);
    }
}
