//! The extra strong Lucas test in lanes.
//!
//! A term is a product plus a constant below `n`. It stays below `3 * n` as long as `9 * n` is at most the radix.
//!
//! It follows Baillie and Wagstaff, *Lucas pseudoprimes* (1980), in the extra strong form of Grantham, *Frobenius
//! pseudoprimes* (2001).

use primeroll_core::internal::Simd;

use super::exponents::{Exponents, longest};
use super::least_discriminant;
use crate::arithmetic::add_mod;
use crate::lanes::{self, Kernel, LANES, LaneRing, Vector};

const LIMB_BITS: u32 = 30;

type Ring<V, const LIMBS: usize> = LaneRing<V, LIMBS, LIMB_BITS>;

/// Which of `numbers`, each odd and above 11, pass [`is_lucas_probable_prime`](super::is_lucas_probable_prime).
pub(crate) fn are_lucas_probable_primes(simd: Simd, numbers: &[u128; LANES]) -> [bool; LANES] {
    let traces = numbers.map(|n| least_discriminant(n).map(|(trace, _)| u128::from(trace)));
    let mut tests = LucasTests {
        numbers,
        traces: traces.map(|trace| trace.unwrap_or(3)),
        verdicts: traces.map(|trace| trace.is_some()),
    };
    lanes::run_fitting(simd, longest(numbers) + 4, LIMB_BITS, &mut tests);
    tests.verdicts
}

/// Clears the verdict of each number that fails with its trace as P.
struct LucasTests<'a> {
    numbers: &'a [u128; LANES],
    traces: [u128; LANES],
    verdicts: [bool; LANES],
}

impl Kernel for LucasTests<'_> {
    #[inline(always)]
    fn run<V: Vector, const LIMBS: usize>(&mut self) {
        for first in (0..LANES).step_by(V::WIDTH) {
            let sequences = Sequences::<V, LIMBS>::new(&self.numbers[first..], &self.traces[first..]);
            let passed = sequences.lanes_that_pass();
            for lane in 0..V::WIDTH {
                self.verdicts[first + lane] &= passed >> lane & 1 == 1;
            }
        }
    }
}

/// A small number and its negative in each lane.
struct Signed<V, const LIMBS: usize> {
    plus: [V; LIMBS],
    minus: [V; LIMBS],
}

impl<V: Vector, const LIMBS: usize> Signed<V, LIMBS> {
    /// Takes as many of `values` as there are lanes. Each is below its modulus.
    #[inline(always)]
    fn new(values: &[u128], moduli: &[u128]) -> Self {
        let mut negatives = [0; LANES];
        for lane in 0..V::WIDTH {
            negatives[lane] = moduli[lane] - values[lane];
        }
        Self { plus: Ring::pack(values), minus: Ring::pack(&negatives) }
    }
}

/// A Lucas sequence V with Q = 1 in each lane.
struct Sequences<V, const LIMBS: usize> {
    ring: Ring<V, LIMBS>,
    /// Of half of `n + 1`, which fits even where the whole does not.
    exponents: Exponents<V>,
    /// V(0) and V(1), as they are held and as plain numbers.
    two: Signed<V, LIMBS>,
    trace: Signed<V, LIMBS>,
    plain_two: Signed<V, LIMBS>,
    plain_trace: Signed<V, LIMBS>,
}

impl<V: Vector, const LIMBS: usize> Sequences<V, LIMBS> {
    #[inline(always)]
    fn new(numbers: &[u128], traces: &[u128]) -> Self {
        let [mut held_twos, mut held_traces] = [[0; LANES]; 2];
        for (lane, &n) in numbers[..V::WIDTH].iter().enumerate() {
            let one = Ring::<V, LIMBS>::one_modulo(n);
            held_twos[lane] = add_mod(one, one, n);
            held_traces[lane] = (2..traces[lane] as u64).fold(held_twos[lane], |sum, _| add_mod(sum, one, n));
        }
        Self {
            ring: Ring::new(numbers),
            exponents: Exponents::new(numbers, |n| n / 2 + 1),
            two: Signed::new(&held_twos, numbers),
            trace: Signed::new(&held_traces, numbers),
            plain_two: Signed::new(&[2; LANES], numbers),
            plain_trace: Signed::new(traces, numbers),
        }
    }

    /// V(k) and V(k + 1) for the odd part k of `n + 1`.
    #[inline(always)]
    fn climb(&self) -> ([V; LIMBS], [V; LIMBS]) {
        // Of two neighbouring terms, the one with the odd index comes first just when the last bit was set.
        let (mut even, mut odd, mut was_set) = (self.two.plus, self.trace.plus, V::splat(0));
        for bit in (0..self.exponents.bits).rev() {
            let is_set = self.exponents.mask(bit);
            let (is_change, mut half) = (is_set.xor(was_set), even);
            for place in 0..LIMBS {
                half[place] = is_change.select(odd[place], even[place]);
            }
            odd = self.ring.mul_add(even, odd, self.trace.minus);
            even = self.ring.square_add(half, half, self.two.minus);
            was_set = is_set;
        }
        (odd, even)
    }

    #[inline(always)]
    fn lanes_that_pass(&self) -> u32 {
        let (mut term, next) = self.climb();
        let (mut plain, next) = (self.ring.decode(term), self.ring.decode(next));
        // U(k) is zero, and V(k) is 2 or -2, just when the sequence starts again or its negative does.
        let mut passed = Ring::equal_lanes(plain, self.plain_two.plus) & Ring::equal_lanes(next, self.plain_trace.plus)
            | Ring::equal_lanes(plain, self.plain_two.minus) & Ring::equal_lanes(next, self.plain_trace.minus);
        let mut open = (1 << V::WIDTH) - 1;
        for twos in 0.. {
            open &= !passed & !self.exponents.lanes_with_twos(twos);
            if open == 0 {
                break;
            }
            passed |=
                open & (Ring::equal_lanes(plain, [V::splat(0); LIMBS]) | Ring::equal_lanes(plain, self.ring.moduli));
            term = self.ring.square_add(term, term, self.two.minus);
            plain = self.ring.decode(term);
        }
        passed
    }
}
