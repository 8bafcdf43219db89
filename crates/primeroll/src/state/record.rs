//! The JSON form of reports and checkpoints. Every later release must read what this writes.

use std::fmt::Display;

use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, WideSpan};
use serde::{Deserialize, Serialize};

use super::saved::Saved;
use crate::encoding::{self, Exact, Json};
use crate::jobs::{Job, Sharing, USER_PREFIX};
use crate::shard::Shard;

/// The latest version. A checkpoint is written in the earliest that can express it.
const VERSION: u64 = 3;

/// The tasks of versions 1 and 2.
const FIRST_TASKS: [&str; 3] = ["count", "sum", "gaps"];

/// In those versions the fields of a result and of terms may come in any order, and the checksum is for this one.
const FIELD_ORDER: [&str; 16] = [
    "of", "check", "ends", "records", "length", "after", "x", "y", "z", "k", "start", "next", "stop", "step", "value",
    "carries",
];

/// What stands for the result in a share of the terms.
const TERMS_NAME: &str = "terms";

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
    terms: Option<Json>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    check: Option<Json>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReportRecord {
    start: Exact<u128>,
    stop: Exact<u128>,
    selection: SelectionRecord,
    /// Only a job whose range or members pass `u64` has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    certainty: Option<CertaintyRecord>,
    shard: u32,
    shards: u32,
    /// The value under the task's name, or a [`TermsRecord`] under [`TERMS_NAME`].
    result: Json,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
enum SelectionRecord {
    Primes,
    Tuplet(u32),
    Pattern(Vec<Exact<u64>>),
    Progression {
        modulus: Exact<u128>,
        residue: Exact<u128>,
    },
    Smooth(Exact<u128>),
    /// The `a` and `b` of each `a * n + b`.
    Forms(Vec<[Exact<i128>; 2]>),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TermsRecord {
    of: String,
    check: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum CertaintyRecord {
    Proved,
    Probable,
}

impl From<&Job> for SelectionRecord {
    fn from(Job { selection, smooth, .. }: &Job) -> Self {
        if let Some(bound) = smooth {
            return Self::Smooth(Exact(*bound));
        }
        let members = &selection.shapes()[0];
        match members.len() as u32 {
            _ if selection.has_forms() => {
                Self::Forms(members.iter().map(|form| [Exact(form.slope), Exact(form.intercept)]).collect())
            }
            1 if selection.modulus() == 1 => Self::Primes,
            1 => Self::Progression { modulus: Exact(selection.modulus()), residue: Exact(selection.residue()) },
            size if Selection::tuplets(size).as_ref() == Ok(selection) => Self::Tuplet(size),
            _ => Self::Pattern(members.iter().map(|form| Exact(form.intercept as u64)).collect()),
        }
    }
}

impl TryFrom<SelectionRecord> for Selection {
    type Error = DecodeError;

    fn try_from(record: SelectionRecord) -> Result<Self, DecodeError> {
        let selection = match record {
            SelectionRecord::Primes | SelectionRecord::Smooth(_) => Ok(Self::default()),
            SelectionRecord::Forms(forms) => Self::forms(&Vec::from_iter(forms.iter().map(|[a, b]| (a.0, b.0)))),
            SelectionRecord::Tuplet(size) => Self::tuplets(size),
            SelectionRecord::Pattern(offsets) => Self::pattern(&Vec::from_iter(offsets.iter().map(|offset| offset.0))),
            SelectionRecord::Progression { modulus, residue } => Self::wide_progression(modulus.0, residue.0),
        };
        selection.map_err(damaged)
    }
}

impl ReportRecord {
    pub(crate) fn new(job: &Job, shard: Shard, value: &Json) -> Self {
        let (start, stop) = job.span.map_or((1, 0), |span| (span.first, span.last));
        let result = match job.sharing {
            Sharing::Range => Json::tagged(&job.name, value.clone()),
            Sharing::Terms { check } => {
                let terms = encoding::encode(&TermsRecord { of: job.name.clone(), check });
                Json::tagged(TERMS_NAME, terms.expect("a string and a flag encode"))
            }
        };
        Self {
            start: Exact(start),
            stop: Exact(stop),
            selection: job.into(),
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

    fn into_parts(self) -> Result<(Job, Shard, Json), DecodeError> {
        let (name, sharing, value) = match self.result.only_field() {
            Some((TERMS_NAME, terms)) => {
                let TermsRecord { of, check } = encoding::decode(terms).map_err(damaged)?;
                (of, Sharing::Terms { check }, Json::Null)
            }
            Some((name, value)) => (name.into(), Sharing::Range, value.clone()),
            None => return Err(damaged("its result does not name one task")),
        };
        let certainty = match self.certainty {
            Some(CertaintyRecord::Probable) => Certainty::Probable,
            _ => Certainty::Proved,
        };
        let span = WideSpan::of(self.start.0..=self.stop.0);
        let smooth = if let SelectionRecord::Smooth(Exact(bound)) = self.selection { Some(bound) } else { None };
        let job = Job { name, span, selection: self.selection.try_into()?, smooth, sharing, certainty };
        if job.is_wide() != self.certainty.is_some() {
            return Err(damaged("a range has a certainty just when it passes 2^64"));
        }
        Ok((job, Shard::new(self.shard, self.shards).map_err(damaged)?, value))
    }
}

/// Why bytes are not a checkpoint.
#[derive(Debug)]
pub(super) enum DecodeError {
    Damaged(String),
    Newer(u64),
}

fn damaged(reason: impl Display) -> DecodeError {
    DecodeError::Damaged(reason.to_string())
}

fn least_version(saved: &Saved) -> u64 {
    let Saved { job, terms, check, .. } = saved;
    let has_terms = job.sharing != Sharing::Range || terms.is_some() || check.is_some();
    let has_new_selection = job.selection.modulus() > u64::MAX.into() || (has_terms && !job.selection.is_all_primes());
    if has_new_selection
        || job.selection.has_forms()
        || job.smooth.is_some()
        || !FIRST_TASKS.contains(&job.name.as_str())
    {
        3
    } else if has_terms || job.is_wide() {
        2
    } else {
        1
    }
}

/// These records hold only strings, small numbers and lists, which always serialise.
fn compact(record: &impl Serialize) -> String {
    serde_json::to_string(record).unwrap_or_default()
}

fn checksum(state: &StateRecord) -> String {
    format!("{:08x}", crc32fast::hash(compact(state).as_bytes()))
}

pub(super) fn encode(saved: Saved) -> String {
    let (version, report) = (least_version(&saved), ReportRecord::new(&saved.job, saved.shard, &saved.value));
    let next = saved.rest.map(|rest| Exact(rest.first));
    let state = StateRecord { report, next, terms: saved.terms, check: saved.check };
    compact(&FileRecord { version, checksum: checksum(&state), state }) + "\n"
}

pub(super) fn decode(bytes: &[u8]) -> Result<Saved, DecodeError> {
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
    let FileRecord { version, mut state, checksum: found } = serde_json::from_slice(bytes).map_err(unreadable)?;
    if version < 3 {
        for json in [Some(&mut state.report.result), state.terms.as_mut(), state.check.as_mut()].into_iter().flatten() {
            json.sort_fields(&|name| FIELD_ORDER.iter().position(|&field| field == name));
        }
    }
    if found != checksum(&state) {
        return Err(damaged("its checksum does not match"));
    }

    let (job, shard, value) = state.report.into_parts()?;
    let rest = match (state.next, job.starts(shard).filter(|_| job.sharing == Sharing::Range)) {
        (None, _) => None,
        (Some(Exact(next)), Some(whole)) if whole.contains(next) => Some(WideSpan { first: next, ..whole }),
        _ => return Err(damaged("its position is outside its shard")),
    };
    let saved = Saved { job, shard, value, rest, terms: state.terms, check: state.check };
    if version < least_version(&saved) {
        return Err(damaged("it has fields that its version lacks"));
    }
    Ok(saved)
}

/// A job in words, for error messages.
pub(super) fn describe(job: &Job, shards: u32) -> String {
    let task = match job.name.strip_prefix(USER_PREFIX) {
        Some(name) => format!("reduction {name:?}"),
        None => job.name.escape_debug().to_string(),
    };
    let probable = if job.certainty == Certainty::Proved { "" } else { "probable " };
    let selection = match SelectionRecord::from(job) {
        // The other tasks need not be about primes.
        SelectionRecord::Primes if probable.is_empty() && !FIRST_TASKS.contains(&job.name.as_str()) => String::new(),
        SelectionRecord::Primes => format!(" of {probable}primes"),
        SelectionRecord::Smooth(bound) => format!(" of {}-smooth numbers", bound.0),
        SelectionRecord::Forms(_) => {
            let forms = Vec::from_iter(job.selection.shapes()[0].iter().map(ToString::to_string));
            format!(" of the {probable}forms {}", forms.join(","))
        }
        SelectionRecord::Tuplet(size) => format!(" of {probable}{size}-tuplets"),
        SelectionRecord::Pattern(offsets) => {
            let offsets = Vec::from_iter(offsets.iter().map(|offset| offset.0.to_string()));
            format!(" of the {probable}pattern {}", offsets.join(","))
        }
        SelectionRecord::Progression { modulus, residue } => {
            format!(" of {probable}primes {} mod {}", residue.0, modulus.0)
        }
    };
    let (start, stop) = job.span.map_or((1, 0), |span| (span.first, span.last));
    let sharing = if shards == 1 { String::new() } else { format!(" in {shards} shards") };
    let split = match job.sharing {
        Sharing::Range => "",
        Sharing::Terms { check: false } => " split by terms",
        Sharing::Terms { check: true } => " split by terms and checked",
    };
    format!("the {task}{selection} from {start} to {stop}{sharing}{split}")
}
