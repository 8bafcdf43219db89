//! The sums of arithmetic functions in `cases/sums.tsv`, parsed.

use std::ops::RangeInclusive;

use crate::cases::{rows, wide_number};

/// Ranges, and the sum over each of the function that the command line calls `name`.
pub fn of(name: &str) -> impl Iterator<Item = (RangeInclusive<u64>, i128)> {
    let number = |cell: &str| cell.split('+').map(wide_number).sum::<u128>() as u64;
    rows(include_str!("../cases/sums.tsv")).filter_map(move |row| {
        let range = match row[0].split(' ').collect::<Vec<_>>()[..] {
            ["sum", last, "--of", function] if function == name => 0..=number(last),
            ["sum", first, last, "--of", function] if function == name => number(first)..=number(last),
            _ => return None,
        };
        Some((range, row[1].parse().expect("the cell is a number")))
    })
}
