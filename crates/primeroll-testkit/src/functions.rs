//! The sums of arithmetic functions in `cases/functions.tsv`, parsed.

use std::ops::RangeInclusive;

/// Ranges, and the sum over each of the function that the command line calls `name`. The last range passes 2^64.
///
/// # Panics
/// If the table has no such function.
pub fn sums(name: &str) -> impl Iterator<Item = (RangeInclusive<u128>, i128)> + use<> {
    let mut lines = include_str!("../cases/functions.tsv").lines().filter(|line| !line.starts_with('#'));
    let header = lines.next().expect("the table has a header");
    let column = header.split('\t').position(|title| title == name).expect("the table has the function");
    lines.map(move |line| {
        let cell = |index| line.split('\t').nth(index).and_then(|cell| cell.parse::<i128>().ok()).expect("a number");
        (cell(0) as u128..=cell(1) as u128, cell(column))
    })
}
