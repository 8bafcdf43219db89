//! The Carmichael numbers up to a bound, from the integers in factored form: `carmichael STOP`.

use primeroll::{Factorization, Reduction, ReductionError, Sieve, input::Factored};

struct Carmichael;

/// Korselt's criterion: n is composite and square-free, and p - 1 divides n - 1 for each of its primes.
fn is_carmichael(integer: &Factorization) -> bool {
    let n = integer.value();
    // No prime of such a number reaches its root, which rules out most others with no division.
    let is_candidate = n % 2 == 1 && integer.largest_prime_factor().is_some_and(|p| p.saturating_mul(p) < n);
    is_candidate && integer.factors().rev().all(|(p, exponent)| exponent == 1 && (n - 1).is_multiple_of(p - 1))
}

impl Reduction for Carmichael {
    type Input = Factored;
    type Value = Vec<u64>;

    fn name(&self) -> String {
        "carmichael".into()
    }

    fn empty(&self) -> Vec<u64> {
        Vec::new()
    }

    fn add(&self, found: &mut Vec<u64>, integers: &[Factorization]) -> Result<(), ReductionError> {
        found.extend(integers.iter().filter(|integer| is_carmichael(integer)).map(Factorization::value));
        Ok(())
    }

    fn merge(&self, lower: &mut Vec<u64>, upper: Vec<u64>) -> Result<(), ReductionError> {
        lower.extend(upper);
        Ok(())
    }
}

fn main() -> Result<(), ReductionError> {
    let stop: u64 = std::env::args().nth(1).ok_or("usage: carmichael STOP")?.parse()?;
    for n in Sieve::new().reduce(&Carmichael, ..=stop)? {
        println!("{n}");
    }
    Ok(())
}

#[test]
fn there_are_646_below_a_billion() {
    let found = Sieve::new().reduce(&Carmichael, ..1_000_000_000).unwrap();
    assert!(found.len() == 646 && found.starts_with(&[561, 1105, 1729]) && found.is_sorted());
}
