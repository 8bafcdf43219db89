//! The same sums by short, plain recursions. They are slow, and the tests compare the tuned code with them.

use alloc::collections::BTreeMap;

/// The sum of f from 1 to `x`, given `total`, which adds up the sum of f over the divisors of each integer.
///
/// Then `total(x)` is the sum of F(x / n) over all n, and the n with one quotient are taken together. That takes about
/// x^(3/4) steps.
fn invert(x: u64, total: fn(u64) -> i128, known: &mut BTreeMap<u64, i128>) -> i128 {
    if let Some(&sum) = known.get(&x) {
        return sum;
    }
    let (mut sum, mut done) = (total(x), 1);
    while done < x {
        let quotient = x / (done + 1);
        let last = x / quotient;
        sum -= i128::from(last - done) * invert(quotient, total, known);
        done = last;
    }
    known.insert(x, sum);
    sum
}

fn triangle(n: u64) -> u128 {
    u128::from(n) * (u128::from(n) + 1) / 2
}

/// The sum of the Moebius function from 1 to `x`, in about x^(3/4) steps.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::mertens(1000), 2);
/// ```
pub fn mertens(x: u64) -> i64 {
    invert(x, |t| (t > 0).into(), &mut BTreeMap::new()) as i64
}

/// The sum of Liouville's function from 1 to `x`, in about x^(3/4) steps.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::liouville_sum(1000), -14);
/// ```
pub fn liouville_sum(x: u64) -> i64 {
    invert(x, |t| t.isqrt().into(), &mut BTreeMap::new()) as i64
}

/// The sum of Euler's totient from 1 to `x`, in about x^(3/4) steps.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::totient_sum(1000), 304_192);
/// ```
pub fn totient_sum(x: u64) -> u128 {
    invert(x, |t| triangle(t) as i128, &mut BTreeMap::new()) as u128
}

/// How many integers from 1 to `x` are square-free: the sum of mu(d) x / d^2 over the d up to the root.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::square_free_count(1000), 608);
/// ```
pub fn square_free_count(x: u64) -> u64 {
    let terms = (1..=x.isqrt()).map(|d| i128::from(primeroll_arithmetic::moebius(d)) * i128::from(x / (d * d)));
    terms.sum::<i128>() as u64
}

/// How many divisors the integers from 1 to `x` have in all: the points under a hyperbola, which is symmetric.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::divisor_count_sum(1000), 7069);
/// ```
pub fn divisor_count_sum(x: u64) -> u128 {
    (1..=x.isqrt()).map(|d| 2 * u128::from(x / d - d) + 1).sum()
}

/// The sum of the divisors of all integers from 1 to `x`. Each d up to the root meets its cofactors from d up.
///
/// ```
/// assert_eq!(primeroll_summatory::textbook::divisor_sum_sum(1000), 823_081);
/// ```
pub fn divisor_sum_sum(x: u64) -> u128 {
    (1..=x.isqrt()).map(|d| u128::from(d * (x / d - d + 1)) + (triangle(x / d) - triangle(d))).sum()
}
