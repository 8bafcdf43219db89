//! `is-prime` and `factor`, which answer for each number.

use std::cell::RefCell;
use std::io::{self, BufReader, Read};

use super::{print, print_parcel};
use crate::arguments::Factor;
use crate::failure::{Failure, complain};
use crate::input::for_each_entry;
use crate::options::ordered_range;
use crate::text::push_factors;

pub(super) fn is_prime(numbers: &[u64]) -> Result<(), Failure> {
    answer_each(numbers, |n, out| {
        out.extend_from_slice(itoa::Buffer::new().format(n).as_bytes());
        out.extend_from_slice(if primeroll::is_prime(n) { b": prime\n" } else { b": not prime\n" });
    })
}

pub(super) fn factor(options: &Factor) -> Result<(), Failure> {
    let answer = |n, out: &mut Vec<u8>| push_factors(out, primeroll::factor(n).as_ref(), options.exponents);
    let Some(&[start, stop]) = options.range.as_deref() else { return answer_each(&options.numbers, answer) };

    let (range, shard) = (ordered_range(start, stop)?, options.shard.unwrap_or_default());
    // The library skips 0. Its line waits for the first parcel, so that a refused job prints nothing.
    let mut zero = Vec::new();
    if start == 0 && shard.index() == 0 {
        answer(0, &mut zero);
    }
    let pack = |integer: &_, out: &mut Vec<u8>| push_factors(out, Some(integer), options.exponents);
    let ending = options.resources.sieve().shard(shard).stream_factorizations(range, pack, |parcel| {
        print_parcel(&mut zero)?;
        print_parcel(parcel)
    });
    ending?.unwrap_or_else(|| print(&zero))
}

/// Answers that are not printed yet, and the failure to print earlier ones.
struct Answers {
    bytes: Vec<u8>,
    printed: Result<(), Failure>,
}

impl Answers {
    fn flush(&mut self) {
        if let Some(failed) = print_parcel(&mut self.bytes).break_value() {
            self.printed = failed;
        }
    }
}

/// Standard input that prints the answers so far before it waits for more. So typed lines are answered at once,
/// and a file costs one write for each read.
struct Prompt<'a>(&'a RefCell<Answers>);

impl Read for Prompt<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut answers = self.0.borrow_mut();
        answers.flush();
        if answers.printed.is_err() { Err(io::ErrorKind::Other.into()) } else { io::stdin().read(buffer) }
    }
}

/// Answers `numbers`, or standard input if there are none.
fn answer_each(numbers: &[u64], answer: impl Fn(u64, &mut Vec<u8>)) -> Result<(), Failure> {
    let mut bytes = Vec::new();
    if !numbers.is_empty() {
        numbers.iter().for_each(|&n| answer(n, &mut bytes));
        return print(&bytes);
    }
    let (answers, mut bad_entries) = (RefCell::new(Answers { bytes, printed: Ok(()) }), 0);
    let read = for_each_entry(BufReader::new(Prompt(&answers)), |entry| match entry {
        Ok(n) => answer(n, &mut answers.borrow_mut().bytes),
        Err(bad) => {
            answers.borrow_mut().flush();
            complain(&bad);
            bad_entries += 1;
        }
    });
    let mut answers = answers.into_inner();
    answers.flush();
    answers.printed?;
    read.map_err(Failure::Read)?;
    if bad_entries > 0 { Err(Failure::BadEntries(bad_entries)) } else { Ok(()) }
}
