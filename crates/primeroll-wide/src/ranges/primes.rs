//! The iterator over the primes or the matches of a range, from either end.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt;
use core::iter::FusedIterator;

use primeroll_eratosthenes::{Matches, Selection, Tuning};

use super::cost::Cut;
use super::memory::narrow_memory;
use super::pieces::PieceSieve;
use crate::certainty::Certainty;
use crate::span::WideSpan;

/// Each window is this many times longer than the one before it, so the work done ahead stays in proportion to that
/// which was wanted.
const RAMP: u128 = 2;

/// The primes of a range, or the number that names each match, in order from either end.
///
/// See [`primes`](crate::primes) and [`Search::matches`](crate::Search::matches).
#[derive(Clone)]
pub struct Primes {
    /// The matches that lie wholly below 2^64.
    narrow: Option<Box<Matches>>,
    wide: Option<Box<Windows>>,
}

/// The matches that reach past 2^64: those in `front`, then those that start in `unsieved`, then those in `back`.
#[derive(Clone)]
struct Windows {
    sieve: PieceSieve,
    front: End,
    unsieved: Option<WideSpan>,
    back: End,
}

/// What is left of the last window that one end took.
#[derive(Clone)]
struct End {
    matches: vec::IntoIter<u128>,
    next_len: u128,
}

impl Primes {
    pub(crate) fn new(span: Option<WideSpan>, selection: &Selection, certainty: Certainty) -> Self {
        let width = selection.width();
        let (narrow, wide) =
            span.and_then(|span| span.starts(selection)).map_or((None, None), |starts| starts.split_for(selection));
        let narrow = narrow.map(|starts| {
            let tuning = Tuning::within(span.and_then(narrow_memory));
            Box::new(Matches::new(selection, tuning, starts.first..=starts.last + width))
        });
        let wide = wide.map(|starts| {
            let sieve = PieceSieve::new(selection, certainty, None);
            let end = End { matches: vec::IntoIter::default(), next_len: sieve.opening_len() };
            Box::new(Windows { sieve, front: end.clone(), unsieved: Some(starts), back: end })
        });
        Self { narrow, wide }
    }
}

impl End {
    /// Takes a window that `cut` cuts from `starts`, and returns it.
    fn refill(&mut self, sieve: &mut PieceSieve, starts: WideSpan, cut: Cut) -> WideSpan {
        let window = sieve.fit(starts, cut, self.next_len);
        // The old buffer goes first, so that the two are never held together.
        self.matches = vec::IntoIter::default();
        self.matches = sieve.matches(window).into_iter();
        self.next_len = window.len().saturating_mul(RAMP);
        window
    }
}

impl Windows {
    fn next(&mut self) -> Option<u128> {
        while self.front.matches.len() == 0 {
            let Some(starts) = self.unsieved else { return self.back.matches.next() };
            let window = self.front.refill(&mut self.sieve, starts, WideSpan::prefix);
            self.unsieved = starts.above(window.last);
        }
        self.front.matches.next()
    }

    fn next_back(&mut self) -> Option<u128> {
        while self.back.matches.len() == 0 {
            let Some(starts) = self.unsieved else { return self.front.matches.next_back() };
            let window = self.back.refill(&mut self.sieve, starts, WideSpan::suffix);
            self.unsieved = starts.below(window.first);
        }
        self.back.matches.next_back()
    }
}

impl Iterator for Primes {
    type Item = u128;

    #[inline]
    fn next(&mut self) -> Option<u128> {
        if let Some(narrow) = &mut self.narrow {
            match narrow.next() {
                Some(start) => return Some(start.into()),
                None => self.narrow = None,
            }
        }
        self.wide.as_mut()?.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.narrow.as_ref().map_or((0, Some(0)), |narrow| narrow.size_hint());
        let Some(wide) = &self.wide else { return (least, most) };
        let found = wide.front.matches.len() + wide.back.matches.len();
        let unsieved = usize::try_from(wide.unsieved.map_or(0, WideSpan::len)).ok();
        let most = most.zip(unsieved).and_then(|(most, unsieved)| most.checked_add(unsieved)?.checked_add(found));
        (least.saturating_add(found), most)
    }

    fn last(mut self) -> Option<u128> {
        self.next_back()
    }

    #[inline]
    fn fold<B, F: FnMut(B, u128) -> B>(self, mut state: B, mut f: F) -> B {
        if let Some(narrow) = self.narrow {
            state = (*narrow).fold(state, |state, start| f(state, start.into()));
        }
        match self.wide {
            Some(mut wide) => core::iter::from_fn(|| wide.next()).fold(state, f),
            None => state,
        }
    }
}

impl DoubleEndedIterator for Primes {
    #[inline]
    fn next_back(&mut self) -> Option<u128> {
        if let Some(wide) = &mut self.wide {
            match wide.next_back() {
                None => self.wide = None,
                start => return start,
            }
        }
        self.narrow.as_mut()?.next_back().map(u128::from)
    }
}

impl FusedIterator for Primes {}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unsieved = self.wide.as_ref().and_then(|wide| wide.unsieved);
        f.debug_struct("Primes").field("narrow", &self.narrow).field("unsieved", &unsieved).finish_non_exhaustive()
    }
}
