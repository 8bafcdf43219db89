//! The JSON form of work from zero, which is what format 2 adds. Every later release must read what this writes.

use primeroll_combinatorial::{Carry, Cut, Parameters, Quantity, Tally};
use primeroll_core::internal::Span;
use primeroll_wide::WideSpan;
use serde::{Deserialize, Serialize};

use super::exact::Exact;
use crate::engines::{ALL_STEPS, TermShare};
use crate::tasks::{Difference, ends};

/// One share. Numbers modulo 2^128 are written as signed, which is shorter.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ShareRecord {
    x: Exact<u128>,
    y: Exact<u64>,
    z: Exact<u64>,
    k: u32,
    start: CutRecord,
    next: CutRecord,
    stop: CutRecord,
    /// The first step that is left, or null.
    step: Option<Exact<u64>>,
    value: Exact<i128>,
    /// The total and the uses of each.
    carries: Vec<[Exact<i128>; 2]>,
}

type CutRecord = [Exact<u64>; 4];

fn encode_cut(cut: Cut) -> CutRecord {
    [cut.easy, cut.b, cut.hard, cut.primes].map(Exact)
}

fn decode_cut([easy, b, hard, primes]: CutRecord) -> Cut {
    Cut { easy: easy.0, b: b.0, hard: hard.0, primes: primes.0 }
}

pub(super) fn encode(difference: &Difference) -> Vec<ShareRecord> {
    let signed = |n: u128| Exact(n.cast_signed());
    let encode_share = |share: &TermShare| ShareRecord {
        x: Exact(share.parameters.x()),
        y: Exact(share.parameters.y()),
        z: Exact(share.parameters.z()),
        k: share.parameters.k(),
        start: encode_cut(share.start),
        next: encode_cut(share.next),
        stop: encode_cut(share.stop),
        step: share.rest.map(|rest| Exact(rest.first)),
        value: signed(share.tally.value),
        carries: share.tally.carries.iter().map(|carry| [carry.total, carry.uses].map(signed)).collect(),
    };
    difference.shares.iter().map(encode_share).collect()
}

/// The `steps` of the difference for `span`, or why the records are not that.
pub(super) fn decode(
    records: Vec<ShareRecord>,
    quantity: Quantity,
    span: WideSpan,
    steps: Span,
) -> Result<Difference, String> {
    if !records.iter().map(|record| record.x.0).eq(ends(span)) {
        return Err("its terms are for another range".into());
    }
    let shares = records.into_iter().map(|record| decode_share(record, quantity, steps));
    Ok(Difference { steps, shares: shares.collect::<Result<_, _>>()? })
}

fn decode_share(record: ShareRecord, quantity: Quantity, steps: Span) -> Result<TermShare, String> {
    let parameters =
        Parameters::new(quantity, record.x.0, record.y.0, record.z.0, record.k).map_err(|error| error.to_string())?;
    let [start, next, stop] = [record.start, record.next, record.stop].map(decode_cut);
    let rest = record.step.map(|step| Span { first: step.0, ..steps });

    let are_legal = [start, next, stop].iter().all(|cut| cut.is_legal(&parameters));
    let are_in_order = start.precedes(next) && next.precedes(stop);
    let reach_the_ends = (steps.first != ALL_STEPS.first || start == Cut::START)
        && (steps.last != ALL_STEPS.last || stop == Cut::end(&parameters));
    let match_the_step = rest.map_or(next == stop, |rest| steps.contains(rest.first));
    if !(are_legal && are_in_order && reach_the_ends && match_the_step) {
        return Err("its position is outside its share of the terms".into());
    }

    let carry =
        |[total, uses]: [Exact<i128>; 2]| Carry { total: total.0.cast_unsigned(), uses: uses.0.cast_unsigned() };
    let tally =
        Tally { value: record.value.0.cast_unsigned(), carries: record.carries.into_iter().map(carry).collect() };
    Ok(TermShare { parameters, start, next, stop, tally, rest })
}
