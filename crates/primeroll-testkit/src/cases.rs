//! The tables in `cases/`, parsed.

use std::ops::RangeInclusive;

/// GNU factor's output for some awkward numbers.
pub const FACTORS: &str = include_str!("../cases/factors.txt");

/// The cells of each row, after the comment and the header.
fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(2).map(|line| line.split('\t').collect())
}

fn number(cell: &str) -> u64 {
    cell.parse().expect("the cell is a number")
}

/// Ranges, and how many primes they hold.
pub fn counts() -> impl Iterator<Item = (RangeInclusive<u64>, u64)> {
    rows(include_str!("../cases/counts.tsv")).map(|row| (number(row[0])..=number(row[1]), number(row[2])))
}

/// Tuplet sizes and ranges, and how many tuplets they hold.
pub fn tuplets() -> impl Iterator<Item = (u32, RangeInclusive<u64>, u64)> {
    rows(include_str!("../cases/tuplets.tsv"))
        .map(|row| (number(row[0]) as u32, number(row[1])..=number(row[2]), number(row[3])))
}

/// What a user types, and the number that it means or the cause of its refusal.
pub fn numbers() -> impl Iterator<Item = (&'static str, Result<u64, &'static str>)> {
    let meaning = |cell: &'static str| match cell.strip_prefix("error: ") {
        Some(cause) => Err(cause.trim_end_matches(", at once")),
        None => Ok(number(cell)),
    };
    rows(include_str!("../cases/numbers.tsv")).map(move |row| (row[0], meaning(row[1])))
}
