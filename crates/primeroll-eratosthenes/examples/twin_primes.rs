//! Adds up the reciprocals of the twin primes below a billion. The sum creeps towards Brun's constant.

use primeroll_eratosthenes::{Selection, SelectionError};

fn main() -> Result<(), SelectionError> {
    let twins = Selection::tuplets(2)?;
    let sum: f64 = twins.matches(..1_000_000_000).map(|p| 1.0 / p as f64 + 1.0 / (p + 2) as f64).sum();
    println!("{sum:.9}");
    Ok(())
}
