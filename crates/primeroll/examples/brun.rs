//! Brun's sum, of 1/p + 1/(p + 2) over the twin primes: `brun STOP [DIRECTORY]`.
//!
//! With a directory, it can be killed at any time, and goes on from there. Every run prints the same digits.

use std::time::Duration;

use primeroll::{FloatSum, Reduction, ReductionError, Selection, Sieve, input::Primes};

struct Brun;

impl Reduction for Brun {
    type Input = Primes;
    type Value = FloatSum;

    fn name(&self) -> String {
        "brun".into()
    }

    fn empty(&self) -> FloatSum {
        FloatSum::default()
    }

    fn add(&self, sum: &mut FloatSum, twins: &[u64]) -> Result<(), ReductionError> {
        for &p in twins {
            *sum += 1.0 / p as f64;
            *sum += 1.0 / (p + 2) as f64;
        }
        Ok(())
    }

    fn merge(&self, lower: &mut FloatSum, upper: FloatSum) -> Result<(), ReductionError> {
        *lower += upper;
        Ok(())
    }
}

fn main() -> Result<(), ReductionError> {
    let mut arguments = std::env::args().skip(1);
    let stop: u64 = arguments.next().ok_or("usage: brun STOP [DIRECTORY]")?.parse()?;
    let mut sieve = Sieve::new().select(Selection::tuplets(2)?);
    if let Some(directory) = arguments.next() {
        sieve = sieve.state(directory, Duration::from_secs(30));
    }
    println!("{}", sieve.reduce(&Brun, ..=stop)?.value());
    Ok(())
}

#[test]
fn the_sum_to_a_billion_is_the_same_on_any_threads() {
    let twins = Sieve::new().select(Selection::tuplets(2).unwrap());
    let sums = [1, 3].map(|threads| twins.clone().threads(threads).reduce(&Brun, ..=1_000_000_000).unwrap().value());
    assert!(sums[0] == sums[1] && (sums[0] - 1.774_735_957_6).abs() < 1e-10, "{sums:?}");
}
