//! How many matches there are in each residue class.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::{ControlFlow, RangeInclusive};

use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;
use serde::{Deserialize, Serialize};

use super::built_in::{BuiltIn, len};
use crate::encoding::Exact;
use crate::engines::{Crew, MIN_MEMORY, MatchSource, Matches, Request, Steps, classifying_nanoseconds};
use crate::error::{Error, ReductionError, refuse_if};
use crate::from_zero::{Gourdon, Shortcut};
use crate::input::{Divisible, Input, Offsets, Visit};
use crate::reduction::Reduction;
use crate::threads::{Monitor, default_threads};

/// The most rows of a table of primes.
const MAX_ROWS: u64 = 1_000_000;

/// A part of the range lists its matches until it has one for this many residues. Then a table is the smaller.
const RESIDUES_PER_MATCH: usize = 4;

/// Tables of up to this many bytes are not counted against a memory limit.
const NEGLIGIBLE_BYTES: u64 = 1 << 14;

/// How many primes there are in each residue class of a modulus. With a [selection](crate::Sieve::select), the smallest
/// member of each match is counted.
///
/// All classes take one pass of a sieve. With a modulus up to 4096, all primes are counted from zero where that is
/// faster, up to 1e24.
///
/// ```
/// use primeroll::{Sieve, tasks::CountByResidue};
///
/// let counts = Sieve::new().reduce(&CountByResidue::new(4)?, ..100)?;
/// assert!(counts.iter().eq([(1, 11), (2, 1), (3, 13)]));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CountByResidue {
    modulus: u32,
}

impl CountByResidue {
    /// The task for `modulus`. See the type for an example.
    ///
    /// # Errors
    /// If that is 0, or if its table could have more than a million rows.
    pub fn new(modulus: u64) -> Result<Self, Error> {
        refuse_if(modulus == 0, "the modulus must not be 0")?;
        let primes = prime_factors(modulus);
        let rows = primes.iter().fold(modulus, |classes, prime| classes - classes / prime) + primes.len() as u64;
        refuse_if(rows > MAX_ROWS, "a table of residues can have a million rows at most. Count one residue at a time")?;
        Ok(Self { modulus: modulus.try_into().expect("a larger modulus has more rows") })
    }
}

fn prime_factors(modulus: u64) -> Vec<u64> {
    primeroll_core::factor(modulus).iter().flat_map(|factored| factored.factors()).map(|(prime, _)| prime).collect()
}

/// The value of [`CountByResidue`], which has an example.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "CountsRecord", try_from = "CountsRecord")]
pub struct ResidueCounts {
    modulus: u32,
    /// The residues of the matches, while they are few. So a short part of the range never clears a long table.
    listed: Vec<u32>,
    /// Once they are many, the count of each residue modulo 2^64.
    table: Vec<u64>,
    /// How often those have wrapped around, which only work from zero can make them do.
    wraps: BTreeMap<u32, u64>,
}

impl ResidueCounts {
    /// Each residue that is prime to the modulus or has a match, with its count, ascending.
    pub fn iter(&self) -> impl Iterator<Item = (u64, u128)> + '_ {
        let mut listed = self.listed.clone();
        listed.sort_unstable();
        let count = move |residue: u32| {
            let listed = listed.partition_point(|&n| n <= residue) - listed.partition_point(|&n| n < residue);
            let (low, high) = (self.table.get(residue as usize), self.wraps.get(&residue));
            listed as u128 + u128::from(*low.unwrap_or(&0)) + (u128::from(*high.unwrap_or(&0)) << u64::BITS)
        };
        let primes = prime_factors(self.modulus.into());
        let rows = (0..self.modulus).map(move |residue| (u64::from(residue), count(residue)));
        rows.filter(move |&(residue, count)| count > 0 || primes.iter().all(|prime| residue % prime != 0))
    }

    /// The table, into which all listed matches are moved first.
    fn table(&mut self) -> &mut [u64] {
        if self.table.is_empty() {
            self.table = vec![0; self.modulus as usize];
            for residue in std::mem::take(&mut self.listed) {
                self.table[residue as usize] += 1;
            }
        }
        &mut self.table
    }

    /// Adds to the count of `residue`, modulo 2^128.
    fn add(&mut self, residue: u32, count: u128) {
        let low = &mut self.table()[residue as usize];
        let sum = count.wrapping_add((*low).into());
        *low = sum as u64;
        if sum >> u64::BITS > 0 {
            let wraps = self.wraps.entry(residue).or_default();
            *wraps = wraps.wrapping_add((sum >> u64::BITS) as u64);
        }
    }
}

impl PartialEq for ResidueCounts {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus && self.iter().eq(other.iter())
    }
}

impl Eq for ResidueCounts {}

