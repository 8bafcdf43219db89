//! The smallest primes hit most vectors of cells, so they are merged in from tables that repeat.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::Simd;
use primeroll_core::is_prime;

use super::lane::Lane;

/// What decides the tables.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) prime_max: u64,
    /// The largest higher power of those primes. It is at least `prime_max`.
    pub(super) power_max: u64,
    pub(super) period_max: usize,
    pub(super) block_len: usize,
}

impl Shape {
    /// Whether the tables record the multiples of `step`, which is a power of `prime`.
    #[inline]
    pub(super) fn covers(&self, prime: u64, step: u64) -> bool {
        prime <= self.prime_max && step <= self.power_max
    }

    /// The covered powers of `prime` that matter to the lane, each after its exponent.
    fn powers<L: Lane>(self, prime: u64) -> impl Iterator<Item = (u32, usize)> {
        let powers = L::EXPONENTS.map(move |exponent| (exponent, prime.pow(exponent)));
        powers.take_while(move |&(_, step)| self.covers(prime, step)).map(|(exponent, step)| (exponent, step as usize))
    }
}

/// The cells of the integers from 0 under a few primes: one period, and a block more.
struct Pattern<C> {
    period: usize,
    cells: Vec<C>,
}

pub(super) struct Patterns<L: Lane> {
    shape: Shape,
    tables: Vec<Pattern<L::Cell>>,
}

impl<L: Lane> Patterns<L> {
    pub(super) fn new(shape: Shape) -> Self {
        let mut groups: Vec<(usize, Vec<u64>)> = Vec::new();
        for prime in (L::FIRST_PRIME..=shape.prime_max).filter(|&n| is_prime(n)) {
            let Some((_, step)) = shape.powers::<L>(prime).last() else { break };
            match groups.iter_mut().find(|(period, _)| period * step <= shape.period_max) {
                Some((period, primes)) => {
                    *period *= step;
                    primes.push(prime);
                }
                None => groups.push((step, vec![prime])),
            }
        }
        Self { shape, tables: groups.iter().map(|(period, primes)| Self::table(shape, *period, primes)).collect() }
    }

    fn table(shape: Shape, period: usize, primes: &[u64]) -> Pattern<L::Cell> {
        let len = period + shape.block_len;
        let mut cells = Vec::with_capacity(len);
        cells.resize(period, L::EMPTY);
        for &prime in primes {
            for (exponent, step) in shape.powers::<L>(prime) {
                let multiples = cells.iter_mut().step_by(step);
                if exponent == 1 {
                    let prime = L::prime(prime as u32);
                    multiples.for_each(|cell| *cell = L::hit(*cell, prime));
                } else {
                    let power = L::power(prime as u32, exponent);
                    multiples.for_each(|cell| *cell = L::raise(*cell, power));
                }
            }
        }
        while cells.len() < len {
            cells.extend_from_within(..cells.len().min(len - cells.len()));
        }
        Pattern { period, cells }
    }

    #[inline]
    pub(super) fn shape(&self) -> Shape {
        self.shape
    }

    /// Overwrites `block` with the cells of the integers from `first`.
    pub(super) fn lay(&self, simd: Simd, first: u64, block: &mut [L::Cell]) {
        simd.run(
            #[inline(always)]
            || {
                // Up to three tables are read in the first pass, and two in each other.
                let (opening, pairs) = self.tables.split_at(match self.tables.len() {
                    len @ 0..=3 => len,
                    len => 2 + len % 2,
                });
                match opening {
                    [] => block.fill(L::EMPTY),
                    [a] => block.copy_from_slice(&a.at(first)[..block.len()]),
                    [a, b] => {
                        for (cell, (&a, &b)) in block.iter_mut().zip(a.at(first).iter().zip(b.at(first))) {
                            *cell = L::merge(a, b);
                        }
                    }
                    [a, b, c, ..] => {
                        let sources = a.at(first).iter().zip(b.at(first)).zip(c.at(first));
                        for (cell, ((&a, &b), &c)) in block.iter_mut().zip(sources) {
                            *cell = L::merge(L::merge(a, b), c);
                        }
                    }
                }
                for [a, b] in pairs.as_chunks().0 {
                    for (cell, (&a, &b)) in block.iter_mut().zip(a.at(first).iter().zip(b.at(first))) {
                        *cell = L::merge(*cell, L::merge(a, b));
                    }
                }
            },
        );
    }
}

impl<C> Pattern<C> {
    /// At least a block of cells, for the integers from `first`.
    #[inline(always)]
    fn at(&self, first: u64) -> &[C] {
        &self.cells[(first % self.period as u64) as usize..]
    }
}
