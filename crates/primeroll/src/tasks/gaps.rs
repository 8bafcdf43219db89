//! The record gaps of a range, in a form whose parts merge exactly.

/// The distance from one prime to the next. See [`Sieve::gaps`](crate::Sieve::gaps).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The upper prime minus the lower.
    pub length: u64,
    /// The lower prime.
    pub after: u64,
}

/// The record gaps of some consecutive primes, and the two ends that join them to their neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RecordGaps {
    pub(crate) ends: Option<(u64, u64)>,
    pub(crate) records: Vec<Gap>,
}

impl RecordGaps {
    fn longest(&self) -> u64 {
        self.records.last().map_or(0, |gap| gap.length)
    }

    fn offer(&mut self, gap: Gap) {
        if gap.length > self.longest() {
            self.records.push(gap);
        }
    }

    /// Takes in the primes that come next.
    pub(crate) fn extend(mut self, primes: &[u64]) -> Self {
        let (Some(&first), Some(&last)) = (primes.first(), primes.last()) else { return self };
        self = self.merge(Self { ends: Some((first, last)), records: Vec::new() });
        let gaps = primes.iter().zip(&primes[1..]).map(|(&after, next)| Gap { length: next - after, after });
        // Records are rare, and looking for the longest alone has no branch.
        if gaps.clone().map(|gap| gap.length).fold(0, u64::max) > self.longest() {
            for gap in gaps {
                self.offer(gap);
            }
        }
        self
    }

    /// Joins those of the primes that come next.
    pub(crate) fn merge(mut self, later: Self) -> Self {
        let Some((first, after)) = self.ends else { return later };
        let Some((next, last)) = later.ends else { return self };
        self.ends = Some((first, last));
        self.offer(Gap { length: next - after, after });
        for gap in later.records {
            self.offer(gap);
        }
        self
    }
}
