//! `list`.

use std::ops::ControlFlow;

use primeroll::Order;

use crate::arguments::{Format, List};
use crate::failure::Failure;
use crate::options::announce_shard;
use crate::output::{print, print_bytes, stop_on_failure};
use crate::text;

/// Results that one thread has formatted.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    results: u64,
}

impl Batch {
    /// Keeps only the first `results`.
    fn truncate(&mut self, results: u64, format: Format) {
        let len = match format {
            Format::Text => {
                self.bytes.split_inclusive(|&byte| byte == b'\n').take(results as usize).map(<[u8]>::len).sum()
            }
            Format::U64le => self.bytes.len() / self.results as usize * results as usize,
        };
        self.bytes.truncate(len);
        self.results = results;
    }
}

pub(super) fn run(list: &List) -> Result<(), Failure> {
    let range = match list.from {
        Some(from) if list.reverse => 0..=from,
        Some(from) => from..=u64::MAX,
        None => list.range.range()?,
    };
    let order = if list.reverse { Order::Descending } else { Order::Ascending };
    let selection = list.selection.selection()?;
    let sieve = list.sieve.sieve().select(selection.clone()).shard(announce_shard(list.shard.as_ref()));

    let is_grouped = list.selection.is_grouped();
    let format = |starts: &[u64], batch: &mut Batch| {
        batch.results += starts.len() as u64;
        let bytes = &mut batch.bytes;
        match (list.format, is_grouped) {
            (Format::Text, false) => text::push_lines(bytes, starts),
            (Format::Text, true) => {
                for &start in starts {
                    text::push_group(bytes, selection.members(start));
                }
            }
            (Format::U64le, false) => bytes.extend(starts.iter().flat_map(|prime| prime.to_le_bytes())),
            (Format::U64le, true) => {
                for &start in starts {
                    bytes.extend(selection.members(start).flat_map(u64::to_le_bytes));
                }
            }
        }
    };
    let mut remaining = list.take;
    // With nothing to take, the options are still checked.
    let range = if remaining == Some(0) { 0..=0 } else { range };
    let stopped = sieve.stream(range, order, format, |batch| {
        if let Some(remaining) = &mut remaining {
            if batch.results > *remaining {
                batch.truncate(*remaining, list.format);
            }
            *remaining -= batch.results;
        }
        stop_on_failure(match list.format {
            Format::Text => print(&batch.bytes),
            Format::U64le => print_bytes(&batch.bytes),
        })?;
        batch.bytes.clear();
        batch.results = 0;
        if remaining == Some(0) { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    })?;
    stopped.unwrap_or(Ok(()))
}
