//! The one form that every range takes inside this crate.

use core::ops::{Bound, RangeBounds, RangeInclusive};

use primeroll_core::internal::Span;
use primeroll_eratosthenes::Selection;

/// The integers from `first` to `last`, both included. Never empty: an empty range is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideSpan {
    /// The smallest integer.
    pub first: u128,
    /// The largest integer.
    pub last: u128,
}

impl WideSpan {
    /// The integers of `range`, if it has any.
    pub fn of(range: impl RangeBounds<u128>) -> Option<Self> {
        let first = match range.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(&before) => before.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let last = match range.end_bound() {
            Bound::Included(&last) => last,
            Bound::Excluded(&after) => after.checked_sub(1)?,
            Bound::Unbounded => u128::MAX,
        };
        (first <= last).then_some(Self { first, last })
    }

    /// How many integers it holds. All of `u128` reports one too few.
    #[expect(clippy::len_without_is_empty, reason = "a span is never empty")]
    pub fn len(self) -> u128 {
        (self.last - self.first).saturating_add(1)
    }

    /// The span as a standard range.
    pub fn range(self) -> RangeInclusive<u128> {
        self.first..=self.last
    }

    /// The span in `u64`, if it fits.
    pub fn to_narrow(self) -> Option<Span> {
        Some(Span { first: self.first.try_into().ok()?, last: self.last.try_into().ok()? })
    }

    /// Whether `n` lies in the span.
    pub fn contains(self, n: u128) -> bool {
        (self.first..=self.last).contains(&n)
    }

    /// The first `len` integers: at least one, and at most all.
    pub fn prefix(self, len: u128) -> Self {
        Self { last: self.first.saturating_add(len.max(1) - 1).min(self.last), ..self }
    }

    /// The last `len` integers: at least one, and at most all.
    pub fn suffix(self, len: u128) -> Self {
        Self { first: self.last.saturating_sub(len.max(1) - 1).max(self.first), ..self }
    }

    /// The part strictly above `n`.
    pub fn above(self, n: u128) -> Option<Self> {
        Self::of(n.checked_add(1)?.max(self.first)..=self.last)
    }

    /// The part strictly below `n`.
    pub fn below(self, n: u128) -> Option<Self> {
        Self::of(self.first..=n.checked_sub(1)?.min(self.last))
    }

    /// Where a match of `selection` must start to lie in this span, with all its members in `u128`.
    pub fn starts(self, selection: &Selection) -> Option<Self> {
        Self::of(selection.starts_in(self.range(), u128::MAX)?)
    }

    /// Parts these starts into the first ones, which fit `u64` with all their members, and the rest.
    ///
    /// If a falling member begins above 2^64, they are all left to the rest.
    pub fn split_for(self, selection: &Selection) -> (Option<Span>, Option<Self>) {
        let words = self.below(1 << 64).and_then(Self::to_narrow);
        let fitting = words.and_then(|words| selection.starts_within(Span { last: u64::MAX, ..words }));
        match words.zip(fitting).filter(|(words, fitting)| words.first == fitting.first) {
            Some((words, fitting)) => {
                (Some(Span { last: words.last.min(fitting.last), ..words }), self.above(fitting.last.into()))
            }
            None => (None, Some(self)),
        }
    }

    /// Parts these starts into those that still fit `u64` with `width` added, and the rest.
    pub fn split(self, width: u64) -> (Option<Span>, Option<Self>) {
        let last_narrow = u128::from(u64::MAX - width);
        (self.below(last_narrow + 1).and_then(Self::to_narrow), self.above(last_narrow))
    }
}

impl From<Span> for WideSpan {
    fn from(span: Span) -> Self {
        Self { first: span.first.into(), last: span.last.into() }
    }
}
