//! The iterator over a selection's matches.

use core::iter::FusedIterator;
use core::ops::RangeBounds;

use primeroll_core::Primes;
use primeroll_core::internal::Span;

use crate::selection::Selection;
use crate::sieve::EratosthenesSieve;
use crate::tuning::Tuning;

/// The smallest member of each match of a [`Selection`], in order from either end.
///
/// ```
/// let quadruplets = primeroll_eratosthenes::Selection::tuplets(4).unwrap();
/// assert!(quadruplets.matches(..1000).rev().eq([821, 191, 101, 11, 5]));
/// ```
#[derive(Clone, Debug)]
pub struct Matches(Primes<EratosthenesSieve>);

impl Selection {
    /// The matches in `range`, in order from either end, on this thread.
    ///
    /// The first comes early, and the call that needs a new segment sieves all of it.
    pub fn matches(&self, range: impl RangeBounds<u64>) -> Matches {
        Matches::new(self, Tuning::default(), range)
    }
}

impl Matches {
    #[doc(hidden)]
    pub fn new(selection: &Selection, tuning: Tuning, range: impl RangeBounds<u64>) -> Self {
        let sieve = EratosthenesSieve::selecting(selection, tuning);
        Self(match Span::of(range).and_then(|span| selection.starts_within(span)) {
            Some(starts) => Primes::new(sieve, starts.range()),
            None => Primes::new(sieve, 0..0),
        })
    }
}

impl Iterator for Matches {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.0.size_hint().1) // Every match starts with a prime.
    }

    fn count(self) -> usize {
        self.0.count()
    }

    fn last(self) -> Option<u64> {
        self.0.last()
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(self, state: B, f: F) -> B {
        self.0.fold(state, f)
    }
}

impl DoubleEndedIterator for Matches {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        self.0.next_back()
    }
}

impl FusedIterator for Matches {}
