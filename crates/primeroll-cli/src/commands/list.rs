//! `list`.

use std::ops::{Bound, ControlFlow, RangeInclusive};

use primeroll::{Order, Selection, Total};

use crate::arguments::{Format, List};
use crate::failure::Failure;
use crate::options::{announce_shard, narrow_range};
use crate::output::{print, print_bytes, stop_on_failure};
use crate::progress::Display;
use crate::text;

/// Results that one thread has formatted.
#[derive(Default)]
struct Parcel {
    bytes: Vec<u8>,
    results: u64,
}

impl Parcel {
    /// Keeps only the first `results`.
    fn truncate(&mut self, results: u64, format: Format) {
        let len = match format {
            Format::Text => {
                self.bytes.split_inclusive(|&byte| byte == b'\n').take(results as usize).map(<[u8]>::len).sum()
            }
            Format::U64le | Format::U128le => self.bytes.len() / self.results as usize * results as usize,
        };
        self.bytes.truncate(len);
        self.results = results;
    }
}

/// How matches are written.
struct Writer<'a> {
    format: Format,
    /// Whether text is JSON.
    json: bool,
    /// The selection, if each match is written with all its members.
    groups: Option<&'a Selection>,
}

impl Writer<'_> {
    /// Plain primes of `u64` come fastest, and have loops of their own.
    fn push_narrow(&self, primes: &[u64], parcel: &mut Parcel) {
        match (self.format, self.groups) {
            (Format::Text, None) if !self.json => text::push_lines(&mut parcel.bytes, primes),
            (Format::U64le, None) => parcel.bytes.extend(primes.iter().flat_map(|prime| prime.to_le_bytes())),
            _ => return self.push(primes, parcel),
        }
        parcel.results += primes.len() as u64;
    }

    fn push_value(&self, n: u128, value: Total, parcel: &mut Parcel) {
        parcel.results += 1;
        text::push_value(&mut parcel.bytes, n, value, self.json);
    }

    fn push<N: Copy + Into<u128>>(&self, starts: &[N], parcel: &mut Parcel) {
        parcel.results += starts.len() as u64;
        for &start in starts {
            match self.groups {
                Some(selection) => self.push_members(selection.wide_members(start.into()), &mut parcel.bytes),
                None => self.push_members([start.into()].into_iter(), &mut parcel.bytes),
            }
        }
    }

    fn push_members(&self, members: impl Iterator<Item = u128>, bytes: &mut Vec<u8>) {
        match (self.format, self.groups) {
            (Format::Text, groups) if self.json => text::push_json(bytes, members, groups.is_some()),
            (Format::Text, None) => members.for_each(|prime| text::push_line(bytes, prime)),
            (Format::Text, Some(_)) => text::push_group(bytes, members),
            // Members that pass `u64` have been refused.
            (Format::U64le, _) => bytes.extend(members.flat_map(|member| (member as u64).to_le_bytes())),
            (Format::U128le, _) => bytes.extend(members.flat_map(u128::to_le_bytes)),
        }
    }
}

/// `range`, if it and all its members fit `u64`. One that `is_endless` ends where they stop fitting.
fn within_words(
    range: RangeInclusive<u128>,
    selection: &Selection,
    is_endless: bool,
) -> Result<RangeInclusive<u128>, Failure> {
    let (first, last) = range.into_inner();
    let fitting = selection.last_fitting(u64::MAX.into()).filter(|&fitting| is_endless && fitting >= first);
    let range = first..=fitting.map_or(last, |fitting| fitting.min(last));
    let starts = |limit| selection.starts_in(range.clone(), limit);
    if narrow_range(&range).is_none() || starts(u64::MAX.into()) != starts(u128::MAX) {
        return Err(Failure::usage("u64le holds primes up to 2^64-1, and this range passes that. Use u128le"));
    }
    Ok(range)
}

/// The bounds of `range`, without its end if it `is_endless`.
fn bounds<N>(range: RangeInclusive<N>, is_endless: bool) -> (Bound<N>, Bound<N>) {
    let (first, last) = range.into_inner();
    (Bound::Included(first), if is_endless { Bound::Unbounded } else { Bound::Included(last) })
}

pub(super) fn run(list: &List) -> Result<(), Failure> {
    let mut is_endless = list.from.is_some() && !list.reverse;
    let mut range = match list.from {
        Some(from) if list.reverse => 0..=from,
        Some(from) if from <= u128::from(u64::MAX) => from..=u128::from(u64::MAX),
        Some(from) => from..=u128::MAX,
        None => list.range.range()?,
    };
    let order = if list.reverse { Order::Descending } else { Order::Ascending };
    let selection = list.selection.selection()?;
    let sieve = list.selection.apply(list.sieve.sieve())?.shard(announce_shard(list.shard.as_ref()));

    let writer =
        Writer { format: list.format, json: list.json, groups: list.selection.is_grouped().then_some(&selection) };
    if matches!(list.format, Format::U64le) {
        (range, is_endless) = (within_words(range, &selection, is_endless)?, false);
    }
    if list.of.function.is_some() && !matches!(list.format, Format::Text) {
        return Err(Failure::usage(
            "a function's values may be negative or pass 2^128, so they are written only as text",
        ));
    }
    let mut remaining = list.take;
    // With nothing to take, the options are still checked.
    if remaining == Some(0) {
        (range, is_endless) = (0..=0, false);
    }
    let deliver = |parcel: &mut Parcel| {
        if let Some(remaining) = &mut remaining {
            if parcel.results > *remaining {
                parcel.truncate(*remaining, list.format);
            }
            *remaining -= parcel.results;
        }
        stop_on_failure(match list.format {
            Format::Text => print(&parcel.bytes),
            Format::U64le | Format::U128le => print_bytes(&parcel.bytes),
        })?;
        parcel.bytes.clear();
        parcel.results = 0;
        if remaining == Some(0) { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    };
    // A list that is meant to be cut short has no end to wait for.
    let has_end = list.from.is_none() && list.take.is_none();
    let display = Display::of_stream(list.sieve.wants_progress(), has_end);
    let stopped = display.show(sieve, |sieve| match (list.of.function, narrow_range(&range)) {
        (Some(function), _) => {
            sieve.stream_values(function, range, order, |n, value, parcel| writer.push_value(n, value, parcel), deliver)
        }
        (None, Some(range)) => {
            sieve.stream(bounds(range, is_endless), order, |starts, parcel| writer.push_narrow(starts, parcel), deliver)
        }
        (None, None) => {
            sieve.stream_wide(bounds(range, is_endless), order, |starts, parcel| writer.push(starts, parcel), deliver)
        }
    })?;
    stopped.unwrap_or(Ok(()))
}
