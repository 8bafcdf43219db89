//! Times primality and factoring below 2^64: `numbers WORK INPUT BITS COUNT` prints a checksum and the seconds.
//!
//! It is also built against the last release, so it calls only what that has.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use primeroll::{Factorization, factor, factorizations, is_prime};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The same numbers in every run, from the SplitMix64 generator.
struct Random(u64);

impl Random {
    fn integer(&mut self, bits: u32) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31 | 1 << 63) >> (64 - bits)
    }

    fn prime(&mut self, bits: u32) -> u64 {
        loop {
            let n = self.integer(bits) | 1;
            if is_prime(n) {
                return n;
            }
        }
    }
}

/// `count` numbers of that kind and length. The `last` ones are consecutive, and end at the largest.
fn numbers(input: &str, bits: u32, count: u64) -> Result<Vec<u64>> {
    let (mut random, largest) = (Random(1), u64::MAX >> (64 - bits));
    Ok(match input {
        "random" => (0..count).map(|_| random.integer(bits)).collect(),
        "primes" => (0..count).map(|_| random.prime(bits)).collect(),
        "semiprimes" => (0..count).map(|_| random.prime(bits / 2) * random.prime(bits / 2)).collect(),
        "last" if count <= largest => (largest - (count - 1)..=largest).collect(),
        _ => return Err(format!("there are no {count} numbers of the kind {input}").into()),
    })
}

/// A checksum that looks at every factor.
fn sum_of_factors(number: Factorization) -> u64 {
    let mut sum = 0_u64;
    for (prime, exponent) in number.factors() {
        sum = sum.wrapping_add(prime * u64::from(exponent));
    }
    sum
}

fn total(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(0, u64::wrapping_add)
}

fn run(work: &str, numbers: &[u64]) -> Result<u64> {
    let each = numbers.iter().map(|&n| black_box(n));
    let range = numbers[0]..=numbers[numbers.len() - 1];
    Ok(match work {
        "is-prime" => total(each.map(|n| is_prime(n).into())),
        "machine-prime" => total(each.map(|n| machine_prime::is_prime(n).into())),
        "factor" => total(each.filter_map(factor).map(sum_of_factors)),
        "range-factors" => total(factorizations(range).map(sum_of_factors)),
        "range-divisor-count" => total(factorizations(range).map(|number| number.divisor_count())),
        _ => return Err(format!("there is no work {work}").into()),
    })
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [work, input, bits, count] = &arguments[..] else { return Err("expected WORK INPUT BITS COUNT".into()) };
    let (bits, count) = (bits.parse()?, count.parse()?);
    if !(4..=64).contains(&bits) || count == 0 {
        return Err("expected 4 to 64 bits, and a count above 0".into());
    }
    let numbers = numbers(input, bits, count)?;
    let began = Instant::now();
    let checksum = run(work, &numbers)?;
    println!("{checksum} {}", began.elapsed().as_secs_f64());
    Ok(())
}
