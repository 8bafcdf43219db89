//! How much work is due when, and the record of what was done.

/// A payment is at least this much, so that the cost of resuming the sieve is spread over many calls.
const MIN_PAYMENT: u64 = 1024;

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

/// Spreads a bound on the next interval's work evenly over the integers of the current one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    bound: u64,
    pub(crate) integers: u32,
    pub(crate) paid: u64,
}

impl Pace {
    /// Beginning an interval runs code that has left the caches. So it counts as a payment, and ends its call.
    pub(crate) fn new(bound: u64, integers: u32) -> Self {
        Self { bound: bound.saturating_add(4 * MIN_PAYMENT), integers, paid: 4 * MIN_PAYMENT }
    }

    /// What to pay once `passed` integers are behind: nothing, or the debt and a little more.
    pub(crate) fn payment(&self, passed: u32) -> u64 {
        let due = (u128::from(self.bound) * u128::from(passed)).div_ceil(self.integers.into()) as u64;
        if due > self.paid { (due - self.paid).max(MIN_PAYMENT) } else { 0 }
    }

    /// How many integers the work so far has paid for.
    pub(crate) fn paid_integers(&self) -> u32 {
        let share = (u128::from(self.paid) * u128::from(self.integers)).checked_div(self.bound.into());
        share.map_or(self.integers, |share| share.min(self.integers.into()) as u32)
    }
}
