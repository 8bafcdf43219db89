//! The tables in `cases/`, parsed.

use std::ops::RangeInclusive;

/// GNU factor's output for some awkward numbers.
pub const FACTORS: &str = include_str!("../cases/factors.txt");

/// The same for numbers above 2^64.
pub const WIDE_FACTORS: &str = include_str!("../cases/wide-factors.txt");

/// The cells of each row, after the comments and the header.
pub(crate) fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip_while(|line| line.starts_with('#')).skip(1).map(|line| line.split('\t').collect())
}

pub(crate) fn number(cell: &str) -> u64 {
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

/// Tuplet sizes, with 1 for primes, and ranges above 2^64, and how many they hold.
pub fn wide_counts() -> impl Iterator<Item = (u32, RangeInclusive<u128>, u128)> {
    rows(include_str!("../cases/wide-counts.tsv")).map(|row| {
        let start = wide_number(row[1]);
        (number(row[0]) as u32, start..=start + wide_number(row[2]), wide_number(row[3]))
    })
}

/// A cell such as `17`, `1e20` or `2^128-1e6`.
pub(crate) fn wide_number(cell: &str) -> u128 {
    if let Some((minuend, subtrahend)) = cell.split_once('-') {
        // The minuend can be 2^128, which wraps to 0.
        return wide_number(minuend).wrapping_sub(wide_number(subtrahend));
    }
    match (cell.split_once('^'), cell.split_once('e')) {
        (Some((base, exponent)), _) => wide_number(base).wrapping_pow(number(exponent) as u32),
        (_, Some((digits, exponent))) => wide_number(digits) * 10_u128.pow(number(exponent) as u32),
        (None, None) => cell.parse().expect("the cell is a number"),
    }
}

/// The arguments and answers of one `command` from zero: `count`, `sum` or `nth`.
pub fn from_zero(command: &str) -> impl Iterator<Item = (u128, u128)> {
    let rows = rows(include_str!("../cases/from-zero.tsv"));
    rows.filter(move |row| row[0] == command).map(move |row| (wide_number(row[1]), wide_number(row[2])))
}

/// What a user types, and the number that it means or the cause of its refusal.
pub fn numbers() -> impl Iterator<Item = (&'static str, Result<u64, &'static str>)> {
    let meaning = |cell: &'static str| match cell.strip_prefix("error: ") {
        Some(cause) => Err(cause.trim_end_matches(", at once")),
        None => Ok(number(cell)),
    };
    rows(include_str!("../cases/numbers.tsv")).map(move |row| (row[0], meaning(row[1])))
}

/// A text on standard input, and how it must be read.
#[derive(Debug)]
pub struct Input {
    /// The text.
    pub bytes: Vec<u8>,
    /// The options of the command that reads it.
    pub options: &'static str,
    /// The numbers that must be answered, or `None` if it must be refused.
    pub numbers: Option<Vec<u64>>,
    /// A word that standard error must hold once, or `None` if it must be silent but for a heading or an error.
    pub note: Option<&'static str>,
    /// What kind of file it is.
    pub description: &'static str,
}

/// Files as people keep them.
pub fn inputs() -> impl Iterator<Item = Input> {
    rows(include_str!("../cases/input.tsv")).map(|row| input(&row, ""))
}

/// What people paste from record lists, spreadsheets and other programs.
pub fn typed() -> impl Iterator<Item = Input> {
    rows(include_str!("../cases/typed.tsv")).map(|row| input(&row, row[3]))
}

fn input(row: &[&'static str], note: &'static str) -> Input {
    Input {
        bytes: unescape(row[0]),
        options: row[1],
        numbers: if row[2] == "error" { None } else { Some(row[2].split(' ').map(number).collect()) },
        note: Some(note).filter(|note| !note.is_empty()),
        description: row[row.len() - 1],
    }
}

/// The bytes that a cell with the escapes `\n`, `\r` and `\xHH` stands for.
fn unescape(cell: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = cell;
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (byte, len) = match &escape[..1] {
            "n" => (b'\n', 1),
            "r" => (b'\r', 1),
            "x" => (u8::from_str_radix(&escape[1..3], 16).expect("two hexadecimal digits follow"), 3),
            other => panic!("unknown escape \\{other}"),
        };
        bytes.extend(plain.bytes());
        bytes.push(byte);
        rest = &escape[len..];
    }
    bytes.extend(rest.bytes());
    bytes
}