impl std::fmt::Debug for ResidueCounts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Reduction for CountByResidue {
    type Input = Classified;
    type Value = ResidueCounts;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        format!("count-mod-{}", self.modulus)
    }

    fn input(&self) -> Classified {
        Classified { table_bytes: u64::from(self.modulus) * size_of::<u64>() as u64 }
    }

    fn empty(&self) -> ResidueCounts {
        ResidueCounts { modulus: self.modulus, listed: Vec::new(), table: Vec::new(), wraps: BTreeMap::new() }
    }

    fn add(&self, counts: &mut ResidueCounts, Matches { base, offsets }: Matches<'_>) -> Result<(), ReductionError> {
        let modulus = u64::from(self.modulus);
        let (reciprocal, base) = (u64::MAX / modulus, (base % u128::from(modulus)) as u64);
        let reduce = |n: u64| n.min(n.wrapping_sub(modulus));
        // Barrett's quotient is short by one at most.
        let quotient = |n: u64| ((u128::from(n) * u128::from(reciprocal)) >> u64::BITS) as u64;
        let residues = offsets.iter().map(|&offset| reduce(reduce(offset - quotient(offset) * modulus) + base));
        if counts.table.is_empty() && (counts.listed.len() + offsets.len()) * RESIDUES_PER_MATCH < modulus as usize {
            counts.listed.extend(residues.map(|residue| residue as u32));
        } else {
            let table = counts.table();
            residues.for_each(|residue| table[residue as usize] += 1);
        }
        Ok(())
    }

    fn merge(&self, lower: &mut ResidueCounts, upper: ResidueCounts) -> Result<(), ReductionError> {
        if lower.modulus != upper.modulus {
            return Err("counts for different moduli cannot be merged".into());
        }
        upper.listed.into_iter().for_each(|residue| lower.add(residue, 1));
        (0..).zip(upper.table).filter(|row| row.1 > 0).for_each(|(residue, count)| lower.add(residue, count.into()));
        upper.wraps.into_iter().for_each(|(residue, wraps)| lower.add(residue, u128::from(wraps) << u64::BITS));
        Ok(())
    }

    fn is_possible(&self, counts: &ResidueCounts, done: RangeInclusive<u128>) -> bool {
        let most = len(&done).div_ceil(self.modulus.into());
        counts.modulus == self.modulus && counts.iter().all(|(_, count)| count <= most)
    }

    fn shortcut(&self, selection: &Selection) -> Option<Shortcut<ResidueCounts>> {
        let task = *self;
        let conversion = move |values: &[u128]| {
            let mut counts = task.empty();
            (0..task.modulus).zip(values).for_each(|(residue, &count)| counts.add(residue, count));
            counts
        };
        let shortcut = || Shortcut::new(Gourdon::by_classes(self.modulus.into()), conversion, classifying_nanoseconds);
        selection.is_all_primes().then(shortcut)
    }
}

impl BuiltIn for CountByResidue {
    fn named(name: &str) -> Option<Self> {
        Self::new(name.strip_prefix("count-mod-")?.parse().ok()?).ok()
    }

    fn print(&self, counts: &ResidueCounts) -> String {
        let mut text = String::new();
        counts.iter().for_each(|(residue, count)| _ = writeln!(text, "{residue}\t{count}"));
        text
    }
}

/// The matches as offsets from a base, from an engine that leaves room in a memory limit for tables of so many bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Classified {
    table_bytes: u64,
}

impl Input for Classified {
    type Integer = u128;
    type Batch<'a> = Matches<'a>;
    type Source = MatchSource;

    fn crew(&self, mut request: Request<'_>) -> Result<Crew<MatchSource>, Error> {
        let resources = &mut request.settings.resources;
        if let Some(limit) = resources.memory_limit.filter(|_| self.table_bytes > NEGLIGIBLE_BYTES) {
            // The job has one table. Each thread has its own, and room for its list or a table that waits to be merged.
            let bytes = |threads: u64| (1 + 2 * threads) * self.table_bytes;
            let needed = bytes(1) + MIN_MEMORY;
            if limit < needed {
                return Err(Error::Memory { needed, available: limit });
            }
            let wanted = resources.threads.unwrap_or_else(default_threads) as u64;
            let threads = wanted.min((limit - self.table_bytes) / (2 * self.table_bytes + MIN_MEMORY));
            (resources.threads, resources.memory_limit) = (Some(threads as usize), Some(limit - bytes(threads)));
        }
        Offsets.crew(request)
    }

    fn read(
        source: &mut MatchSource,
        piece: WideSpan,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        Offsets::read(source, piece, monitor, visit)
    }
}

impl Divisible for Classified {
    fn read_steps(
        source: &mut MatchSource,
        piece: WideSpan,
        steps: Steps,
        monitor: &Monitor<'_>,
        visit: Visit<'_, Self>,
    ) -> ControlFlow<()> {
        Offsets::read_steps(source, piece, steps, monitor, visit)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CountsRecord {
    modulus: Exact<u64>,
    /// Residues and their counts.
    counts: Vec<(Exact<u64>, Exact<u128>)>,
}

impl From<ResidueCounts> for CountsRecord {
    fn from(counts: ResidueCounts) -> Self {
        let rows = counts.iter().map(|(residue, count)| (Exact(residue), Exact(count)));
        Self { modulus: Exact(counts.modulus.into()), counts: rows.collect() }
    }
}

impl TryFrom<CountsRecord> for ResidueCounts {
    type Error = ReductionError;

    fn try_from(CountsRecord { modulus, counts: rows }: CountsRecord) -> Result<Self, ReductionError> {
        let mut counts = CountByResidue::new(modulus.0)?.empty();
        if !rows.iter().map(|row| row.0.0).chain([modulus.0]).is_sorted_by(|lower, upper| lower < upper) {
            return Err("the residues must ascend, and lie below the modulus".into());
        }
        rows.into_iter().for_each(|(residue, count)| counts.add(residue.0 as u32, count.0));
        Ok(counts)
    }
}
