//! The record gaps between matches.

use std::ops::RangeInclusive;

use primeroll_wide::{self as wide, Gap};
use serde::{Deserialize, Serialize};

use super::built_in::BuiltIn;
use crate::encoding::Exact;
use crate::engines::{Matches, Neighbours};
use crate::error::ReductionError;
use crate::input::GapCandidates;
use crate::reduction::Reduction;

/// Each gap between neighbouring primes or matches that is longer than all before it in the range.
///
/// ```
/// let gaps = primeroll::Sieve::new().reduce(&primeroll::tasks::Gaps, ..100)?;
/// assert_eq!(gaps.records().last().map(|gap| (gap.length, gap.after)), Some((8, 89)));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Gaps;

/// The value of [`Gaps`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "GapsRecord", from = "GapsRecord")]
pub struct RecordGaps(wide::RecordGaps);

impl RecordGaps {
    /// The gaps, ascending.
    pub fn records(&self) -> &[Gap] {
        &self.0.records
    }

    fn join(&mut self, later: wide::RecordGaps) {
        self.0 = std::mem::take(&mut self.0).merge(later);
    }
}

impl Reduction for Gaps {
    type Input = GapCandidates;
    type Value = RecordGaps;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        "gaps".into()
    }

    fn empty(&self) -> RecordGaps {
        RecordGaps(wide::RecordGaps::default())
    }

    fn add(&self, gaps: &mut RecordGaps, neighbours: Neighbours<'_>) -> Result<(), ReductionError> {
        match neighbours {
            Neighbours::Records(later) => gaps.join(later),
            // Records are rare, and looking for the longest alone has no branch.
            Neighbours::All(matches) if u128::from(longest_gap(matches)) <= gaps.0.longest() => {
                let ends = matches.iter().next().zip(matches.iter().next_back());
                gaps.join(wide::RecordGaps { ends, records: Vec::new() });
            }
            Neighbours::All(matches) => matches.iter().for_each(|start| gaps.0.push(start)),
        }
        Ok(())
    }

    fn merge(&self, lower: &mut RecordGaps, upper: RecordGaps) -> Result<(), ReductionError> {
        lower.join(upper.0);
        Ok(())
    }

    fn is_possible(&self, RecordGaps(gaps): &RecordGaps, done: RangeInclusive<u128>) -> bool {
        let Some((first, last)) = gaps.ends else { return gaps.records.is_empty() };
        let lies_within =
            |gap: &Gap| gap.after >= first && gap.after.checked_add(gap.length).is_some_and(|end| end <= last);
        done.contains(&first) && done.contains(&last) && first <= last && gaps.records.iter().all(lies_within)
    }
}

fn longest_gap(Matches { offsets, .. }: Matches<'_>) -> u64 {
    offsets.iter().zip(&offsets[1..]).map(|(after, next)| next - after).fold(0, u64::max)
}

impl BuiltIn for Gaps {
    fn named(name: &str) -> Option<Self> {
        (name == Self.name()).then_some(Self)
    }

    fn print(&self, gaps: &RecordGaps) -> String {
        gaps.records().iter().map(|gap| format!("{}\t{}\n", gap.length, gap.after)).collect()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GapsRecord {
    ends: Option<[Exact<u128>; 2]>,
    records: Vec<GapRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GapRecord {
    length: Exact<u128>,
    after: Exact<u128>,
}

impl From<RecordGaps> for GapsRecord {
    fn from(RecordGaps(gaps): RecordGaps) -> Self {
        let records = gaps.records.iter().map(|gap| GapRecord { length: Exact(gap.length), after: Exact(gap.after) });
        Self { ends: gaps.ends.map(|(first, last)| [Exact(first), Exact(last)]), records: records.collect() }
    }
}

impl From<GapsRecord> for RecordGaps {
    fn from(GapsRecord { ends, records }: GapsRecord) -> Self {
        let records = records.iter().map(|gap| Gap::new(gap.length.0, gap.after.0)).collect();
        Self(wide::RecordGaps { ends: ends.map(|[first, last]| (first.0, last.0)), records })
    }
}
