//! The cost of sieving rows to some depth. The sieves below and above 2^64 each put in their own prices.

use primeroll_core::internal::SMALL_PRIME_MAX;
use primeroll_core::internal::float::ln;

use crate::numbers::reciprocal_sum_bound;

/// The price of each thing that sieving rows does, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct RowCosts {
    /// Starting a row.
    pub row: f64,
    /// Starting one of the smallest primes in a row.
    pub small_prime: f64,
    /// The largest prime that counts as one of the smallest.
    pub small_max: u64,
    /// Pre-sieving and reading one bit.
    pub bit: f64,
    /// Crossing off one bit.
    pub hit: f64,
    /// The largest prime in the table. Larger ones are streamed.
    pub table_max: u64,
    /// The largest prime that crosses windows in the L2 cache. It is in the table.
    pub window_max: u64,
    /// Finding the first hit in one row of a larger prime in the table.
    pub outer_prime: f64,
    /// Finding the first hit in one row of a prime up to `window_max`.
    pub table_prime: f64,
    /// Decoding a streamed prime, and finding its first hit in one row.
    pub streamed_prime: f64,
    /// How much more a hit costs if its prime is above `window_max`.
    pub outer_hit: f64,
    /// Starting to find sieving primes.
    pub store: f64,
    /// Sieving one integer to find sieving primes.
    pub store_integer: f64,
    /// Putting one prime in the table.
    pub tabulate: f64,
}

/// About how many primes there are up to `x`.
pub(crate) fn prime_count(x: u64) -> f64 {
    x as f64 / (ln(x.max(8) as f64) - 1.0)
}

impl RowCosts {
    /// The cost of sieving `rows`, which have `bits` in all, by the primes up to `depth`.
    pub fn sieving(&self, rows: f64, bits: f64, depth: u64) -> f64 {
        let [inner, tabled] = [self.window_max, self.table_max].map(|limit| prime_count(depth.min(limit)));
        let row_cost = self.row
            + self.small_prime * prime_count(depth.min(self.small_max))
            + self.table_prime * inner
            + self.outer_prime * (tabled - inner)
            + self.streamed_prime * (prime_count(depth) - tabled);
        let bit_cost = self.bit
            + self.hit * reciprocal_sum_bound(SMALL_PRIME_MAX, depth)
            + self.outer_hit * reciprocal_sum_bound(self.window_max.max(SMALL_PRIME_MAX), depth);
        rows * row_cost + bits * bit_cost
    }

    /// The cost of finding the primes up to `depth`, when those up to `known_depth` are known.
    pub fn finding(&self, depth: u64, known_depth: u64) -> f64 {
        if depth <= known_depth {
            return 0.0;
        }
        let untabled = prime_count(depth.min(self.table_max)) - prime_count(known_depth.min(self.table_max));
        self.store + self.store_integer * (depth - known_depth) as f64 + self.tabulate * untabled
    }
}
