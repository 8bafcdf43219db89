//! Counting, printing and the nth prime.

use std::io::Write;
use std::ops::ControlFlow;

use primeroll::{Order, Selection, Sieve, prime_count_bounds};

use super::errors::{ERROR, attempt};
use super::settings::sieve;
use crate::status::Failure;

fn selection_of(members: u32) -> Result<Selection, Failure> {
    Ok(if members == 1 { Selection::default() } else { Selection::tuplets(members)? })
}

/// `primesieve_count_primes`, and its kin for tuplets.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_count(start: u64, stop: u64, members: u32) -> u64 {
    attempt("primesieve_count", || Ok(sieve().select(selection_of(members)?).count(start..=stop)?)).unwrap_or(ERROR)
}

/// `primesieve_nth_prime`. libprimesieve's header says that for 0 it may give `start` itself, but it never does.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_nth(n: i64, start: u64) -> u64 {
    let find = || match n {
        ..0 => nth_below(&sieve(), n.unsigned_abs(), start),
        _ => sieve().nth(n.unsigned_abs().max(1), start)?.ok_or_else(Failure::past_last_prime),
    };
    attempt("primesieve_nth_prime", find).unwrap_or(ERROR)
}

/// The facade counts only upwards. So this goes down by ranges until one holds the prime, and counts up in that.
fn nth_below(sieve: &Sieve, mut n: u64, mut end: u64) -> Result<u64, Failure> {
    while end > 2 && n <= *prime_count_bounds(end - 1).end() {
        // Any length would do. This one holds a little more than `n` primes, as a rule.
        let len = (n as f64 + 4.0 * (n as f64).sqrt()) * (end as f64).ln();
        let after = (end - 1).saturating_sub(len as u64);
        let count = sieve.count(after + 1..end)?;
        if count >= n {
            return sieve.nth(count - n + 1, after)?.ok_or_else(Failure::past_last_prime);
        }
        n -= count;
        end = after + 1;
    }
    Err(Failure::before_first_prime())
}

/// `primesieve_print_primes`, and its kin for tuplets.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_print(start: u64, stop: u64, members: u32) {
    attempt("primesieve_print", || print(start, stop, &selection_of(members)?));
}

fn print(start: u64, stop: u64, selection: &Selection) -> Result<(), Failure> {
    // What the program has printed must come first, and `stdout` has no portable name.
    // SAFETY: a null pointer stands for all streams.
    unsafe { libc::fflush(std::ptr::null_mut()) };

    let pack = |matches: &[u64], text: &mut Vec<u8>| write_lines(selection, matches, text);
    let deliver = |text: &mut Vec<u8>| {
        let written = std::io::stdout().write_all(text);
        text.clear();
        written.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    };
    match sieve().select(selection.clone()).stream(start..=stop, Order::Ascending, pack, deliver)? {
        Some(error) => Err(Failure::invalid(format_args!("cannot write to standard output: {error}"))),
        None => Ok(()),
    }
}

fn write_lines(selection: &Selection, matches: &[u64], text: &mut Vec<u8>) {
    let (mut digits, is_lone_prime) = (itoa::Buffer::new(), selection.is_lone_prime());
    for &first in matches {
        if is_lone_prime {
            text.extend_from_slice(digits.format(first).as_bytes());
        } else {
            for (index, member) in selection.members(first).enumerate() {
                text.extend_from_slice(if index == 0 { b"(" } else { b", " });
                text.extend_from_slice(digits.format(member).as_bytes());
            }
            text.push(b')');
        }
        text.push(b'\n');
    }
}
