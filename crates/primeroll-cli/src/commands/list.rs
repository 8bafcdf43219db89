//! `list`.

use std::ops::ControlFlow;

use primeroll::Order;

use super::print_parcel;
use crate::arguments::{Format, List};
use crate::failure::Failure;
use crate::text;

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
    let sieve = list.sieve.sieve().select(selection.clone()).shard(list.shard.unwrap_or_default());

    let pack = |starts: &[u64], Parcel { bytes, results }: &mut Parcel| {
        *results += starts.len() as u64;
        match (list.format, list.selection.is_grouped()) {
            (Format::Text, false) => text::push_lines(bytes, starts),
            (Format::Text, true) => starts.iter().for_each(|&start| text::push_group(bytes, selection.members(start))),
            (Format::U64le, false) => bytes.extend(starts.iter().flat_map(|prime| prime.to_le_bytes())),
            (Format::U64le, true) => {
                bytes.extend(starts.iter().flat_map(|&start| selection.members(start)).flat_map(u64::to_le_bytes))
            }
        }
    };
    // There are fewer primes than this, so it stands for no limit.
    let mut wanted = list.take.unwrap_or(u64::MAX);
    if wanted == 0 {
        return Ok(());
    }
    let ending = sieve.stream(range, order, pack, |parcel| {
        if parcel.results > wanted {
            parcel.truncate(wanted, list.format);
        }
        wanted -= std::mem::take(&mut parcel.results);
        print_parcel(&mut parcel.bytes)?;
        if wanted == 0 { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    });
    ending?.unwrap_or(Ok(()))
}
