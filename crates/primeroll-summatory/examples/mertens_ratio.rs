//! Prints Mertens's function at each power of ten, and its ratio to the root of that power.

use primeroll_summatory::mertens;

fn main() {
    for exponent in 1..=13 {
        let x = 10_u64.pow(exponent);
        let sum = mertens(x);
        println!("1e{exponent}\t{sum}\t{:.4}", sum as f64 / (x as f64).sqrt());
    }
}
