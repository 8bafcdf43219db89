//! The JSON form of reports and checkpoints. Every later release must read what this writes.

use std::fmt::Display;

use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, Gap, RecordGaps, Sum, WideSpan};
use serde::{Deserialize, Serialize, Serializer};

use super::checkpoint::Checkpoint;
use super::exact::Exact;
use super::terms_record::{self, ShareRecord};
use crate::engines::ALL_STEPS;
use crate::shard::Shard;
use crate::tasks::{Job, Report, Sharing, Summary, Task, shard_steps};

/// The latest version. A checkpoint is written in the earliest that can express it.
const VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FileRecord {
    version: u64,
    state: StateRecord,
    /// CRC-32 of `state` as compact JSON, in the order of these declarations.
    checksum: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StateRecord {
    report: ReportRecord,
    /// The first start that the result does not cover, or null when the shard is finished.
    next: Option<Exact<u128>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    terms: Option<Vec<ShareRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    check: Option<Vec<ShareRecord>>,
}

impl StateRecord {
    fn least_version(&self) -> u64 {
        let is_split = matches!(self.report.result, ResultRecord::Terms { .. });
        if is_split || self.report.certainty.is_some() || self.terms.is_some() || self.check.is_some() { 2 } else { 1 }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ReportRecord {
    start: Exact<u128>,
    stop: Exact<u128>,
    selection: SelectionRecord,
    /// Only a range that passes `u64` has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    certainty: Option<CertaintyRecord>,
    shard: u32,
    shards: u32,
    result: ResultRecord,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
enum SelectionRecord {
    Primes,
    Tuplet(u32),
    Pattern(Vec<Exact<u64>>),
    Progression { modulus: Exact<u64>, residue: Exact<u64> },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
enum ResultRecord {
    Count(Exact<u128>),
    Sum(Exact<Sum>),
    Gaps { ends: Option<[Exact<u128>; 2]>, records: Vec<GapRecord> },
    Terms { of: QuantityRecord, check: bool },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum CertaintyRecord {
    Proved,
    Probable,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum QuantityRecord {
    Count,
    Sum,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GapRecord {
    length: Exact<u128>,
    after: Exact<u128>,
}

impl From<&Selection> for SelectionRecord {
    fn from(selection: &Selection) -> Self {
        let (modulus, residue) = selection.class();
        let offsets = &selection.shapes()[0];
        match offsets.len() as u32 {
            1 if modulus == 1 => Self::Primes,
            1 => Self::Progression { modulus: Exact(modulus), residue: Exact(residue) },
            size if Selection::tuplets(size).as_ref() == Ok(selection) => Self::Tuplet(size),
            _ => Self::Pattern(offsets.iter().copied().map(Exact).collect()),
        }
    }
}

impl From<&Report> for ReportRecord {
    fn from(Report { job, shard, summary, .. }: &Report) -> Self {
        let (start, stop) = job.span.map_or((1, 0), |span| (span.first, span.last));
        let result = match (job.task, job.sharing) {
            (Task::Count, Sharing::Range) => ResultRecord::Count(Exact(summary.count)),
            (Task::Sum, Sharing::Range) => ResultRecord::Sum(Exact(summary.sum)),
            (Task::Count, Sharing::Terms { check }) => ResultRecord::Terms { of: QuantityRecord::Count, check },
            (Task::Sum, Sharing::Terms { check }) => ResultRecord::Terms { of: QuantityRecord::Sum, check },
            (Task::Gaps, _) => ResultRecord::Gaps {
                ends: summary.gaps.ends.map(|(first, last)| [Exact(first), Exact(last)]),
                records: summary
                    .gaps
                    .records
                    .iter()
                    .map(|gap| GapRecord { length: Exact(gap.length), after: Exact(gap.after) })
                    .collect(),
            },
        };
        Self {
            start: Exact(start),
            stop: Exact(stop),
            selection: (&job.selection).into(),
            certainty: match job.certainty {
                _ if !job.is_wide() => None,
                Certainty::Proved => Some(CertaintyRecord::Proved),
                _ => Some(CertaintyRecord::Probable),
            },
            shard: shard.index(),
            shards: shard.count(),
            result,
        }
    }
}

/// Why bytes are not a checkpoint.
#[derive(Debug)]
pub(super) enum DecodeError {
    Damaged(String),
    Newer(u64),
}

fn damaged(reason: impl Display) -> DecodeError {
    DecodeError::Damaged(reason.to_string().escape_debug().to_string().replace("\\\"", "\""))
}

impl TryFrom<ReportRecord> for Report {
    type Error = DecodeError;

    fn try_from(record: ReportRecord) -> Result<Self, DecodeError> {
        let selection = match record.selection {
            SelectionRecord::Primes => Ok(Selection::default()),
            SelectionRecord::Tuplet(size) => Selection::tuplets(size),
            SelectionRecord::Pattern(offsets) => {
                Selection::pattern(&offsets.iter().map(|offset| offset.0).collect::<Vec<_>>())
            }
            SelectionRecord::Progression { modulus, residue } => Selection::progression(modulus.0, residue.0),
        };
        let sharing = match record.result {
            ResultRecord::Terms { check, .. } => Sharing::Terms { check },
            _ => Sharing::Range,
        };
        let (task, summary) = match record.result {
            ResultRecord::Terms { of: QuantityRecord::Count, .. } => (Task::Count, Summary::default()),
            ResultRecord::Terms { of: QuantityRecord::Sum, .. } => (Task::Sum, Summary::default()),
            ResultRecord::Count(Exact(count)) => (Task::Count, Summary { count, ..Summary::default() }),
            ResultRecord::Sum(Exact(sum)) => (Task::Sum, Summary { sum, ..Summary::default() }),
            ResultRecord::Gaps { ends, records } => {
                let records = records.iter().map(|gap| Gap::new(gap.length.0, gap.after.0)).collect();
                (
                    Task::Gaps,
                    Summary {
                        gaps: RecordGaps { ends: ends.map(|[first, last]| (first.0, last.0)), records },
                        ..Summary::default()
                    },
                )
            }
        };
        let certainty = match record.certainty {
            Some(CertaintyRecord::Probable) => Certainty::Probable,
            _ => Certainty::Proved,
        };
        let span = WideSpan::of(record.start.0..=record.stop.0);
        let job = Job::new(task, span, selection.map_err(damaged)?, sharing, certainty);
        if job.is_wide() != record.certainty.is_some() {
            return Err(damaged("a range has a certainty just when it passes 2^64"));
        }
        Ok(Self::new(job, Shard::new(record.shard, record.shards).map_err(damaged)?, summary))
    }
}

/// These records hold only strings, small numbers and lists, which always serialise.
fn compact(record: &impl Serialize) -> String {
    serde_json::to_string(record).unwrap_or_default()
}

fn checksum(state: &StateRecord) -> String {
    format!("{:08x}", crc32fast::hash(compact(state).as_bytes()))
}

pub(super) fn encode(checkpoint: &Checkpoint) -> String {
    let state = StateRecord {
        report: (&checkpoint.report).into(),
        next: checkpoint.rest.map(|rest| Exact(rest.first)),
        terms: checkpoint.terms.as_ref().map(terms_record::encode),
        check: checkpoint.check.as_ref().map(terms_record::encode),
    };
    compact(&FileRecord { version: state.least_version(), checksum: checksum(&state), state }) + "\n"
}

pub(super) fn decode(bytes: &[u8]) -> Result<Checkpoint, DecodeError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let unreadable =
        |error: serde_json::Error| if error.is_eof() { damaged("it is cut short") } else { damaged(error) };
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match serde_json::from_slice::<Versioned>(bytes).map_err(unreadable)?.version {
        1..=VERSION => {}
        0 => return Err(damaged("there is no version 0")),
        newer => return Err(DecodeError::Newer(newer)),
    }
    let file: FileRecord = serde_json::from_slice(bytes).map_err(unreadable)?;
    if file.checksum != checksum(&file.state) {
        return Err(damaged("its checksum does not match"));
    }
    if file.version < file.state.least_version() {
        return Err(damaged("it has fields that its version lacks"));
    }
    Checkpoint::try_from(file.state)
}

/// A checksum only catches accidents, so nothing may rely on it to rule out an overflow or a panic.
impl TryFrom<StateRecord> for Checkpoint {
    type Error = DecodeError;

    fn try_from(state: StateRecord) -> Result<Self, DecodeError> {
        let report = Report::try_from(state.report)?;
        let Report { job, shard, summary, .. } = &report;
        let whole = if job.sharing == Sharing::Range { job.starts(*shard) } else { None };
        let (done, rest) = match (whole, state.next.map(|next| next.0)) {
            (_, None) => (whole, None),
            (Some(whole), Some(next)) if whole.contains(next) => {
                (whole.below(next), Some(WideSpan { first: next, ..whole }))
            }
            _ => return Err(damaged("its position is outside its shard")),
        };
        if !summary.is_possible(done) {
            return Err(damaged("its result is impossible for its range"));
        }

        // What the terms and the check are over, where the file may have them. A share of the terms must.
        let (terms_span, check_span, steps) = match job.sharing {
            Sharing::Range => (rest, whole.filter(|_| rest.is_none()), ALL_STEPS),
            Sharing::Terms { check } => (job.span, job.span.filter(|_| check), shard_steps(*shard)),
        };
        let decode_terms = |records, span: Option<WideSpan>| match (records, job.quantity(), span) {
            (Some(records), Some(quantity), Some(span)) => {
                terms_record::decode(records, quantity, span, steps).map(Some).map_err(damaged)
            }
            (None, _, _) if job.sharing == Sharing::Range || span.is_none() => Ok(None),
            _ => Err(damaged("its terms do not go with its job")),
        };
        let (terms, check) = (decode_terms(state.terms, terms_span)?, decode_terms(state.check, check_span)?);
        Ok(Self { report, rest, terms, check })
    }
}

/// A job in words, for error messages.
pub(super) fn describe(report: &Report) -> String {
    let ReportRecord { start, stop, selection, shards, .. } = report.into();
    let selection = match selection {
        SelectionRecord::Primes => "primes".into(),
        SelectionRecord::Tuplet(size) => format!("{size}-tuplets"),
        SelectionRecord::Pattern(offsets) => {
            format!("the pattern {}", offsets.iter().map(|offset| offset.0.to_string()).collect::<Vec<_>>().join(","))
        }
        SelectionRecord::Progression { modulus, residue } => format!("primes {} mod {}", residue.0, modulus.0),
    };
    let task = format!("{:?}", report.job.task).to_lowercase();
    let sharing = if shards == 1 { String::new() } else { format!(" in {shards} shards") };
    let split = match report.job.sharing {
        Sharing::Range => "",
        Sharing::Terms { check: false } => " split by terms",
        Sharing::Terms { check: true } => " split by terms and checked",
    };
    let probable = if report.job.certainty == Certainty::Proved { "" } else { "probable " };
    format!("the {task} of {probable}{selection} from {} to {}{sharing}{split}", start.0, stop.0)
}

/// The JSON that `--json` prints. Integers that can be large are strings.
///
/// ```
/// let report = primeroll::Sieve::new().run(primeroll::Task::Count, ..=100)?;
/// assert_eq!(serde_json::to_value(report)?["result"]["count"], "25");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ReportRecord::from(self).serialize(serializer)
    }
}
