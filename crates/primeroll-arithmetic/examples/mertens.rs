//! Prints Mertens's function, and how many integers are 100-smooth, at each power of ten to 1e9.

use primeroll_arithmetic::{Moebius, count_smooth, values};

fn main() {
    let (mut done, mut mertens) = (0, 0);
    for exponent in 1..=9 {
        let x = 10_u64.pow(exponent);
        mertens += values(Moebius, done + 1..=x).map(i64::from).sum::<i64>();
        done = x;
        println!("1e{exponent}\t{mertens}\t{}", count_smooth(100, ..=x));
    }
}
