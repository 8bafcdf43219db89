//! Prints how many primes there are up to each power of ten, and their mean as a share of that power.

use primeroll_combinatorial::{prime_pi, prime_sum};

fn main() {
    for exponent in 1..=13 {
        let x = 10_u64.pow(exponent);
        let count = prime_pi(x);
        let mean = prime_sum(x) as f64 / count as f64;
        println!("1e{exponent}\t{count}\t{:.6}", mean / x as f64);
    }
}
