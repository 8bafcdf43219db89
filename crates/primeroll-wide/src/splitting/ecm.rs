//! Lenstra's elliptic-curve method. A curve finds the prime `p` if its order modulo `p` has only small factors.
//!
//! The first stage multiplies a point by every prime power up to a bound. The second allows for one larger prime, by
//! comparing giant steps with baby steps. All the curves of a round take the same steps, each in its lane.
//!
//! It follows Lenstra, *Factoring integers with elliptic curves* (1987), with the second stage of Montgomery, *Speeding
//! the Pollard and elliptic curve methods of factorization* (1987).

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::Simd;

use super::curves::{Curves, LIMB_BITS, Point, Ring, SPARE_BITS};
use super::schedule::Schedule;
use super::suyama;
use crate::arithmetic::{Montgomery, gcd};
use crate::lanes::{self, Kernel, LANES, Vector};

/// Tries the curves of that `round` on the ring's modulus, which is above 2^42.
///
/// Returns a number for each curve, which shares with the modulus the primes that the curve found, or `None` if none
/// found any.
pub(super) fn try_round(simd: Simd, ring: Montgomery, round: u32, schedule: &Schedule) -> Option<[u128; LANES]> {
    let mut kernel = Round { ring, round, schedule, finds: None };
    lanes::run_fitting(simd, ring.modulus().ilog2() + 1 + SPARE_BITS, LIMB_BITS, &mut kernel);
    kernel.finds
}

struct Round<'a> {
    ring: Montgomery,
    round: u32,
    schedule: &'a Schedule,
    finds: Option<[u128; LANES]>,
}

impl Kernel for Round<'_> {
    #[inline(always)]
    fn run<V: Vector, const LIMBS: usize>(&mut self) {
        let n = self.ring.modulus();
        let one = Ring::<V, LIMBS>::one_modulo(n);
        let starts = match suyama::starts(&self.ring, self.round, one) {
            Ok(starts) => starts,
            Err(divisor) => return self.finds = Some([divisor; LANES]),
        };
        for first in (0..LANES).step_by(V::WIDTH) {
            let curves = Curves::<V, LIMBS>::new(n, &starts.constants[first..]);
            let start = Point { x: Ring::pack(&starts.abscissas[first..]), z: Ring::pack(&[one; LANES]) };
            let point = first_stage(&curves, &start, &self.schedule.multiplier);
            if self.note(&curves, point.z) || self.note(&curves, second_stage(&curves, &point, self.schedule)) {
                return;
            }
        }
    }
}

impl Round<'_> {
    /// Whether any lane of `values` shares a factor with the modulus. If so, they are the finds.
    #[inline(always)]
    fn note<V: Vector, const LIMBS: usize>(&mut self, curves: &Curves<V, LIMBS>, values: [V; LIMBS]) -> bool {
        let n = self.ring.modulus();
        let mut values = Ring::unpack(curves.ring.decode(values));
        values[V::WIDTH..].fill(1);
        let product =
            values.iter().fold(1, |product, &value| self.ring.mul(product, if value == n { 0 } else { value }));
        self.finds = (gcd(product, n) != 1).then_some(values);
        self.finds.is_some()
    }
}

/// `start`, whose `z` is 1, times `multiplier`, by Montgomery's ladder.
#[inline(always)]
fn first_stage<V: Vector, const LIMBS: usize>(
    curves: &Curves<V, LIMBS>,
    start: &Point<V, LIMBS>,
    multiplier: &[u64],
) -> Point<V, LIMBS> {
    let bits = 64 * multiplier.len() - multiplier[multiplier.len() - 1].leading_zeros() as usize;
    // Two neighbouring multiples, from the group's zero and the start.
    let mut rungs = [Point { x: start.z, z: [V::splat(0); LIMBS] }, *start];
    for bit in (0..bits).rev() {
        let doubled = (multiplier[bit / 64] >> (bit % 64) & 1) as usize;
        let (half, other) = (curves.spread(&rungs[doubled]), curves.spread(&rungs[1 - doubled]));
        rungs[1 - doubled] = curves.add_over(&half, &other, &start.x);
        rungs[doubled] = curves.double(&half);
    }
    rungs[0]
}

/// A multiple of each prime modulo which the order of `point` is a prime within the schedule's second stage.
#[inline(always)]
fn second_stage<V: Vector, const LIMBS: usize>(
    curves: &Curves<V, LIMBS>,
    point: &Point<V, LIMBS>,
    schedule: &Schedule,
) -> [V; LIMBS] {
    let mut steps = steps(curves, point, schedule);
    // Each `x` is multiplied by every other `z`. Over that common denominator, abscissas compare with no inversion.
    let (mut before, mut after) = (steps[0].z, steps[steps.len() - 1].z);
    for index in 1..steps.len() {
        let mirrored = steps.len() - 1 - index;
        steps[index].x = curves.mul(&steps[index].x, &before);
        before = curves.mul(&before, &steps[index].z);
        steps[mirrored].x = curves.mul(&steps[mirrored].x, &after);
        after = curves.mul(&after, &steps[mirrored].z);
    }
    // Two multiples share an abscissa just when their sum or their difference is zero. There are two products, so
    // that their steps overlap.
    let (babies, giants) = steps.split_at(schedule.babies.len());
    let mut products = [before, after];
    let mut room = vec![0; babies.len()];
    for (index, giant) in giants.iter().enumerate() {
        for (turn, &partner) in schedule.partners(index, &mut room).iter().enumerate() {
            products[turn % 2] = curves.mul(&products[turn % 2], &curves.difference(giant.x, babies[partner].x));
        }
    }
    curves.mul(&products[0], &products[1])
}

