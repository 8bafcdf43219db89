//! The iterator over a selection's matches.

use core::iter::FusedIterator;
use core::ops::RangeBounds;

use primeroll_core::Primes;
use primeroll_core::internal::Span;

use crate::selection::Selection;
use crate::sieve::EratosthenesSieve;
use crate::tuning::Tuning;

/// The smallest member of each match of a [`Selection`], or the `n` of its linear forms, in order from either end.
///
/// ```
/// let quadruplets = primeroll_eratosthenes::Selection::tuplets(4).unwrap();
/// assert!(quadruplets.matches(..1000).rev().eq([821, 191, 101, 11, 5]));
/// ```
#[derive(Clone, Debug)]
pub struct Matches {
    starts: Primes<EratosthenesSieve>,
    /// How many starts there were, unless every match is a prime.
    most: Option<u64>,
}

impl Selection {
    /// The matches in `range`, in order from either end, on this thread.
    ///
    /// The first comes early, and the call that needs a new segment sieves all of it.
    ///
    /// It gives only the matches whose members all fit `u64`. For [linear forms](Self::forms) that pass 2^64, use
    /// `primeroll::wide::Search` or `primeroll::Sieve`.
    pub fn matches(&self, range: impl RangeBounds<u64>) -> Matches {
        Matches::new(self, Tuning::default(), range)
    }
}

impl Matches {
    #[doc(hidden)]
    pub fn new(selection: &Selection, tuning: Tuning, range: impl RangeBounds<u64>) -> Self {
        let sieve = EratosthenesSieve::selecting(selection, tuning);
        match Span::of(range).and_then(|span| selection.starts_within(span)) {
            Some(span) => {
                Self { starts: Primes::new(sieve, span.range()), most: selection.has_forms().then(|| span.len()) }
            }
            None => Self { starts: Primes::new(sieve, 0..0), most: None },
        }
    }
}

impl Iterator for Matches {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.starts.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.most.map_or_else(|| self.starts.size_hint().1, |most| most.try_into().ok()))
    }

    fn count(self) -> usize {
        self.starts.count()
    }

    fn last(self) -> Option<u64> {
        self.starts.last()
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(self, state: B, f: F) -> B {
        self.starts.fold(state, f)
    }
}

impl DoubleEndedIterator for Matches {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        self.starts.next_back()
    }
}

impl FusedIterator for Matches {}
