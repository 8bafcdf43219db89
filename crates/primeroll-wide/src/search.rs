//! Everything that the crate can be asked, with a choice of what to look for and of how sure to be.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::{ControlFlow, RangeBounds};

use primeroll_core::SegmentSieve;
use primeroll_core::internal::Span;
use primeroll_eratosthenes::{EratosthenesSieve, Selection, Tuning};

use crate::certainty::Certainty;
use crate::factoring::{self, Factorization, Factorizations};
use crate::gaps::{Gap, RecordGaps};
use crate::primality;
use crate::ranges::{PieceSieve, Primes, narrow_memory};
use crate::span::WideSpan;
use crate::sum::Sum;

/// The crate's functions, for a [`Selection`], or without proofs. It runs on the caller's thread.
///
/// A match is named by its smallest member, and belongs to a range when all its members do. One of
/// [linear forms](Selection::forms) is named by `n`, and a range ends where its members stop fitting `u128`. The sieve
/// works on all members at once, and only whole matches are proved, so the rarer they are, the faster it runs.
///
/// ```
/// use primeroll_wide::{Certainty, Search, Selection};
///
/// let start = 10_u128.pow(20);
/// let twins = Search::new().select(Selection::tuplets(2)?);
/// assert_eq!(twins.matches(start..).next(), Some(start + 391));
///
/// let probable = Search::new().certainty(Certainty::Probable);
/// assert_eq!(probable.count(start..start + 1000), 24);
/// # Ok::<(), primeroll_wide::SelectionError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    selection: Selection,
    certainty: Certainty,
}

/// The starts of a range, parted at the last match that fits `u64`, each with the sieve for it.
#[derive(Default)]
struct Parts {
    narrow: Option<(EratosthenesSieve, Span)>,
    wide: Option<(PieceSieve, WideSpan)>,
}

const GO_ON: ControlFlow<Infallible> = ControlFlow::Continue(());

impl Search {
    /// A search for all primes, with proofs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for `selection` in [`matches`](Self::matches), [`count`](Self::count), [`sum`](Self::sum) and
    /// [`gaps`](Self::gaps). The other methods ignore it.
    #[must_use]
    pub fn select(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Sets what it takes for a number to be called prime, in every method.
    #[must_use]
    pub fn certainty(self, certainty: Certainty) -> Self {
        Self { certainty, ..self }
    }

    /// The matches in `range`, in order from either end, as [`primes`](crate::primes) gives the primes.
    pub fn matches(&self, range: impl RangeBounds<u128>) -> Primes {
        Primes::new(WideSpan::of(range), &self.selection, self.certainty)
    }

    /// How many matches `range` holds. See [`count`](crate::count).
    pub fn count(&self, range: impl RangeBounds<u128>) -> u128 {
        let Parts { narrow, wide } = self.parts(range);
        let mut count = narrow.map_or(0, |(mut sieve, starts)| sieve.count(starts.range()).into());
        if let Some((mut sieve, starts)) = wide {
            let ControlFlow::Continue(()) = sieve.run(starts, false, |matches, _| {
                count += matches.len() as u128;
                GO_ON
            });
        }
        count
    }

    /// The sum of the numbers that name the matches in `range`. See [`sum`](crate::sum).
    pub fn sum(&self, range: impl RangeBounds<u128>) -> Sum {
        let Parts { narrow, wide } = self.parts(range);
        let mut sum = Sum::from(narrow.map_or(0, |part| narrow_matches(part).map(u128::from).sum()));
        if let Some((mut sieve, starts)) = wide {
            let ControlFlow::Continue(()) = sieve.run(starts, false, |matches, _| {
                sum.extend(matches);
                GO_ON
            });
        }
        sum
    }

    /// Each gap between the matches in `range` that is longer than all before it. See [`gaps`](crate::gaps).
    pub fn gaps(&self, range: impl RangeBounds<u128>) -> Vec<Gap> {
        let Parts { narrow, wide } = self.parts(range);
        let mut gaps = RecordGaps::default();
        if let Some(part) = narrow {
            narrow_matches(part).for_each(|start| gaps.push(start.into()));
        }
        if let Some((mut sieve, starts)) = wide {
            let ControlFlow::Continue(()) = sieve.extend_gaps(&mut gaps, starts, |_, _| GO_ON);
        }
        gaps.records
    }

    /// Whether `n` is prime. See [`is_prime`](crate::is_prime).
    pub fn is_prime(&self, n: u128) -> bool {
        primality::is_prime(n, self.certainty)
    }

    /// The smallest prime strictly above `n`. See [`next_prime`](crate::next_prime).
    pub fn next_prime(&self, n: u128) -> Option<u128> {
        primality::next_prime(n, self.certainty)
    }

    /// The largest prime strictly below `n`. See [`prev_prime`](crate::prev_prime).
    pub fn prev_prime(&self, n: u128) -> Option<u128> {
        primality::prev_prime(n, self.certainty)
    }

    /// The prime factors of `n`, or `None` for 0. See [`factor`](crate::factor).
    pub fn factor(&self, n: u128) -> Option<Factorization> {
        factoring::factor(n, self.certainty)
    }

    /// The integers of `range` in factored form. See [`factorizations`](crate::factorizations).
    pub fn factorizations(&self, range: impl RangeBounds<u128>) -> Factorizations {
        let span = WideSpan::of(range);
        Factorizations::new(span, span.and_then(narrow_memory), self.certainty)
    }

    fn parts(&self, range: impl RangeBounds<u128>) -> Parts {
        let Some(span) = WideSpan::of(range) else { return Parts::default() };
        let Some(starts) = span.starts(&self.selection) else { return Parts::default() };
        let (narrow, wide) = starts.split_for(&self.selection);
        let narrow_sieve = || EratosthenesSieve::selecting(&self.selection, Tuning::within(narrow_memory(span)));
        Parts {
            narrow: narrow.map(|starts| (narrow_sieve(), starts)),
            wide: wide.map(|starts| (PieceSieve::new(&self.selection, self.certainty, None), starts)),
        }
    }
}

fn narrow_matches((sieve, starts): (EratosthenesSieve, Span)) -> impl Iterator<Item = u64> {
    primeroll_core::Primes::new(sieve, starts.range())
}
