//! `n - 1` or `n + 1`, as far as it is factored.

use smallvec::{SmallVec, smallvec};

/// An even number as `factored * rest`, where the two share no prime.
#[derive(Clone, Debug)]
pub(super) struct Neighbour {
    pub(super) factored: u128,
    /// The primes of `factored`, each proved. The first is 2.
    pub(super) primes: SmallVec<[u128; 8]>,
    pub(super) rest: u128,
}

impl Neighbour {
    /// Takes an even `value` above 0, and some of its prime factors.
    pub(super) fn new(value: u128, small_factors: impl Iterator<Item = u32>) -> Self {
        let twos = value.trailing_zeros();
        let mut neighbour = Self { factored: 1 << twos, primes: smallvec![2], rest: value >> twos };
        for prime in small_factors {
            neighbour.divide_out(prime.into());
        }
        neighbour
    }

    /// Moves every power of `prime` from the rest to the factored part.
    pub(super) fn divide_out(&mut self, prime: u128) {
        let before = self.factored;
        while self.rest.is_multiple_of(prime) {
            self.rest /= prime;
            self.factored *= prime;
        }
        if self.factored != before {
            self.primes.push(prime);
        }
    }

    /// A lower bound on the factored part times any one prime of the rest, if no prime up to `depth` divides that.
    pub(super) fn least_period(&self, depth: u32) -> u128 {
        self.factored * self.rest.min(u128::from(depth) + 1)
    }
}
