//! A count written as a user's reduction, and the ways of finding a function's values.

use std::ops::ControlFlow;
use std::time::Duration;

use primeroll::arithmetic::{BlockSieve, Method, Span, Totient};
use primeroll::{Reduction, ReductionError, Sieve, input};

/// Counts the primes that are 1 mod 4. Their test keeps the compiler from skipping them.
struct Count;

fn is_counted(prime: u64) -> bool {
    prime % 4 == 1
}

impl Reduction for Count {
    type Input = input::Primes;
    type Value = u64;

    fn name(&self) -> String {
        "count".into()
    }

    fn empty(&self) -> u64 {
        0
    }

    fn add(&self, count: &mut u64, primes: &[u64]) -> Result<(), ReductionError> {
        *count += primes.iter().filter(|&&prime| is_counted(prime)).count() as u64;
        Ok(())
    }

    fn merge(&self, lower: &mut u64, upper: u64) -> Result<(), ReductionError> {
        *lower += upper;
        Ok(())
    }
}

/// Counts on one thread, in the named `way`.
pub(crate) fn count(way: &str, start: u64, stop: u64) -> u64 {
    let reduce = |sieve: Sieve| sieve.threads(1).reduce(&Count, start..=stop).expect("the count runs");
    match way {
        "loop" => {
            let mut count = 0;
            for prime in primeroll::primes(start..=stop) {
                count += u64::from(is_counted(prime));
            }
            count
        }
        "reduction" => reduce(Sieve::new()),
        "saved" => {
            let directory = tempfile::tempdir().expect("there is a temporary directory");
            reduce(Sieve::new().state(directory.path(), Duration::from_secs(1)))
        }
        _ => panic!("there is no way {way} to count"),
    }
}

/// The sum of the totients modulo 2^64, by the named `method`.
pub(crate) fn sum_totients(method: &str, start: u64, stop: u64) -> u64 {
    let method = match method {
        "auto" => Method::Auto,
        "sieving" => Method::Sieve,
        "factoring" => Method::Factor,
        _ => panic!("there is no method {method}"),
    };
    let mut sum = 0_u64;
    let span = Span { first: start, last: stop };
    let ControlFlow::<std::convert::Infallible>::Continue(()) =
        BlockSieve::<Totient>::new(None).with_method(method).run(span, |_, values| {
            sum = values.iter().fold(sum, |sum, &value| sum.wrapping_add(value));
            ControlFlow::Continue(())
        });
    sum
}
