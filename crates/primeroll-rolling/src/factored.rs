//! Consecutive integers in factored form, from the primes on each one's stack.
//!
//! It follows a remark in section 3 of Sorenson, *Two compact incremental prime sieves*.

use core::iter::FusedIterator;

use primeroll_core::Factorization;
use primeroll_core::internal::{Divisor, PartialFactorization, complete_factorization, size_hint};
use smallvec::SmallVec;

use crate::queue::Queue;
use crate::ring::ALL_STACKS;
use crate::wheel::Wheel;

/// The integers from a start onwards with their prime factors, one at a time and with no pause. 0 is skipped.
///
/// Factoring in blocks (`primeroll::factorizations`) is faster on average, but stops for each block.
///
/// ```
/// let integers = primeroll_rolling::RollingFactorizations::new(8);
/// assert!(integers.take(3).map(|f| f.to_string()).eq(["2^3", "3^2", "2 * 5"]));
/// ```
#[derive(Clone)]
pub struct RollingFactorizations {
    /// The next integer, or `None` after 2^64-1.
    position: Option<u64>,
    queue: Queue<ALL_STACKS>,
    depth: u32,
    lent: Factorization,
}

impl RollingFactorizations {
    /// Starts at `start`, at the same cost as [`RollingSieve::new`](crate::RollingSieve::new).
    pub fn new(start: u64) -> Self {
        Self::fixed_size(start, u32::MAX)
    }

    /// Keeps only the primes up to `largest_prime`, and splits what they leave of each integer by `factor`.
    ///
    /// It starts at once and takes constant memory, but an integer near 2^64 then costs tens of microseconds.
    ///
    /// ```
    /// let last = primeroll_rolling::RollingFactorizations::fixed_size(u64::MAX, 1000).next().unwrap();
    /// assert_eq!(last.largest_prime_factor(), Some(6_700_417));
    /// ```
    pub fn fixed_size(start: u64, largest_prime: u32) -> Self {
        let queue = Queue::new(Wheel::every_integer(), start.max(2), largest_prime);
        Self { position: Some(start.max(1)), queue, depth: largest_prime, lent: Factorization::default() }
    }

    /// Lends the next integer, where [`next`](Iterator::next) gives it away. Neither allocates for it.
    ///
    /// ```
    /// let mut integers = primeroll_rolling::RollingFactorizations::new(12);
    /// assert_eq!(integers.next_ref().map(|f| f.divisor_count()), Some(6));
    /// ```
    pub fn next_ref(&mut self) -> Option<&Factorization> {
        self.lent = self.next()?;
        Some(&self.lent)
    }
}

impl Iterator for RollingFactorizations {
    type Item = Factorization;

    fn next(&mut self) -> Option<Factorization> {
        let n = self.position?;
        self.position = n.checked_add(1);
        let mut primes = SmallVec::<[u32; 15]>::new();
        if n > 1 {
            self.queue.visit(n, |prime| primes.push(prime));
        }
        primes.sort_unstable();
        let mut factoring = PartialFactorization::new(n);
        for &prime in primes.strip_prefix(&[2]).unwrap_or(&primes) {
            factoring.divide_out(Divisor::new(prime.into()));
        }
        complete_factorization(&mut factoring, self.depth);
        Some(factoring.finish())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.position.map_or(0, |next| u64::MAX - next + 1);
        size_hint(len..=len)
    }
}

impl FusedIterator for RollingFactorizations {}

impl core::fmt::Debug for RollingFactorizations {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("RollingFactorizations").field("position", &self.position).finish_non_exhaustive()
    }
}
