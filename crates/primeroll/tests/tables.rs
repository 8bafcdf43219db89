//! The table of every gap, and running totals, against brute force.

#![cfg(feature = "serde")]

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use primeroll::tasks::{BuiltIn, Count, Cumulative, FunctionSum, GapTable, RunningTotals, Sum};
use primeroll::{Engine, Error, Function, Selection, Shard, Sieve, Split, merge, wide};
use primeroll_testkit::{awkward, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use tempfile::tempdir;

/// What a job prints when it is run in so many `shards`, and merged.
fn merged(sieve: &Sieve, task: &impl BuiltIn, range: &RangeInclusive<u128>, shards: u32) -> String {
    let directory = tempdir().unwrap();
    for index in (0..shards).rev() {
        let shard = sieve.clone().shard(Shard::new(index, shards).unwrap());
        shard.state(directory.path(), Duration::ZERO).report(task, range.clone()).unwrap();
    }
    merge(directory.path()).unwrap().to_string()
}

/// The lines of a running total, from a run of `task` for each row.
fn row_by_row(sieve: &Sieve, task: &impl BuiltIn, range: &RangeInclusive<u128>, step: u128) -> String {
    let (&start, &stop) = (range.start(), range.end());
    let multiples = (start.div_ceil(step).max(1)..).map(|number| number * step).take_while(|&x| x < stop);
    let lines = |x| {
        sieve
            .report(task, start..=x)
            .unwrap()
            .to_string()
            .lines()
            .map(|line| format!("{x}\t{line}\n"))
            .collect::<String>()
    };
    multiples.chain([stop]).map(lines).collect()
}

fn check_totals(sieve: &Sieve, task: impl Cumulative, range: RangeInclusive<u128>, step: u128, shards: u32) {
    let expected = row_by_row(&sieve.clone().engine(Engine::Auto).check(false), &task, &range, step);
    let (totals, told) = (RunningTotals::new(task, step).unwrap(), Arc::new(Mutex::new(String::new())));
    let (printer, lines) = (totals.clone(), Arc::clone(&told));
    let telling = totals.clone().on_row(move |x, result| {
        *lines.lock().unwrap() += &printer.print_row(x, result);
        Ok(())
    });
    assert_eq!(sieve.report(&telling, range.clone()).unwrap().to_string(), expected);
    assert_eq!(*told.lock().unwrap(), expected);
    assert_eq!(merged(sieve, &totals, &range, shards), expected);
}

fn sophie_germain() -> Selection {
    Selection::forms(&[(1, 0), (2, 1)]).unwrap()
}

#[test]
fn long_steps_are_counted_by_rows_or_from_zero() {
    let twins = Sieve::new().select(Selection::tuplets(2).unwrap());
    check_totals(&twins, Count, 0..=50_000_003, 3_000_001, 2);
    check_totals(&twins.threads(3), Count, 1 << 40..=(1 << 40) + 20_000_000, 1 << 21, 1);
    check_totals(&Sieve::new().engine(Engine::Eratosthenes), Count, 2..=30_000_000, 1 << 22, 3);
    check_totals(&Sieve::new().select(sophie_germain()), Count, 0..=20_000_000, 3_000_000, 2);
    check_totals(&Sieve::new().smooth(100), Count, 0..=10_000_000, 2_000_000, 2);
    // The first step is short enough to sieve, and the others are not.
    for check in [false, true] {
        check_totals(&Sieve::new().check(check), Count, 9_999_999_000..=45_000_000_000, 10_000_000_000, 3);
        check_totals(&Sieve::new().check(check), Sum, 0..=40_000_000_000, 10_000_000_000, 2);
    }
}

/// The X of each row that a count to 1e13 tells, until it has told the row for `last`.
fn told_until(directory: &Path, last: u128) -> Vec<u128> {
    let (flag, told) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(Vec::new())));
    let sieve = Sieve::new().state(directory, Duration::ZERO).cancel_on(Arc::clone(&flag));
    let log = Arc::clone(&told);
    let totals = RunningTotals::new(Count, 10_u128.pow(12)).unwrap().on_row(move |x, _| {
        log.lock().unwrap().push(x / 10_u128.pow(12));
        flag.fetch_or(x / 10_u128.pow(12) == last, Ordering::Relaxed);
        Ok(())
    });
    _ = sieve.reduce(&totals, ..=10_u128.pow(13));
    told.lock().unwrap().clone()
}

