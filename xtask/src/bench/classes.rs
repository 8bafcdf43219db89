//! Counts by residue class from zero, beside our own plain count and our own sieve.

use super::comparison::Comparison;
use super::format::short;
use super::from_zero::{Shards, count, pi};
use super::group::Group;
use super::memory::{Limit, Peak};
use super::side::{Output, Side};

/// The primes up to 1e15 that are 1 modulo each of these.
const CLASS_ONE: [(u32, &str); 5] =
    [(4, "14922284735484"), (7, "4974094941671"), (10, "7461142367846"), (30, "3730570864031"), (101, "298445815487")];

/// The job whose shards and memory are measured.
const LONG_JOB: &str = "count 1e16 --mod 4 --residue 1 --threads 1";
const LONG_ANSWER: &str = "139619168787795";
const MEMORY_MEGABYTES: f64 = 64.0;

pub(super) fn all() -> Group {
    let mut group = Group::new("classes", speed().chain(choice()).collect());
    let (job, answer) = (Side::primeroll(LONG_JOB), LONG_ANSWER.into());
    group.measurements.push(Box::new(Shards { work: "1 mod 4 to 1e16", job, answer, shards: 16 }));
    let (work, ours) =
        ("memory of 1 mod 4 to 1e16".into(), Side::primeroll(LONG_JOB).printing(Output::Other(LONG_ANSWER)));
    group.measurements.push(Box::new(Peak { work, ours, limit: Limit::Megabytes(MEMORY_MEGABYTES) }));
    group
}

/// A count whose answer is that of the class 1, alone or as a row of the table.
fn job(arguments: &str, is_table: bool) -> Side {
    let rest = if is_table { "| awk '$1 == 1 { print $2 }'" } else { "--residue 1" };
    Side::primeroll(&format!("count {arguments} --threads 1 {rest}"))
}

fn title(modulus: u32, is_table: bool) -> String {
    format!("{} mod {modulus}", if is_table { "all classes" } else { "1" })
}

fn speed() -> impl Iterator<Item = Comparison> {
    let rows =
        [(4, false, 2.5), (7, true, 5.0), (10, true, 5.0), (30, true, 5.0), (101, false, 10.0), (101, true, 30.0)];
    rows.into_iter().map(|(modulus, is_table, target)| {
        let answer = CLASS_ONE.iter().find(|row| row.0 == modulus).expect("each modulus has an answer").1;
        let ours = job(&format!("1e15 --mod {modulus}"), is_table).printing(Output::Other(answer));
        let work = format!("{} to 1e15", title(modulus, is_table));
        Comparison::new(work, Some(pi(15)), count(15, 1).named("our count")).with(ours, Some(target))
    })
}

/// `auto` beside each of its two methods, on widths to either side of where they cost the same.
fn choice() -> impl Iterator<Item = Comparison> {
    let rows = [(4, false, 8..=10), (101, false, 10..=12), (10, true, 8..=10), (997, true, 9..=11)];
    rows.into_iter().flat_map(|(modulus, is_table, width_exponents)| {
        width_exponents.map(move |exponent| {
            let width = 10_u64.pow(exponent);
            let side =
                |engine| job(&format!("1e13 --dist {width} --mod {modulus} --engine {engine}"), is_table).named(engine);
            Comparison::new(
                format!("{} in {} from 1e13", title(modulus, is_table), short(width)),
                None,
                side("eratosthenes"),
            )
            .with(side("combinatorial"), None)
            .with(side("auto"), Some(1.3))
            .against_previous(1.3)
        })
    })
}
