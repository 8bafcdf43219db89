//! The tuned rolling sieve for primes.
//!
//! It follows sections 3.1 and 3.2 of Sorenson, *Two compact incremental prime sieves*.

use core::iter::FusedIterator;

use primeroll_core::internal::{Span, floor_sqrt, size_hint, span_count_bounds};
use primeroll_core::{is_prime, prime_count_bounds};

use crate::queue::Queue;
use crate::ring::ODD_STACKS;
use crate::wheel::Wheel;

/// The first integer on the wheel after 1. Those below it need no sieve.
const FIRST_CANDIDATE: u64 = 17;

/// The last integer on the wheel that fits in `u64`.
const LAST_CANDIDATE: u64 = u64::MAX - 14;

/// The primes from a start onwards, with no upper bound and no pause.
///
/// [`next`](Iterator::next) is the paper's `nextprime()`, and [`next_integer`](Self::next_integer) its `next()`.
/// They can be mixed. A call takes a few nanoseconds for each integer that it passes, and never more than
/// O(log n / log log n) steps for each.
///
/// ```
/// let mut sieve = primeroll_rolling::RollingSieve::new(10);
/// assert_eq!(sieve.next(), Some(11));
/// assert_eq!(sieve.next_integer(), Some((12, false)));
/// assert_eq!(sieve.next_integer(), Some((13, true)));
/// ```
#[derive(Clone)]
pub struct RollingSieve {
    /// The next integer to report, or `None` after 2^64-1.
    position: Option<u64>,
    /// The next integer on the wheel, and its spoke. `u64::MAX`, which is not on it, after the last.
    candidate: u64,
    spoke: u16,
    wheel: &'static Wheel,
    queue: Queue<ODD_STACKS>,
    /// Up to here, an integer with an empty stack is prime.
    certain_through: u64,
}

impl RollingSieve {
    /// A sieve whose first integer is `start`.
    ///
    /// It first files every prime up to the root of `start`, at about 9 bytes each. That takes milliseconds at
    /// 1e12, and seconds and half a gigabyte at 1e18. [`fixed_size`](Self::fixed_size) avoids both.
    pub fn new(start: u64) -> Self {
        Self::fixed_size(start, u32::MAX)
    }

    /// A sieve that keeps only the primes up to `largest_prime`, and tests the integers that they leave.
    ///
    /// It is exact for any `largest_prime`. It starts at once and takes constant memory at any height: under a
    /// megabyte for 50,000, which is a good choice. Each prime then costs up to a microsecond.
    ///
    /// ```
    /// let sieve = primeroll_rolling::RollingSieve::fixed_size(u64::MAX - 90, 50_000);
    /// assert!(sieve.eq([u64::MAX - 82, u64::MAX - 58]));
    /// ```
    pub fn fixed_size(start: u64, largest_prime: u32) -> Self {
        let wheel = Wheel::candidates();
        let from = start.clamp(FIRST_CANDIDATE, LAST_CANDIDATE);
        let (distance, spoke) = wheel.seek(from);
        let (candidate, depth) = (from + distance, u64::from(largest_prime));
        Self {
            position: Some(start),
            candidate: if start > LAST_CANDIDATE { u64::MAX } else { candidate },
            spoke,
            wheel,
            queue: Queue::new(wheel, candidate, largest_prime),
            certain_through: depth * (depth + 2),
        }
    }

    /// The paper's `next()`: the next integer, and whether it is prime. `None` after 2^64-1.
    #[inline]
    pub fn next_integer(&mut self) -> Option<(u64, bool)> {
        let n = self.position?;
        self.position = n.checked_add(1);
        let on_wheel = n == self.candidate && n <= LAST_CANDIDATE;
        Some((n, if on_wheel { self.visit_candidate() } else { n < FIRST_CANDIDATE && is_prime(n) }))
    }

    /// The work so far, apart from starting: one for each integer on the wheel, and one for each move of a prime.
    ///
    /// ```
    /// let mut sieve = primeroll_rolling::RollingSieve::new(288);
    /// sieve.next(); // Passes 289, moving 17, and stops at 293.
    /// assert_eq!(sieve.work(), 3);
    /// ```
    pub fn work(&self) -> u64 {
        self.queue.work()
    }

    /// About how many bytes a sieve takes at `height`.
    #[doc(hidden)]
    pub fn memory(height: u64) -> u64 {
        let root = floor_sqrt(height);
        Self::LEAST_MEMORY + root / 28 + 10 * prime_count_bounds(root).end()
    }

    /// What one of a small [`fixed_size`](Self::fixed_size) takes.
    #[doc(hidden)]
    pub const LEAST_MEMORY: u64 = 2 << 20;

    /// The largest prime that a sieve can keep within `bytes`, which is at least `LEAST_MEMORY`.
    #[doc(hidden)]
    pub fn depth_within(bytes: u64) -> u32 {
        u32::try_from(bytes / 8).unwrap_or(u32::MAX)
    }

    /// Decides the candidate, and moves on to the next.
    #[inline(always)]
    fn visit_candidate(&mut self) -> bool {
        let (n, mut has_factor) = (self.candidate, false);
        self.queue.visit(n, |_| has_factor = true);
        self.candidate = n.saturating_add(self.wheel.turn(&mut self.spoke));
        !has_factor && (n <= self.certain_through || is_prime(n))
    }
}

impl Iterator for RollingSieve {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        while self.position? < FIRST_CANDIDATE {
            if let (n, true) = self.next_integer()? {
                return Some(n);
            }
        }
        loop {
            (self.candidate, self.spoke) = self.queue.pass_composites(self.candidate, self.spoke);
            let n = self.candidate;
            if n > LAST_CANDIDATE {
                self.position = None;
                return None;
            }
            if self.visit_candidate() {
                self.position = Some(n + 1);
                return Some(n);
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.position.map_or((0, Some(0)), |first| size_hint(span_count_bounds(Span { first, last: u64::MAX })))
    }
}

impl FusedIterator for RollingSieve {}

impl core::fmt::Debug for RollingSieve {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("RollingSieve").field("position", &self.position).finish_non_exhaustive()
    }
}
