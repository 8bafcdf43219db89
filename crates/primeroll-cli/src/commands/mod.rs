//! Sends each command to the code that runs it.

mod about;
mod job;
mod list;
mod numbers;

use std::fmt::Display;
use std::io::stdout;

use primeroll::machine::Simd;
use primeroll::{Selection, Task};

use crate::arguments::Command;
use crate::failure::Failure;
use crate::output::print;

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    Simd::from_environment().map_err(Failure::usage)?;
    match command {
        Command::Count { job, selection } => job::run(Task::Count, job, selection.selection()?),
        Command::Sum(job) => job::run(Task::Sum, job, Selection::default()),
        Command::Gaps(job) => job::run(Task::Gaps, job, Selection::default()),
        Command::Merge { directory, json } => job::print_report(&primeroll::merge(directory)?, json),
        Command::List(list) => list::run(&list),
        Command::Nth { n: 0, .. } => Err(Failure::usage("primes are numbered from 1, so there is no prime number 0")),
        Command::Nth { n, after, sieve, check } => {
            let prime = crate::bar::with_bar(sieve.sieve().check(check), |sieve| sieve.nth_wide(n, after))?;
            print_prime(prime, format_args!("there are fewer than {n} primes above {after} and below 2^128"))
        }
        Command::Next { x, proof } => {
            print_prime(proof.search().next_prime(x), format_args!("the next prime after {x} is above 2^128-1"))
        }
        Command::Prev { x, proof } => {
            print_prime(proof.search().prev_prime(x), format_args!("there is no prime below {x}"))
        }
        Command::IsPrime(numbers) => numbers::is_prime(&numbers),
        Command::Factor(factor) => numbers::factor(&factor),
        Command::Info => print(about::info().as_bytes()),
        Command::Completions { shell } => print(&about::completions(shell)),
        Command::Man => about::manual(&mut stdout().lock()).map_err(Failure::Write),
    }
}

fn print_prime(prime: Option<u128>, why_not: impl Display) -> Result<(), Failure> {
    let prime = prime.ok_or_else(|| Failure::NoAnswer(why_not.to_string()))?;
    print(format!("{prime}\n").as_bytes())
}
