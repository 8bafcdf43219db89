//! The counts of primes by residue class in `cases/classes.tsv` and `cases/progressions.tsv`, parsed.

use crate::cases::{number, rows, wide_number};

/// Each x and modulus, with the residue and the count up to x of each class that holds a prime, ascending.
pub fn tables() -> impl Iterator<Item = (u64, u64, Vec<(u64, u128)>)> {
    let pair = |cell: &str| {
        let (residue, count) = cell.split_once(':').expect("a colon follows the residue");
        (number(residue), wide_number(count))
    };
    rows(include_str!("../cases/classes.tsv"))
        .map(move |row| (number(row[0]), number(row[1]), row[2].split(' ').map(pair).collect()))
}

/// Each x, modulus and residue, with the count of that class up to x.
pub fn progressions() -> impl Iterator<Item = (u128, u64, u64, u128)> {
    rows(include_str!("../cases/progressions.tsv"))
        .map(|row| (wide_number(row[0]), number(row[1]), number(row[2]), wide_number(row[3])))
}
