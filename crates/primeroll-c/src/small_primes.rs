//! The smallest primes, found once. A C program may start an iterator for each trial division, and a sieve takes a
//! hundred times as long to start as a few primes take to read.

use std::ops::Range;
use std::sync::LazyLock;

/// The table holds the primes below this, which are enough to divide any 32-bit integer.
pub(crate) const SMALL_LIMIT: u128 = 1 << 16;

static TABLE: LazyLock<Vec<u64>> = LazyLock::new(|| primeroll::primes(..SMALL_LIMIT as u64).collect());

/// The primes of `integers` that the table holds.
pub(crate) fn small_primes(integers: Range<u128>) -> &'static [u64] {
    let count_below = |n| TABLE.partition_point(|&prime| u128::from(prime) < n);
    &TABLE[count_below(integers.start)..count_below(integers.end)]
}
