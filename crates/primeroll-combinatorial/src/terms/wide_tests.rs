//! Short stretches of the terms at the highest x, against their definitions in plain `u128` arithmetic.

use std::ops::Range;

use primeroll_core::internal::MAX_QUOTIENT;
use primeroll_core::{factor, next_prime};
use primeroll_eratosthenes::{count, primes};

use super::a::A;
use super::{b, d, easy};
use crate::sieve::{BLOCK_SPAN, One};
use crate::subtotal::Subtotal;
use crate::tables::Tables;
use crate::total::Counts;
use crate::weights::{ByClass, ClassTables, PhiTable, Scalars, Weight};
use crate::{MAX_X, Parameters, Quantity, Tuning};

fn stretch_around(n: u64) -> Range<u64> {
    let low = n - n % BLOCK_SPAN;
    low..low + 10 * BLOCK_SPAN
}

fn x_over(a: u64, b: u64) -> u64 {
    (MAX_X / u128::from(a) / u128::from(b)) as u64
}

fn literal_a(parameters: &Parameters, interval: &Range<u64>) -> u128 {
    let mut sum = 0;
    for p in primes(parameters.x_star() + 1..=x_over(1, interval.start).isqrt()) {
        for q in
            (x_over(p, interval.end).max(p) + 1..=x_over(p, interval.start)).filter(|&q| primeroll_core::is_prime(q))
        {
            sum += u128::from(count(interval.start..=x_over(p, q)));
        }
    }
    sum
}

fn literal_b(parameters: &Parameters, interval: &Range<u64>) -> i128 {
    let factors = primes(x_over(1, interval.end).max(parameters.y()) + 1..=x_over(1, interval.start));
    let mut sum = 0;
    for (below, p) in (count(..=parameters.y())..).zip(factors) {
        sum += i128::from(count(interval.start..=x_over(p, 1))) - i128::from(below);
    }
    sum
}

fn literal_d(parameters: &Parameters, interval: &Range<u64>) -> i128 {
    let mut survivors: Vec<u64> = interval.clone().collect();
    let mut sum = 0;
    for (index, p) in primes(..=parameters.x_star()).enumerate() {
        let top = x_over(p, interval.start.max(p * p)).min(parameters.z());
        for m in x_over(p, interval.end).max(parameters.z() / p) + 1..=top {
            let factors: Vec<_> = factor(m).unwrap().factors().collect();
            if index >= parameters.k() as usize && factors.iter().all(|&(q, power)| q > p && power == 1) {
                let phi = survivors.partition_point(|&n| n <= x_over(p, m)) as i128;
                sum += if factors.len() % 2 == 0 { -phi } else { phi };
            }
        }
        survivors.retain(|n| n % p != 0);
    }
    sum
}

fn sum_of_a<W: Weight>(weight: &W, tables: &Tables, a: &A, interval: Range<u64>) -> W::Total {
    let add_leaves = |window: &mut _| {
        a.add_leaves(tables, window);
        weight.zero()
    };
    easy::subtotal(weight, tables, interval, add_leaves).value
}

#[test]
#[ignore = "slow tier, and takes a gigabyte"]
fn stretches_at_the_highest_x_match_their_definitions() {
    // The least y makes the longest quotients.
    let y = (MAX_X / u128::from(MAX_QUOTIENT)) as u64 + 1;
    let parameters = Parameters::new(Quantity::Count, MAX_X, y, y, 6).unwrap();
    let tables = &Tables::new(parameters, Tuning::default(), Default::default()).unwrap();

    let (phi, classes) = (PhiTable::new(6), ClassTables::new(4, tables).unwrap());
    let (weight, by_class) = (&Scalars::<One>::new(tables, &phi), &ByClass::new(tables, &classes));
    let all_classes = |counts: Counts| counts.0.iter().map(|count| count.0).fold(0, u128::wrapping_add);

    let (a, interval) = (A::new(tables), stretch_around(200_000_000_000));
    let expected = literal_a(&parameters, &interval);
    assert!(expected > 0);
    assert_eq!(sum_of_a(weight, tables, &a, interval.clone()).0, expected);
    assert_eq!(all_classes(sum_of_a(by_class, tables, &a, interval)), expected);

    for interval in [2_000_000_000_000, x_over(next_prime(y).unwrap(), 1)].map(stretch_around) {
        let expected = literal_b(&parameters, &interval);
        assert!(expected != 0);
        assert_eq!(b::subtotal(weight, tables, interval.clone()).value.0.cast_signed(), -expected);
        // The prime 2 is in no class, and F(p - 1) has it for each p.
        let Subtotal { value, mut carries } = b::subtotal(by_class, tables, interval);
        assert_eq!(all_classes(value + carries.remove(1).total).cast_signed(), -expected);
    }
    let highest_leaf = x_over(19, next_prime(y / 19).unwrap());
    for interval in [100_000_000_000, 1_000_000_000_000, highest_leaf - 1000].map(stretch_around) {
        let expected = literal_d(&parameters, &interval);
        assert!(expected != 0);
        assert_eq!(d::subtotal(weight, tables, interval).value.0.cast_signed(), expected);
    }
}
