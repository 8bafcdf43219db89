//! Counting the smooth numbers up to x in about x^(3/4) / log x steps, for any bound.
//!
//! Let S(v, p) count the integers from 2 to v that are prime, or have no prime factor below p. The composites whose
//! least prime factor is p number S(v / p, p) - S(p - 1, p). Taking them away for each prime in turn leaves pi(v).
//! Starting from the primes up to the bound, and putting them back for those primes, gives the smooth numbers. Only
//! the quotients of x are needed as v, and there are about twice the root of x of them.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use primeroll_core::internal::float::sqrt;
use primeroll_core::internal::{Span, floor_sqrt};
use primeroll_eratosthenes::primes;

use crate::cost::{QUOTIENT_NS, prime_count};

/// Below this the quotient of two floats has the right whole part.
const X_END: u64 = 1 << 53;

/// How many counts are updated between two calls to the caller, which takes some milliseconds.
const UPDATES_PER_POLL: usize = 1 << 20;

/// A count for each quotient of `x`.
struct Counts {
    x: u64,
    /// At v, for v up to the root.
    low: Vec<u32>,
    /// At x / i, for i from 1 up to the root.
    high: Vec<u64>,
}

impl Counts {
    /// The counts of the integers from 2.
    fn of_all(x: u64) -> Self {
        let end = floor_sqrt(x) as u32 + 1;
        let high = (0..end).map(|i| x / u64::from(i.max(1)) - 1).collect();
        Self { x, low: (0..end).map(|v| v.saturating_sub(1)).collect(), high }
    }

    /// The counts of the primes up to a `bound` that is at most the root.
    fn of_small_primes(x: u64, bound: u64) -> Self {
        let end = floor_sqrt(x) as usize + 1;
        let (mut low, mut count) = (Vec::with_capacity(end), 0);
        for prime in primes(..=bound) {
            low.resize(prime as usize, count);
            count += 1;
        }
        low.resize(end, count);
        Self { x, low, high: alloc::vec![count.into(); end] }
    }

    /// Takes away, or else `RESTORES`, the composites whose least prime factor is `prime`. Returns the work.
    ///
    /// Either way an update reads a count that includes them, which sets the order.
    fn update<const RESTORES: bool>(&mut self, prime: usize) -> usize {
        let (root, smaller_primes) = (self.low.len() - 1, self.low[prime - 1]);
        let quotient = self.x / prime as u64;
        let (high_len, cofactors) = ((quotient / prime as u64).min(root as u64) as usize, prime..root / prime + 1);
        let update_low = |low: &mut [u32], cofactor: usize| {
            let composites = low[cofactor] - smaller_primes;
            for count in low[cofactor * prime..].iter_mut().take(prime) {
                *count = if RESTORES { *count + composites } else { *count - composites };
            }
        };
        let update_high = |low: &[u32], high: &mut [u64], i: usize| {
            let at_quotient = match i.checked_mul(prime).and_then(|index| high.get(index)) {
                Some(&count) => count,
                None => low[(quotient as i64 as f64 / i as i64 as f64) as i64 as usize].into(),
            };
            let composites = at_quotient - u64::from(smaller_primes);
            high[i] = if RESTORES { high[i] + composites } else { high[i] - composites };
        };
        if RESTORES {
            cofactors.clone().for_each(|cofactor| update_low(&mut self.low, cofactor));
            (1..high_len + 1).rev().for_each(|i| update_high(&self.low, &mut self.high, i));
        } else {
            (1..high_len + 1).for_each(|i| update_high(&self.low, &mut self.high, i));
            cofactors.clone().rev().for_each(|cofactor| update_low(&mut self.low, cofactor));
        }
        high_len + cofactors.len() * prime
    }

    fn update_for<const RESTORES: bool, B>(
        &mut self,
        primes: impl Iterator<Item = u64>,
        go_on: &mut impl FnMut() -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut updates = 0;
        for prime in primes {
            updates += self.update::<RESTORES>(prime as usize);
            if updates >= UPDATES_PER_POLL {
                updates = 0;
                go_on()?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The counts of the primes.
    fn of_primes<B>(x: u64, go_on: &mut impl FnMut() -> ControlFlow<B>) -> ControlFlow<B, Self> {
        let mut counts = Self::of_all(x);
        counts.update_for::<false, B>(primes(..=floor_sqrt(x)), go_on)?;
        ControlFlow::Continue(counts)
    }
}

/// How many integers from 1 to `x` have no prime factor above `bound`, which is at least 1.
fn count_to<B>(bound: u64, x: u64, go_on: &mut impl FnMut() -> ControlFlow<B>) -> ControlFlow<B, u64> {
    if x <= bound {
        return ControlFlow::Continue(x);
    }
    let root = floor_sqrt(x);
    if bound > root {
        // Each other integer is i times one prime above the bound, so nothing need be put back.
        let up_to_bound = Counts::of_primes(bound, go_on)?.high[1];
        let counts = Counts::of_primes(x, go_on)?;
        let others: u64 = counts.high[1..].iter().map(|count| count.saturating_sub(up_to_bound)).sum();
        return ControlFlow::Continue(x - others);
    }
    let mut counts = Counts::of_small_primes(x, bound);
    counts.update_for::<true, B>(primes(..=bound).rev(), go_on)?;
    ControlFlow::Continue(counts.high[1] + 1)
}

/// How many smooth numbers `span` holds, if it starts above 0 and its [`memory`] is known.
pub(super) fn count<B>(bound: u64, span: Span, mut go_on: impl FnMut() -> ControlFlow<B>) -> ControlFlow<B, u64> {
    ControlFlow::Continue(count_to(bound, span.last, &mut go_on)? - count_to(bound, span.first - 1, &mut go_on)?)
}

/// The bytes that a count up to `x` takes, or `None` if it is out of reach.
pub(super) fn memory(x: u64) -> Option<u64> {
    const PRIMES_BYTES: u64 = 2 << 20;
    (x < X_END).then(|| PRIMES_BYTES + floor_sqrt(x) * (size_of::<u32>() + size_of::<u64>()) as u64)
}

/// About how long [`count`] takes.
pub(super) fn nanoseconds(bound: u64, span: Span) -> f64 {
    let bound = bound as f64;
    let updates = |x: f64| {
        // A prime up to the fourth root updates nearly every count, and all the larger ones half as many again.
        let (root, fourth_root) = (sqrt(x), sqrt(sqrt(x)));
        root * (2.0
            + 2.0 * prime_count(fourth_root.min(bound))
            + prime_count(fourth_root) * (1.0 - fourth_root / bound).max(0.0))
    };
    let for_end =
        |x: f64| if x <= bound { 0.0 } else { updates(x) + if bound > sqrt(x) { updates(bound) } else { 0.0 } };
    QUOTIENT_NS * (for_end(span.last as f64) + for_end((span.first - 1) as f64))
}
