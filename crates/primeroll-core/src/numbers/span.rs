//! The one form that every range takes inside the sieves.

use core::ops::{Bound, Range, RangeBounds, RangeInclusive};

/// The integers from `first` to `last`, both included. Never empty: an empty range is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The smallest.
    pub first: u64,
    /// The largest.
    pub last: u64,
}

impl Span {
    /// The integers of `range`, if it has any.
    pub fn of(range: impl RangeBounds<u64>) -> Option<Self> {
        let first = match range.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(&before) => before.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let last = match range.end_bound() {
            Bound::Included(&last) => last,
            Bound::Excluded(&after) => after.checked_sub(1)?,
            Bound::Unbounded => u64::MAX,
        };
        (first <= last).then_some(Self { first, last })
    }

    /// How many integers it holds. All of `u64` reports one too few.
    #[expect(clippy::len_without_is_empty, reason = "a span is never empty")]
    pub fn len(self) -> u64 {
        (self.last - self.first).saturating_add(1)
    }

    /// Whether `n` lies in the span.
    #[inline]
    pub fn contains(self, n: u64) -> bool {
        self.range().contains(&n)
    }

    /// The span as a standard range.
    #[inline]
    pub fn range(self) -> RangeInclusive<u64> {
        self.first..=self.last
    }

    /// The first `len` integers: at least one, and at most all.
    pub fn prefix(self, len: u64) -> Self {
        Self { last: self.first.saturating_add(len.max(1) - 1).min(self.last), ..self }
    }

    /// The last `len` integers: at least one, and at most all.
    pub fn suffix(self, len: u64) -> Self {
        Self { first: self.last.saturating_sub(len.max(1) - 1).max(self.first), ..self }
    }

    /// The part strictly above `n`.
    pub fn above(self, n: u64) -> Option<Self> {
        Self::of(n.checked_add(1)?.max(self.first)..=self.last)
    }

    /// The part strictly below `n`.
    pub fn below(self, n: u64) -> Option<Self> {
        Self::of(self.first..=n.checked_sub(1)?.min(self.last))
    }
}

/// Bounds on a number of items, as [`Iterator::size_hint`] gives them.
pub fn size_hint(items: RangeInclusive<u64>) -> (usize, Option<usize>) {
    (usize::try_from(*items.start()).unwrap_or(usize::MAX), usize::try_from(*items.end()).ok())
}

/// Removes up to `count` indices from the front of `left`, unless it is empty.
#[inline]
pub fn take(left: &mut Range<usize>, count: usize) -> Option<Range<usize>> {
    let taken = left.start..left.end.min(left.start.saturating_add(count));
    if taken.is_empty() {
        return None;
    }
    left.start = taken.end;
    Some(taken)
}
