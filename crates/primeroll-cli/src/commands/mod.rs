//! Sends each command to the code that runs it.

mod about;
mod job;
mod list;
mod numbers;

use std::fmt;
use std::io::stdout;

use primeroll::{system, tasks};

use crate::arguments::Command;
use crate::failure::Failure;
use crate::output::print;
use crate::progress::Display;

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    let simd_level = system::simd_level().map_err(Failure::usage)?;
    match command {
        Command::Count { mut job, every } => match job.selection.take_lone_modulus() {
            Some(modulus) => {
                // A modulus beyond `u64` has too many rows, as the greatest within it has.
                let task = tasks::CountByResidue::new(modulus.try_into().unwrap_or(u64::MAX))?;
                job::run_by_steps(task, every.step, &job)
            }
            None => job::run_by_steps(tasks::Count, every.step, &job),
        },
        Command::Sum { job, of, every } => match of.function {
            Some(function) => job::run_by_steps(tasks::FunctionSum(function), every.step, &job),
            None => job::run_by_steps(tasks::Sum, every.step, &job),
        },
        Command::Gaps { all: true, job } => job::run(&tasks::GapTable, &job),
        Command::Gaps { all: false, job } => job::run(&tasks::Gaps, &job),
        Command::Merge { directory, json } => job::print_report(&primeroll::merge(directory)?, json),
        Command::List(list) => list::run(&list),
        Command::Nth { n: 0, .. } => Err(Failure::usage("primes are numbered from 1, so there is no prime number 0")),
        Command::Nth { n, after, sieve, check } => {
            let advice =
                "nth cannot be saved, but a count to near the prime can, with --state, and nth --after ends it";
            let display = Display { lines: sieve.wants_progress(), bar: true, advice: Some(advice) };
            let prime = display.show(sieve.sieve().check(check), |sieve| sieve.nth_wide(n, after))?;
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
        Command::Info => print(about::info(simd_level).as_bytes()),
        Command::Completions { shell } => print(&about::completions(shell)),
        Command::Man => about::manual(&mut stdout().lock()).map_err(Failure::Write),
    }
}

fn print_prime(prime: Option<u128>, why_not: impl fmt::Display) -> Result<(), Failure> {
    let prime = prime.ok_or_else(|| Failure::NoAnswer(why_not.to_string()))?;
    print(format!("{prime}\n").as_bytes())
}
