//! `is-prime` and `factor`, which answer for each number.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, BufReader, IsTerminal, Read};

use primeroll::{Factorization, wide};

use super::about;
use crate::arguments::{Factor, Numbers};
use crate::failure::Failure;
use crate::input::{self, Column, Event, Excerpt, Rounding};
use crate::messages::{complain, note};
use crate::number::{self, Number, NumberError};
use crate::options::{announce_shard, narrow_range, ordered_range};
use crate::output::{print, stop_on_failure};
use crate::progress::Display;
use crate::text::{push_factors, push_primality};

pub(super) fn is_prime(numbers: &Numbers) -> Result<(), Failure> {
    let search = numbers.proof.search();
    answer_each(numbers, |n, out| push_primality(out, n, search.is_prime(n)))
}

pub(super) fn factor(options: &Factor) -> Result<(), Failure> {
    let numbers = &options.numbers;
    if options.short_h && numbers.arguments.is_empty() && numbers.column.is_none() && options.range.is_none() {
        return about::print_help("factor");
    }
    let exponents = options.exponents || options.short_h;
    let search = numbers.proof.search();
    let answer =
        |n, out: &mut Vec<u8>| push_factors(out, n, search.factor(n).iter().flat_map(|f| f.factors()), exponents);
    let Some(&[start, stop]) = options.range.as_deref() else { return answer_each(numbers, answer) };

    let range = ordered_range(start, stop)?;
    let shard = announce_shard(options.shard.as_ref());
    // The library skips 0. Its line waits for the first batch, so that a refused job prints nothing.
    let mut zero = Vec::new();
    if start == 0 && shard.index() == 0 {
        answer(0, &mut zero);
    }
    let sieve = options.resources.sieve().certainty(numbers.proof.certainty()).shard(shard);
    let deliver = |lines: &mut Vec<u8>| {
        stop_on_failure(print_and_clear(&mut zero))?;
        stop_on_failure(print_and_clear(lines))
    };
    let stopped = Display::of_stream(options.resources.progress, true).show(sieve, |sieve| {
        if let Some(range) = narrow_range(&range) {
            let format = |f: &Factorization, out: &mut Vec<u8>| push_factors(out, f.value(), f.factors(), exponents);
            sieve.stream_factorizations(range, format, deliver)
        } else {
            let format =
                |f: &wide::Factorization, out: &mut Vec<u8>| push_factors(out, f.value(), f.factors(), exponents);
            sieve.stream_wide_factorizations(range, format, deliver)
        }
    })?;
    match stopped {
        Some(outcome) => outcome,
        None => print(&zero),
    }
}

fn print_and_clear(lines: &mut Vec<u8>) -> Result<(), Failure> {
    let printed = print(lines);
    lines.clear();
    printed
}

fn answer_each(numbers: &Numbers, answer: impl Fn(Number, &mut Vec<u8>)) -> Result<(), Failure> {
    if numbers.arguments.is_empty() {
        answer_input(numbers.column.as_ref(), answer)
    } else {
        answer_arguments(&numbers.arguments, answer)
    }
}

/// Answers are printed before each message, so that the two stay in order on a terminal.
fn answer_arguments(arguments: &[OsString], answer: impl Fn(Number, &mut Vec<u8>)) -> Result<(), Failure> {
    let mut lines = Vec::new();
    let mut all_good = true;
    let mut rounding = Rounding::default();
    for argument in arguments {
        let text = argument.to_string_lossy();
        match number::parse(&text) {
            Ok(n) => {
                if number::could_be_list(&text) {
                    print_and_clear(&mut lines)?;
                    let text = Excerpt::of(&text);
                    note(format_args!("{text} is read as the one number {n}; for several, put spaces between them"));
                }
                if let Some(warning) = rounding.observe(&text, n) {
                    print_and_clear(&mut lines)?;
                    note(warning);
                }
                answer(n, &mut lines);
            }
            Err(error) => {
                print_and_clear(&mut lines)?;
                let advice = if error == NumberError::Comma { "; for several numbers, use spaces instead" } else { "" };
                complain(format_args!("{}: {error}{advice}", Excerpt::of(&text)));
                all_good = false;
            }
        }
    }
    print(&lines)?;
    if all_good { Ok(()) } else { Err(Failure::BadArguments) }
}

/// Answers that are not printed yet, and the first failure to print.
#[derive(Default)]
struct Answers {
    lines: Vec<u8>,
    failure: Option<Failure>,
}

impl Answers {
    /// Says whether all so far is printed.
    fn flush(&mut self) -> bool {
        if self.failure.is_none() {
            self.failure = print(&self.lines).err();
        }
        self.lines.clear();
        self.failure.is_none()
    }
}

/// Standard input that prints the answers so far before it waits for more. So typed lines are answered at once,
/// and a file's answers are written in bulk.
struct FlushingStdin<'a>(&'a RefCell<Answers>);

impl Read for FlushingStdin<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.0.borrow_mut().flush() {
            return Err(io::Error::other("standard output failed"));
        }
        io::stdin().read(buffer)
    }
}

fn answer_input(column: Option<&Column>, answer: impl Fn(Number, &mut Vec<u8>)) -> Result<(), Failure> {
    let answers = RefCell::new(Answers::default());
    let mut bad_entries = 0;
    let stdin = BufReader::new(FlushingStdin(&answers));
    let read = input::read(stdin, column, io::stdin().is_terminal(), |event| {
        let mut answers = answers.borrow_mut();
        match event {
            Event::Number(n) => answer(n, &mut answers.lines),
            Event::Note(text) => {
                if answers.flush() {
                    note(text);
                }
            }
            Event::Bad(entry) => {
                bad_entries += 1;
                if answers.flush() {
                    complain(entry);
                }
            }
        }
    });
    let mut answers = answers.into_inner();
    answers.flush();
    if let Some(failure) = answers.failure {
        return Err(failure);
    }
    read?;
    if bad_entries > 0 { Err(Failure::BadEntries(bad_entries)) } else { Ok(()) }
}
