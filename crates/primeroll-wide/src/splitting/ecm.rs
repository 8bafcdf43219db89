//! A round of elliptic curves in lanes, a curve in each.

use alloc::vec;

use primeroll_core::internal::{Curves, Point, Schedule, Simd, first_stage, second_stage, suyama_starts};

use super::residues::{LIMB_BITS, Residues, Ring, SPARE_BITS};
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
        let starts = match suyama_starts::<_, LANES>(&self.ring, self.round, one) {
            Ok(starts) => starts,
            Err(divisor) => return self.finds = Some([divisor; LANES]),
        };
        for first in (0..LANES).step_by(V::WIDTH) {
            let curves =
                Curves { ring: Residues::<V, LIMBS>::new(n), constants: Ring::pack(&starts.constants[first..]) };
            let start = Point { x: Ring::pack(&starts.abscissas[first..]), z: Ring::pack(&[one; LANES]) };
            let point = first_stage(&curves, &start, self.schedule);
            if self.note(&curves.ring, point.z) {
                return;
            }
            let steps = &mut vec![point; self.schedule.points()];
            if self.note(&curves.ring, second_stage(&curves, &point, self.schedule, steps)) {
                return;
            }
        }
    }
}

impl Round<'_> {
    /// Whether any lane of `values` shares a factor with the modulus. If so, they are the finds.
    #[inline(always)]
    fn note<V: Vector, const LIMBS: usize>(&mut self, residues: &Residues<V, LIMBS>, values: [V; LIMBS]) -> bool {
        let n = self.ring.modulus();
        let mut values = Ring::unpack(residues.ring.decode(values));
        values[V::WIDTH..].fill(1);
        let product =
            values.iter().fold(1, |product, &value| self.ring.mul(product, if value == n { 0 } else { value }));
        self.finds = (gcd(product, n) != 1).then_some(values);
        self.finds.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRIME: u64 = 500_009;

    /// The order modulo `PRIME` of each curve's group that has its start, by counting points.
    fn orders(round: u32) -> [u64; LANES] {
        let mut symbols = vec![-1; PRIME as usize];
        (0..PRIME).for_each(|root| symbols[(root * root % PRIME) as usize] = i64::from(root != 0));
        let starts = suyama_starts::<_, LANES>(&Montgomery::new(PRIME.into()), round, 1).unwrap();
        core::array::from_fn(|lane| {
            let a = 4 * starts.constants[lane] as u64 + PRIME - 2;
            let symbol = |x: u64| symbols[((x * x + a * x + 1) % PRIME * x % PRIME) as usize];
            (PRIME + 1).wrapping_add_signed(symbol(starts.abscissas[lane] as u64) * (0..PRIME).map(symbol).sum::<i64>())
        })
    }

    /// Whether the order is one that the two stages must reach: the first bound is 30, and the second 3000.
    fn is_smooth(order: u64) -> bool {
        // The least common multiple of the numbers up to 30, with more of 2 and 3.
        let rest = order / primeroll_core::internal::gcd(order, 12 * 2_329_089_562_800);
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
                    let finds =
                        try_round(simd, ring, round, &Schedule::new(30, 3000, primeroll_core::is_prime)).unwrap();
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
            let (n, schedule) =
                (u128::from(PRIME) * ((1 << 61) - 1), Schedule::new(30, 3000, primeroll_core::is_prime));
            let one = Ring::<V, LIMBS>::one_modulo(n);
            let starts = suyama_starts::<_, LANES>(&Montgomery::new(n), self.round, one).unwrap();
            let curves = Curves { ring: Residues::<V, LIMBS>::new(n), constants: Ring::pack(&starts.constants) };
            let start = Point { x: Ring::pack(&starts.abscissas), z: Ring::pack(&[one; LANES]) };
            let point = first_stage(&curves, &start, &schedule);
            let product = second_stage(&curves, &point, &schedule, &mut vec![point; schedule.points()]);
            let values = Ring::unpack(curves.ring.ring.decode(product));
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