/// The baby steps from `point`, and then the giant steps.
#[inline(always)]
fn steps<V: Vector, const LIMBS: usize>(
    curves: &Curves<V, LIMBS>,
    point: &Point<V, LIMBS>,
    schedule: &Schedule,
) -> Vec<Point<V, LIMBS>> {
    let mut steps = Vec::with_capacity(schedule.babies.len() + schedule.giants);
    let twice = curves.spread(&curves.double(&curves.spread(point)));
    // The multiple by -1 has the same abscissa as the point.
    let (mut previous, mut multiple) = (*point, *point);
    for odd in (1..schedule.giant_step / 2).step_by(2) {
        if schedule.babies.get(steps.len()) == Some(&odd) {
            steps.push(multiple);
        }
        (previous, multiple) = (multiple, curves.add(&multiple, &twice, &previous));
    }
    let first_giant = steps.len();
    for _ in 0..2 {
        multiple = curves.double(&curves.spread(&multiple));
        steps.push(multiple);
    }
    let giant = curves.spread(&steps[first_giant]);
    for index in first_giant + 2..first_giant + schedule.giants {
        steps.push(curves.add(&steps[index - 1], &giant, &steps[index - 2]));
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRIME: u64 = 500_009;

    /// The order modulo `PRIME` of each curve's group that has its start, by counting points.
    fn orders(round: u32) -> [u64; LANES] {
        let mut symbols = vec![-1; PRIME as usize];
        (0..PRIME).for_each(|root| symbols[(root * root % PRIME) as usize] = i64::from(root != 0));
        let starts = suyama::starts(&Montgomery::new(PRIME.into()), round, 1).unwrap();
        core::array::from_fn(|lane| {
            let a = 4 * starts.constants[lane] as u64 + PRIME - 2;
            let symbol = |x: u64| symbols[((x * x + a * x + 1) % PRIME * x % PRIME) as usize];
            (PRIME + 1).wrapping_add_signed(symbol(starts.abscissas[lane] as u64) * (0..PRIME).map(symbol).sum::<i64>())
        })
    }

    /// Whether the order is one that the two stages must reach: the first bound is 30, and the second 3000.
    fn is_smooth(order: u64) -> bool {
        let rest = order / primeroll_core::internal::gcd(order, Schedule::new(30, 3000).multiplier[0]);
        rest == 1 || rest > 7 && rest <= 3000 && primeroll_core::is_prime(rest)
    }

    #[test]
    fn a_round_finds_the_prime_if_one_order_is_smooth_enough() {
        let mut checked = 0;
        for round in 0..12 {
            let orders = orders(round);
            assert!(orders.iter().all(|order| order % 12 == 0));
            // A small number, and the largest for each count of limbs.
            for bits in [60, 81, 110, 128].into_iter().filter(|_| orders.into_iter().any(is_smooth)) {
                let cofactor = crate::prev_prime((u128::MAX >> (128 - bits)) / u128::from(PRIME)).unwrap();
                let ring = Montgomery::new(cofactor * u128::from(PRIME));
                for simd in Simd::supported() {
                    let finds = try_round(simd, ring, round, &Schedule::new(30, 3000)).unwrap();
                    assert!(finds.iter().any(|&find| gcd(find, ring.modulus()) == PRIME.into()));
                    checked += 1;
                }
            }
        }
        assert!(checked >= 40, "{checked}");
    }

    /// Runs both stages on the first curves of a round, with no look at the first stage's result.
    struct BothStages {
        round: u32,
        found: Vec<bool>,
    }

    impl Kernel for BothStages {
        #[inline(always)]
        fn run<V: Vector, const LIMBS: usize>(&mut self) {
            let (n, schedule) = (u128::from(PRIME) * ((1 << 61) - 1), Schedule::new(30, 3000));
            let one = Ring::<V, LIMBS>::one_modulo(n);
            let starts = suyama::starts(&Montgomery::new(n), self.round, one).unwrap();
            let curves = Curves::<V, LIMBS>::new(n, &starts.constants);
            let start = Point { x: Ring::pack(&starts.abscissas), z: Ring::pack(&[one; LANES]) };
            let product = second_stage(&curves, &first_stage(&curves, &start, &schedule.multiplier), &schedule);
            let values = Ring::unpack(curves.ring.decode(product));
            self.found = values[..V::WIDTH].iter().map(|&value| gcd(value, n) == PRIME.into()).collect();
        }
    }

    #[test]
    fn each_curve_with_a_smooth_order_finds_the_prime() {
        for round in 0..40 {
            let mut kernel = BothStages { round, found: Vec::new() };
            lanes::run::<3, _>(Simd::best(), &mut kernel);
            assert!(orders(round).into_iter().zip(kernel.found).all(|(order, found)| found || !is_smooth(order)));
        }
    }
}
