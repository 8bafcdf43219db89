//! Every gap between matches: how often each length occurs, and where it first does.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::built_in::BuiltIn;
use crate::encoding::Exact;
use crate::engines::Matches;
use crate::error::ReductionError;
use crate::input::Offsets;
use crate::reduction::Reduction;

/// Shorter gaps are counted in an array, which holds nearly all gaps between primes or twins.
const SHORT_GAPS: usize = 1 << 15;

/// For each length of gap between neighbouring primes or matches, how many there are and where the first is.
///
/// ```
/// let table = primeroll::Sieve::new().reduce(&primeroll::tasks::GapTable, ..30)?;
/// assert!(table.rows().eq([(1, 1, 2), (2, 4, 3), (4, 3, 7), (6, 1, 23)]));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct GapTable;

/// The value of [`GapTable`], which has an example.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "TableRecord", from = "TableRecord")]
pub struct GapCounts {
    /// The first match and the last, which join these gaps to their neighbours.
    ends: Option<(u128, u128)>,
    /// For each short length: how many gaps have it, and the match that starts the first.
    counts: Vec<u64>,
    firsts: Vec<u128>,
    /// Those two for each longer one.
    long: BTreeMap<u128, (u64, u128)>,
}

impl GapCounts {
    /// For each length that occurs, ascending: the length, how many gaps have it, and the lower end of the first.
    pub fn rows(&self) -> impl Iterator<Item = (u128, u64, u128)> {
        let short = (0..).zip(self.counts.iter().copied().zip(self.firsts.iter().copied()));
        let all = short.chain(self.long.iter().map(|(&length, &entry)| (length, entry)));
        all.map(|(length, (count, after))| (length, count, after)).filter(|&(_, count, _)| count > 0)
    }

    /// Takes in `more` gaps of one `length`, the first of which starts at `after`. They lie above all that it has.
    fn insert(&mut self, length: u128, more: u64, after: u128) {
        let (count, first) = match usize::try_from(length) {
            Ok(index @ ..SHORT_GAPS) => {
                let len = self.counts.len().max(index + 1);
                self.counts.resize(len, 0);
                self.firsts.resize(len, 0);
                (&mut self.counts[index], &mut self.firsts[index])
            }
            _ => {
                let (count, first) = self.long.entry(length).or_default();
                (count, first)
            }
        };
        if *count == 0 {
            *first = after;
        }
        // Only forged state comes near the end of `u64`, and then it no longer adds up to its range.
        *count = count.saturating_add(more);
    }

    /// Takes in the gap up to the matches that come next, which have these `ends`.
    fn reach(&mut self, ends: Option<(u128, u128)>) {
        let Some((next, last)) = ends else { return };
        if let Some((_, after)) = self.ends {
            self.insert(next - after, 1, after);
        }
        self.ends = Some((self.ends.map_or(next, |(first, _)| first), last));
    }
}

impl Reduction for GapTable {
    type Input = Offsets;
    type Value = GapCounts;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        "gap-table".into()
    }

    fn empty(&self) -> GapCounts {
        GapCounts::default()
    }

    fn add(&self, table: &mut GapCounts, matches: Matches<'_>) -> Result<(), ReductionError> {
        table.reach(matches.iter().next().zip(matches.iter().next_back()));
        let mut pairs = matches.offsets.iter().zip(&matches.offsets[1..]);
        loop {
            // Nearly every gap has a length that has been seen, and this loop over those does nothing else.
            let counts = &mut table.counts[..];
            let unseen = pairs.find(|&(after, next)| {
                let seen = usize::try_from(next - after).ok().and_then(|length| counts.get_mut(length));
                seen.filter(|count| **count > 0).map(|count| *count += 1).is_none()
            });
            let Some((&after, &next)) = unseen else { return Ok(()) };
            table.insert((next - after).into(), 1, matches.base + u128::from(after));
        }
    }

    fn merge(&self, lower: &mut GapCounts, upper: GapCounts) -> Result<(), ReductionError> {
        lower.reach(upper.ends);
        upper.rows().for_each(|(length, count, after)| lower.insert(length, count, after));
        Ok(())
    }

    /// The gaps add up to the distance between the ends.
    fn is_possible(&self, table: &GapCounts, done: RangeInclusive<u128>) -> bool {
        let Some((first, last)) = table.ends else { return table.rows().next().is_none() };
        let add = |sum: u128, (length, count, _): (u128, u64, u128)| sum.checked_add(length.checked_mul(count.into())?);
        done.contains(&first) && done.contains(&last) && table.rows().try_fold(first, add) == Some(last)
    }
}

impl BuiltIn for GapTable {
    fn named(name: &str) -> Option<Self> {
        (name == Self.name()).then_some(Self)
    }

    fn print(&self, table: &GapCounts) -> String {
        table.rows().map(|(length, count, after)| format!("{length}\t{count}\t{after}\n")).collect()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TableRecord {
    ends: Option<[Exact<u128>; 2]>,
    gaps: Vec<RowRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RowRecord {
    length: Exact<u128>,
    count: Exact<u64>,
    after: Exact<u128>,
}

impl From<GapCounts> for TableRecord {
    fn from(table: GapCounts) -> Self {
        let row =
            |(length, count, after)| RowRecord { length: Exact(length), count: Exact(count), after: Exact(after) };
        Self {
            ends: table.ends.map(|(first, last)| [Exact(first), Exact(last)]),
            gaps: table.rows().map(row).collect(),
        }
    }
}

impl From<TableRecord> for GapCounts {
    fn from(record: TableRecord) -> Self {
        let mut table = Self { ends: record.ends.map(|[first, last]| (first.0, last.0)), ..Self::default() };
        record.gaps.iter().for_each(|row| table.insert(row.length.0, row.count.0, row.after.0));
        table
    }
}
