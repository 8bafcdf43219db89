//! Strong tests in lanes.
//!
//! Each step squares a power and multiplies it by a small factor. The power stays below `2 * n` as long as
//! `4 * factor * n` is at most the radix R, since `factor * (2 * n)^2 / R + n` is then at most `2 * n` again. A column
//! has at most 5 products below 2^61 and 5 below 2^60.
//!
//! Several vectors take turns at each step, so that the work on one overlaps that on the next.
//!
//! The test is that of Pomerance, Selfridge and Wagstaff, *The pseudoprimes to 25 · 10^9* (1980).

use alloc::vec::Vec;

use primeroll_core::internal::Simd;

use super::exponents::{Exponents, longest};
use crate::lanes::{self, Kernel, LANES, LaneRing, Vector};

const LIMB_BITS: u32 = 30;

type Ring<V, const LIMBS: usize> = LaneRing<V, LIMBS, LIMB_BITS>;

/// Numbers below this can be tested to any base up to 64.
pub(crate) const SMALL_BASE_LIMIT: u128 = 1 << (3 * LIMB_BITS - 8);

/// Numbers of this length leave room for the cube of such a base. So one factor serves for two bits of the exponent,
/// and every other step is a plain square.
const TWO_BIT_STEPS_MAX_BITS: u32 = 3 * LIMB_BITS - 20;

/// Which of `numbers`, each odd and above 1, pass the strong test to base 2. They fill whole vectors.
pub(crate) fn are_strong_to_base_two<const LEN: usize>(simd: Simd, numbers: &[u128; LEN]) -> [bool; LEN] {
    const { assert!(LEN.is_multiple_of(LANES)) };
    let mut verdicts = [true; LEN];
    lanes::run_fitting(simd, longest(numbers) + 3, LIMB_BITS, &mut BaseTwo { numbers, verdicts: &mut verdicts });
    verdicts
}

/// Which of `numbers` pass the strong test to the base that each of the `rounds` has in their lane.
///
/// Each number is odd, above its bases, and below [`SMALL_BASE_LIMIT`].
pub(crate) fn are_strong_to_small_bases(simd: Simd, numbers: &[u128; LANES], rounds: &[[u64; LANES]]) -> [bool; LANES] {
    debug_assert!(numbers.iter().all(|&n| n < SMALL_BASE_LIMIT));
    debug_assert!(rounds.as_flattened().iter().all(|&base| base <= 64));
    let mut tests = SmallBases { numbers, rounds, verdicts: [true; LANES] };
    lanes::run::<3, _>(simd, &mut tests);
    tests.verdicts
}

/// Clears the verdict of each number that fails. Each vector has numbers of its own.
struct BaseTwo<'a> {
    numbers: &'a [u128],
    verdicts: &'a mut [bool],
}

impl Kernel for BaseTwo<'_> {
    #[inline(always)]
    fn run<V: Vector, const LIMBS: usize>(&mut self) {
        let (mut vectors, mut bits) = (Vec::with_capacity(self.numbers.len() / V::WIDTH), 0);
        for numbers in self.numbers.chunks(V::WIDTH) {
            let (candidates, ones) = Candidates::<V, LIMBS>::new(numbers);
            bits = bits.max(candidates.exponents.bits);
            vectors.push((candidates, ones));
        }
        for bit in (0..bits).rev() {
            for (candidates, power) in &mut vectors {
                let (is_set, mut scaled) = (candidates.exponents.mask(bit), *power);
                for limb in &mut scaled {
                    *limb = limb.add(limb.and(is_set));
                }
                *power = candidates.ring.square_add(scaled, *power, [V::splat(0); LIMBS]);
            }
        }
        for ((candidates, power), verdicts) in vectors.iter().zip(self.verdicts.chunks_mut(V::WIDTH)) {
            clear_failed(verdicts, candidates.lanes_that_pass(*power));
        }
    }
}

/// Clears the verdict of each number that fails a round. Each vector has the same numbers, and the bases of a round.
struct SmallBases<'a> {
    numbers: &'a [u128; LANES],
    rounds: &'a [[u64; LANES]],
    verdicts: [bool; LANES],
}

/// The bases of a round, with their squares and cubes, and their powers so far.
struct Round<V, const LIMBS: usize> {
    factors: [V; 3],
    power: [V; LIMBS],
}

