//! The record gaps of a range, in a form whose parts merge exactly.

use alloc::vec::Vec;

/// The distance from one prime to the next. See [`gaps`](crate::gaps).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The upper prime minus the lower.
    pub length: u128,
    /// The lower prime.
    pub after: u128,
}

impl Gap {
    #[doc(hidden)]
    pub fn new(length: u128, after: u128) -> Self {
        Self { length, after }
    }
}

/// The record gaps of some consecutive primes, and the two ends that join them to their neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RecordGaps {
    /// The first prime and the last.
    pub ends: Option<(u128, u128)>,
    /// Each gap that is longer than all before it.
    pub records: Vec<Gap>,
}

impl RecordGaps {
    /// The length that a gap must pass to be a record.
    pub fn longest(&self) -> u128 {
        self.records.last().map_or(0, |gap| gap.length)
    }

    /// Takes in the next prime, or any later one that is at most [`longest`](Self::longest) past the last.
    #[inline]
    pub fn push(&mut self, prime: u128) {
        let (first, after) = self.ends.unwrap_or((prime, prime));
        self.ends = Some((first, prime));
        self.offer(Gap { length: prime - after, after });
    }

    /// Takes in some `primes` as [`push`](Self::push) does, and returns their own ends and records. Those may leave out
    /// any gap that is no longer than a record before them, so they are right only once they are merged with these.
    pub fn extend(&mut self, primes: &[u128]) -> Self {
        let (record, mut added) = (self.longest(), Self::default());
        primes.iter().for_each(|&prime| added.push(prime));
        added.records.retain(|gap| gap.length > record);
        *self = core::mem::take(self).merge(added.clone());
        added
    }

    /// Joins those of the primes that come next.
    pub fn merge(mut self, later: Self) -> Self {
        let Some((next, last)) = later.ends else { return self };
        self.push(next);
        self.ends = self.ends.map(|(first, _)| (first, last));
        for gap in later.records {
            self.offer(gap);
        }
        self
    }

    #[inline]
    fn offer(&mut self, gap: Gap) {
        if gap.length > self.longest() {
            self.records.push(gap);
        }
    }
}
