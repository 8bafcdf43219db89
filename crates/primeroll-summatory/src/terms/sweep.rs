//! One pass over the sieve of mu, which feeds the lookups and the tail a segment at a time.

use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use primeroll_arithmetic::{BlockSieve, Moebius};
use primeroll_core::internal::Span;

use super::lookups::{self, Band};
use super::tail;
use crate::integers::term;
use crate::tables::Tables;
use crate::tally::{Carry, Tally};
use crate::totals::Totals;

/// What the arguments of Mertens's function in `arguments`, which lie from 1 to u, add to the whole sum.
pub(crate) fn tally(tables: &Tables, arguments: Range<u64>) -> Tally {
    let mut tally = Tally::default();
    let Some(span) = Span::of(arguments.clone()) else { return tally };
    let segment_len =
        |low: u64| tables.tuning.segment_len(tables.parameters.top(), low).min(arguments.end - low) as usize;
    let longest = tables.tuning.segment_len(tables.parameters.top(), span.last).min(span.len()) as usize;
    let (mut segment, mut totals) = (Vec::with_capacity(longest), Totals::new(longest, tables.tuning));
    let mut low = span.first;
    let _ = BlockSieve::<Moebius>::new(None).run(span, |_, mut values| {
        while !values.is_empty() {
            let len = segment_len(low);
            let (taken, rest) = values.split_at(values.len().min(len - segment.len()));
            segment.extend_from_slice(taken);
            values = rest;
            if segment.len() == len {
                add_segment(tables, low, &segment, &mut totals, &mut tally);
                low += len as u64;
                segment.clear();
            }
        }
        if tables.stop.is_due() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    tally
}

/// Joins to `tally` the work of the integers from `low`, at which mu has these values.
fn add_segment(tables: &Tables, low: u64, moebius: &[i8], totals: &mut Totals, tally: &mut Tally) {
    let parameters = &tables.parameters;
    tally.value = tally.value.wrapping_add(tail::by_moebius(parameters, tables.tuning.simd, low, moebius).0 as u128);
    for (index, band) in Band::all().into_iter().enumerate() {
        let (mut first, end) = (low, band.span(0, parameters.v_max()).end.min(low + moebius.len() as u64));
        while first < end {
            let (factors, factors_end) = band.factors(parameters, first);
            totals.fill(first, &moebius[(first - low) as usize..(end.min(factors_end) - low) as usize], factors);
            first = totals.span().end;

            let mut lookups = lookups::sum(tables, band, totals);
            if band.is_last() {
                lookups += tail::by_totals(parameters, totals);
            }
            let mut later = Tally { value: lookups.sum.0 as u128, ..Tally::default() };
            later.carries[index] = Carry { total: term(totals.at(first - 1)).0 as u128, uses: lookups.uses.0 as u128 };
            *tally = tally.merge(later);
        }
    }
}
