//! The JSON form of work from zero, which is what format 2 adds. Every later release must read what this writes.

use primeroll_wide::WideSpan;
use serde::{Deserialize, Serialize};

use super::computation::{ALL_STEPS, Cut, Formula, Tally};
use super::difference::{Difference, ends};
use super::share::Share;
use crate::encoding::{Exact, Json, decode, encode};

/// One share.
#[derive(Serialize, Deserialize)]
struct ShareRecord {
    x: Exact<u128>,
    #[serde(flatten)]
    parameters: Json,
    start: Vec<Exact<u64>>,
    next: Vec<Exact<u64>>,
    stop: Vec<Exact<u64>>,
    /// The first step that is left, or null.
    step: Option<Exact<u128>>,
    value: ValueRecord,
    carries: Vec<[Residue; 2]>,
}

/// A number modulo 2^128. It is written as signed, which is shorter.
type Residue = Exact<i128>;

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum ValueRecord {
    One(Residue),
    Several(Vec<Residue>),
}

impl From<&Share> for ShareRecord {
    fn from(share: &Share) -> Self {
        let signed = |n: u128| Exact(n.cast_signed());
        let [start, next, stop] =
            [&share.start, &share.next, &share.stop].map(|cut| cut.iter().copied().map(Exact).collect());
        let value = match share.tally.values[..] {
            [] => ValueRecord::One(Exact(0)),
            [value] => ValueRecord::One(signed(value)),
            _ => ValueRecord::Several(share.tally.values.iter().copied().map(signed).collect()),
        };
        let (x, parameters) = (Exact(share.computation.x()), share.computation.parameters());
        let carries = share.tally.carries.iter().map(|carry| carry.map(signed)).collect();
        Self { x, parameters, start, next, stop, step: share.rest.map(|rest| Exact(rest.first)), value, carries }
    }
}

impl Difference {
    pub(crate) fn encode(&self) -> Json {
        encode(&Vec::from_iter(self.shares.iter().map(ShareRecord::from))).expect("integers encode")
    }

    /// The `steps` of the difference for `span`, or why `json` is not that.
    pub(super) fn decode(json: &Json, formula: &dyn Formula, span: WideSpan, steps: WideSpan) -> Result<Self, String> {
        let records: Vec<ShareRecord> = decode(json).map_err(|error| error.to_string())?;
        if !records.iter().map(|record| record.x.0).eq(ends(span)) {
            return Err("its terms are for another range".into());
        }
        let shares = records.into_iter().map(|record| decode_share(record, formula, steps));
        Ok(Self { steps, shares: shares.collect::<Result<_, _>>()? })
    }
}

fn decode_share(record: ShareRecord, formula: &dyn Formula, steps: WideSpan) -> Result<Share, String> {
    let computation = formula.load(record.x.0, &record.parameters)?;
    let [start, next, stop] =
        [record.start, record.next, record.stop].map(|cut| Cut::from_iter(cut.iter().map(|n| n.0)));
    let (end, rest) = (computation.end(), record.step.map(|step| WideSpan { first: step.0, ..steps }));

    let are_in_order = precedes(&start, &next) && precedes(&next, &stop) && precedes(&stop, &end);
    let are_legal = are_in_order && [&start, &next, &stop].into_iter().all(|cut| computation.is_legal(cut));
    let reach_the_ends = (steps.first != ALL_STEPS.first || start.iter().all(|&place| place == 0))
        && (steps.last != ALL_STEPS.last || stop == end);
    let match_the_step = rest.map_or(next == stop, |rest| steps.contains(rest.first));
    if !(are_legal && reach_the_ends && match_the_step) {
        return Err("its position is outside its share of the terms".into());
    }

    let unsigned = |n: Residue| n.0.cast_unsigned();
    let values = match record.value {
        ValueRecord::One(value) => vec![unsigned(value)],
        ValueRecord::Several(values) => values.into_iter().map(unsigned).collect(),
    };
    let tally = Tally { values, carries: record.carries.into_iter().map(|carry| carry.map(unsigned)).collect() };
    Ok(Share { computation, start, next, stop, tally, rest })
}

/// Whether no kind of work has come further at `cut` than at `other`.
fn precedes(cut: &Cut, other: &Cut) -> bool {
    cut.len() == other.len() && cut.iter().zip(other).all(|(place, other)| place <= other)
}
