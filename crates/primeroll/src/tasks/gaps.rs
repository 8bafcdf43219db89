//! The record gaps among the primes of `u64`.

use primeroll_wide::RecordGaps;

/// The distance from one prime to the next. See [`Sieve::gaps`](crate::Sieve::gaps).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The upper prime minus the lower.
    pub length: u64,
    /// The lower prime.
    pub after: u64,
}

impl Gap {
    /// The same gap, if it lies in `u64`.
    pub(super) fn of_wide(gap: &primeroll_wide::Gap) -> Option<Self> {
        let after = u64::try_from(gap.after).ok()?;
        let length = u64::try_from(gap.length).ok().filter(|&length| after.checked_add(length).is_some())?;
        Some(Self { length, after })
    }
}

/// Takes in the primes that come next.
pub(super) fn extend(mut gaps: RecordGaps, primes: &[u64]) -> RecordGaps {
    let (Some(&first), Some(&last)) = (primes.first(), primes.last()) else { return gaps };
    // Records are rare, and looking for the longest alone has no branch.
    let longest = primes.iter().zip(&primes[1..]).map(|(after, next)| next - after).fold(0, u64::max);
    if u128::from(longest) <= gaps.longest() {
        return gaps.merge(RecordGaps { ends: Some((first.into(), last.into())), records: Vec::new() });
    }
    for &prime in primes {
        gaps.push(prime.into());
    }
    gaps
}
