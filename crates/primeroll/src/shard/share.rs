//! One process's share of a range.

use std::fmt;

use primeroll_wide::WideSpan;

use super::error::ShardError;
use crate::options::Order;

/// One of several equal, consecutive shares of a range. The default is the whole.
///
/// A tuplet belongs to the share of its smallest member. Shares may be empty.
///
/// ```
/// use primeroll::{Shard, Sieve};
///
/// let count = |index| Sieve::new().shard(Shard::new(index, 2).unwrap()).count(..100).unwrap();
/// assert_eq!((count(0), count(1)), (15, 10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Shard {
    /// Share `index`, from 0, of `count`.
    ///
    /// # Errors
    /// Unless `index` is below `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, ShardError> {
        if index < count { Ok(Self { index, count }) } else { Err(ShardError::Index(index, count)) }
    }

    /// Which share it is, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many shares there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Its share of `span`, counted from the end that `order` starts at. Saved state depends on this formula.
    #[doc(hidden)]
    pub fn part(self, span: WideSpan, order: Order) -> Option<WideSpan> {
        let index = if order == Order::Ascending { self.index } else { self.count - 1 - self.index };
        // A share starts `len * index / count` integers in. The length is taken apart, since it can be 2^128.
        let (count, distance) = (u128::from(self.count), span.last - span.first);
        let (whole, left_over) = (distance / count, distance % count + 1);
        let edge = |index: u32| span.first + whole * u128::from(index) + left_over * u128::from(index) / count;
        if index + 1 == self.count {
            WideSpan::of(edge(index)..=span.last)
        } else {
            WideSpan::of(edge(index)..edge(index + 1))
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