impl Kernel for SmallBases<'_> {
    #[inline(always)]
    fn run<V: Vector, const LIMBS: usize>(&mut self) {
        for first in (0..LANES).step_by(V::WIDTH) {
            let (candidates, ones) = Candidates::<V, LIMBS>::new(&self.numbers[first..]);
            let mut rounds = Vec::with_capacity(self.rounds.len());
            for bases in self.rounds {
                let base = V::gather(&bases[first..], |base| base);
                let square = base.product(base);
                rounds.push(Round { factors: [base, square, square.product(base)], power: ones });
            }
            if longest(self.numbers) <= TWO_BIT_STEPS_MAX_BITS {
                candidates.raise_by_two_bits(&mut rounds);
            } else {
                candidates.raise_by_one_bit(&mut rounds);
            }
            for round in &rounds {
                clear_failed(&mut self.verdicts[first..][..V::WIDTH], candidates.lanes_that_pass(round.power));
            }
        }
    }
}

#[inline(always)]
fn clear_failed(verdicts: &mut [bool], passed_lanes: u32) {
    for (lane, verdict) in verdicts.iter_mut().enumerate() {
        *verdict &= passed_lanes >> lane & 1 == 1;
    }
}

/// A number `n` in each lane. Bases are raised to the odd part of `n - 1`.
struct Candidates<V, const LIMBS: usize> {
    ring: Ring<V, LIMBS>,
    exponents: Exponents<V>,
}

impl<V: Vector, const LIMBS: usize> Candidates<V, LIMBS> {
    /// Takes as many of `numbers` as there are lanes, and also returns 1 as each holds it.
    #[inline(always)]
    fn new(numbers: &[u128]) -> (Self, [V; LIMBS]) {
        let mut ones = [0; LANES];
        for (one, &n) in ones.iter_mut().zip(&numbers[..V::WIDTH]) {
            *one = Ring::<V, LIMBS>::one_modulo(n);
        }
        (Self { ring: Ring::new(numbers), exponents: Exponents::new(numbers, |n| n - 1) }, Ring::pack(&ones))
    }

    #[inline(always)]
    fn raise_by_one_bit(&self, rounds: &mut [Round<V, LIMBS>]) {
        for bit in (0..self.exponents.bits).rev() {
            let is_set = self.exponents.mask(bit);
            for round in &mut *rounds {
                round.power = self.square_times(round.power, is_set.select(round.factors[0], V::splat(1)));
            }
        }
    }

    #[inline(always)]
    fn raise_by_two_bits(&self, rounds: &mut [Round<V, LIMBS>]) {
        for pair in (0..self.exponents.bits.div_ceil(2)).rev() {
            for round in &mut *rounds {
                round.power = self.ring.square(round.power);
            }
            let (high, low) = (self.exponents.mask(2 * pair + 1), self.exponents.mask(2 * pair));
            for round in &mut *rounds {
                let [base, square, cube] = round.factors;
                let factor = high.select(low.select(cube, square), low.select(base, V::splat(1)));
                round.power = self.square_times(round.power, factor);
            }
        }
    }

    #[inline(always)]
    fn square_times(&self, power: [V; LIMBS], factor: V) -> [V; LIMBS] {
        let mut scaled = power;
        for limb in &mut scaled {
            *limb = limb.product(factor);
        }
        self.ring.mul(Ring::carry(scaled), power)
    }

    /// A bit for each lane whose finished `power` is 1, or squares its way to -1, as it would for a prime.
    #[inline(always)]
    fn lanes_that_pass(&self, mut power: [V; LIMBS]) -> u32 {
        let (mut one, mut minus_one) = ([V::splat(0); LIMBS], self.ring.moduli);
        one[0] = V::splat(1);
        minus_one[0] = minus_one[0].sub(one[0]);

        let (mut passed, mut open) = (0, (1 << V::WIDTH) - 1);
        for twos in 1.. {
            let plain = self.ring.decode(power);
            if twos == 1 {
                passed = Ring::equal_lanes(plain, one);
            }
            passed |= open & Ring::equal_lanes(plain, minus_one);
            open &= !passed & !self.exponents.lanes_with_twos(twos);
            if open == 0 {
                break;
            }
            power = self.ring.square(power);
        }
        passed
    }
}