#[test]
fn rows_come_as_they_are_known_and_a_resumed_run_tells_them_all() {
    let directory = tempdir().unwrap();
    assert_eq!(told_until(directory.path(), 3), [1, 2, 3]);
    for _ in 0..2 {
        assert_eq!(told_until(directory.path(), 0), Vec::from_iter(1..=10));
    }
    assert!(merge(directory.path()).unwrap().to_string().ends_with("10000000000000\t346065536839\n"));
}

#[test]
fn a_step_of_zero_too_many_rows_and_a_split_by_terms_are_refused() {
    let (directory, by_ones) = (tempdir().unwrap(), RunningTotals::new(Count, 1).unwrap());
    let split = Sieve::new().split(Split::Terms).state(directory.path(), Duration::ZERO);
    let refusals = [
        RunningTotals::new(Count, 0).err(),
        Sieve::new().reduce(&by_ones, ..=1_000_001).err(),
        split.report(&by_ones, ..9).err(),
    ];
    assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::Unsupported { .. }))), "{refusals:?}");
    assert_eq!(Sieve::new().reduce(&by_ones, ..=1_000_000).unwrap().rows().len(), 1_000_000);
}

#[test]
fn the_last_step_ends_with_u128() {
    let table = Sieve::new().report(&RunningTotals::new(Count, 1 << 127).unwrap(), u128::MAX - 200..).unwrap();
    assert_eq!(table.to_string(), format!("{}\t2\n", u128::MAX));
}

fn windows() -> impl Strategy<Value = RangeInclusive<u128>> {
    let starts = prop_oneof![0..40_u128, awkward(1 << 40).prop_map(u128::from), (1_u128 << 64) - 3000..1 << 64];
    (starts, 0..3000_u128, 0..8_u32).prop_map(|(start, len, shift)| start..=start + (len >> shift))
}

fn selections() -> impl Strategy<Value = Selection> {
    let patterns = [&[0][..], &[0], &[0, 2], &[0, 90]].map(|offsets| Selection::pattern(offsets).unwrap());
    select([&patterns[..], &[Selection::progression(6, 1).unwrap(), sophie_germain()]].concat())
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn each_gap_counts_once(range in windows(), selection in selections(), shards in 1..=6_u32, is_sparse: bool) {
        // A large modulus makes gaps that are too long for the array.
        let (selection, range) = match is_sparse {
            true => (Selection::progression(10_007, 1).unwrap(), *range.start()..=range.start() + 1000 * (range.end() - range.start())),
            false => (selection, range),
        };
        let matches: Vec<u128> = wide::Search::new().select(selection.clone()).matches(range.clone()).collect();
        let mut table = BTreeMap::new();
        matches.windows(2).for_each(|pair| table.entry(pair[1] - pair[0]).or_insert((0, pair[0])).0 += 1);
        let expected: String = table.iter().map(|(length, (count, after))| format!("{length}\t{count}\t{after}\n")).collect();
        prop_assert_eq!(merged(&Sieve::new().select(selection).check(true), &GapTable, &range, shards), expected);
    }

    #[test]
    fn each_row_is_the_result_up_to_it(
        range in windows(),
        (selection, kind) in (selections(), 0..5_u32),
        (rows, shards, check) in (1..12_u128, 1..=5_u32, any::<bool>()),
    ) {
        let (step, sieve) = ((range.end() - range.start()) / rows + 1, Sieve::new().check(check));
        let is_low = *range.end() < 1 << 41;
        match kind {
            0 if is_low => check_totals(&sieve, FunctionSum(Function::Moebius), range, step, shards),
            1 if is_low => check_totals(&sieve.smooth(50), Count, range, step, shards),
            2 if *range.end() < 1 << 30 => check_totals(&sieve.engine(Engine::Combinatorial), Count, range, step, shards),
            3 => check_totals(&sieve.select(selection), Sum, range, step, shards),
            _ => check_totals(&sieve.select(selection), Count, range, step, shards),
        }
    }
}
