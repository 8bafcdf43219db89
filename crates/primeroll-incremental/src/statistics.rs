//! The record of the work that calls have done.

/// An [`Incremental`](crate::Incremental)'s counters. They leave out the first interval, which no call pays for.
///
/// ```
/// # use primeroll_incremental::{EratosthenesSieve, Incremental};
/// let mut primes = Incremental::<EratosthenesSieve>::new(0);
/// primes.nth(2_000_000);
/// let statistics = primes.statistics();
/// assert!(statistics.work > 0 && statistics.swaps > 0 && statistics.overruns == 0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// All work so far, in the sieve's units.
    pub work: u64,
    /// How often the next interval has become the current one.
    pub swaps: u64,
    /// How often it was not complete by then, because the sieve understated its work.
    pub overruns: u64,
    /// The part of `work` that those swaps had to make up at once.
    pub overrun_work: u64,
}
