//! Integers that need not be consecutive.

use primeroll_wide::WideSpan;

/// The integers that [`Sieve::fill_at`](crate::Sieve::fill_at) answers for, which has an example.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Points<'a> {
    /// Evenly spaced ones, as many as the buffer holds.
    Steps {
        /// The smallest.
        first: u128,
        /// The distance from each to the next.
        step: u128,
    },
    /// Any of `u64`, in any order.
    Narrow(&'a [u64]),
    /// Any of `u128`, in any order.
    Wide(&'a [u128]),
}

impl Points<'_> {
    /// Whether they are as many as `len`.
    pub(crate) fn has_len(self, len: usize) -> bool {
        match self {
            Self::Steps { first, step } => step
                .checked_mul(len.saturating_sub(1) as u128)
                .and_then(|distance| first.checked_add(distance))
                .is_some(),
            Self::Narrow(points) => points.len() == len,
            Self::Wide(points) => points.len() == len,
        }
    }

    #[inline]
    pub(crate) fn at(self, index: usize) -> u128 {
        match self {
            Self::Steps { first, step } => first + step * index as u128,
            Self::Narrow(points) => points[index].into(),
            Self::Wide(points) => points[index],
        }
    }

    /// Those from the one at `index`.
    pub(crate) fn skip(self, index: usize) -> Self {
        match self {
            Self::Steps { step, .. } => Self::Steps { first: self.at(index), step },
            Self::Narrow(points) => Self::Narrow(&points[index..]),
            Self::Wide(points) => Self::Wide(&points[index..]),
        }
    }

    /// Whether none is less than the one before it.
    pub(crate) fn ascend(self) -> bool {
        match self {
            Self::Steps { .. } => true,
            Self::Narrow(points) => points.is_sorted(),
            Self::Wide(points) => points.is_sorted(),
        }
    }

    /// The integers from the first to the last of `len` that ascend.
    pub(crate) fn span(self, len: usize) -> WideSpan {
        WideSpan { first: self.at(0), last: self.at(len - 1) }
    }

    /// How many of `len` that ascend are less than `n`.
    pub(crate) fn count_below(self, len: usize, n: u128) -> usize {
        match self {
            Self::Steps { first, .. } if n <= first => 0,
            Self::Steps { step: 0, .. } => len,
            Self::Steps { first, step } => (n - first).div_ceil(step).min(len as u128) as usize,
            Self::Narrow(points) => points[..len].partition_point(|&point| u128::from(point) < n),
            Self::Wide(points) => points[..len].partition_point(|&point| point < n),
        }
    }
}
