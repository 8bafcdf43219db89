//! Each term against its definition, evaluated literally.

use std::num::Wrapping;

use primeroll_core::internal::Simd;
use primeroll_core::{factor, is_prime};
use primeroll_testkit::seeded;
use proptest::prelude::*;

use super::a::A;
use super::c::{self, C};
use super::{b, d, easy, phi0, sigma};
use crate::sieve::{Identity, One, Scalar};
use crate::tables::Tables;
use crate::total::{Number, number};
use crate::weights::{PhiTable, Scalars, Weight};
use crate::{Cut, Parameters, Quantity, Tuning, textbook};

/// A, B, C, D, Phi0 and Sigma, as the engine finds them.
fn fast_terms<S: Scalar>(parameters: Parameters, tuning: Tuning) -> [Number; 6] {
    let (tables, end) = (&Tables::new(parameters, tuning, Default::default()).unwrap(), Cut::end(&parameters));
    let (a, c, all) = (A::new(tables), C::new(tables), 0..tables.primes.all().len());
    let phi = PhiTable::new(parameters.k());
    let weight = &Scalars::<S>::new(tables, &phi);
    let add_a = |window: &mut _| {
        a.add_leaves(tables, window);
        weight.zero()
    };
    [
        easy::subtotal(weight, tables, 0..end.easy, add_a).value,
        -b::subtotal(weight, tables, 0..end.b).value,
        easy::subtotal(weight, tables, 0..end.easy, |window| c.add_leaves(weight, tables, window)).value
            + c::outside_windows(weight, tables, all.clone()),
        d::subtotal(weight, tables, 0..end.hard).value,
        phi0::sum(weight, tables, all.clone()),
        sigma::sum(weight, tables, all),
    ]
}

/// The weight of the integers from 1 to `t` that none of `primes` divides.
fn phi<S: Scalar>(t: u64, primes: &[u64]) -> Number {
    let mut sum = number(if S::IS_SUM { t * (t + 1) / 2 } else { t });
    for (b, &prime) in primes.iter().enumerate().take_while(|&(_, &prime)| prime <= t) {
        sum -= number(S::of(prime)) * phi::<S>(t / prime, &primes[..b]);
    }
    sum
}

/// A, B, C, D and Phi0 by their definitions.
fn literal_terms<S: Scalar>(parameters: Parameters) -> [Number; 5] {
    let (x, y, z, k) = (parameters.x() as u64, parameters.y(), parameters.z(), parameters.k() as usize);
    let primes: Vec<u64> = (0..=x / y).filter(|&n| is_prime(n)).collect();
    let f = |n| number(S::of(n));
    let pi = |t: u64| primes.partition_point(|&prime| prime <= t);
    let between = |low: u64, high: u64| &primes[pi(low.min(high))..pi(high)];
    let totals: Vec<Number> =
        (0..=primes.len()).map(|len| number(primes[..len].iter().map(|&p| S::of(p)).sum())).collect();
    // Each squarefree number with no prime above y, its least prime, and its weight times its Moebius function.
    let mut multipliers = vec![(1, u64::MAX, number(1))];
    for m in 2..=z {
        let factors: Vec<_> = factor(m).unwrap().factors().collect();
        if factors.iter().all(|&(prime, exponent)| prime <= y && exponent == 1) {
            multipliers.push((m, factors[0].0, if factors.len() % 2 == 0 { f(m) } else { -f(m) }));
        }
    }

    let [mut a, mut b, mut c, mut d, mut phi0] = [number(0); 5];
    for &p in between(parameters.x_star(), parameters.cube_root()) {
        for &q in between(p, (x / p).isqrt()) {
            a += f(p * q) * totals[pi(x / p / q)] * number(if x / p / q < y { 2 } else { 1 });
        }
    }
    for &p in between(y, x.isqrt()) {
        b += f(p) * (totals[pi(x / p)] - totals[pi(p - 1)]);
    }
    for (index, &p) in primes.iter().enumerate().take(pi(parameters.x_star())).skip(k) {
        for &(m, _, weight) in multipliers.iter().filter(|&&(m, least, _)| m > z / p && least > p) {
            if m > x / p.pow(3) {
                c -= weight * f(p) * (totals[pi(x / p / m)] - totals[index] + number(1));
            } else {
                d -= weight * f(p) * phi::<S>(x / p / m, &primes[..index]);
            }
        }
    }
    for &(n, _, weight) in multipliers.iter().filter(|multiplier| multiplier.1 > primes[k - 1]) {
        phi0 += weight * phi::<S>(x / n, &primes[..k]);
    }
    [a, b, c, d, phi0]
}

fn check<S: Scalar>(parameters: Parameters, tuning: Tuning, answer: u128) {
    let [a, b, c, d, phi0, sigma] = fast_terms::<S>(parameters, tuning);
    assert_eq!([a, b, c, d, phi0], literal_terms::<S>(parameters), "{parameters:?}");
    assert_eq!(a - b + c + d + phi0 + sigma, Wrapping(answer), "Sigma for {parameters:?}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_term_matches_its_definition(
        (x, shift) in (625..100_000_000_u64, 0..16_u32),
        (y_share, z_share, k) in (0.0..1.0_f64, 0.0..1.0_f64, 3..=6_u32),
        (blocks, window_bytes, force_wide) in (1..40_usize, 1..100_usize, any::<bool>()),
        simd in proptest::sample::select(Simd::supported().collect::<Vec<_>>()),
    ) {
        let x = (x >> shift).max(625);
        let least = (1_u64..).find(|y| y.pow(3) > x).unwrap();
        let y = least + ((x.isqrt() - least + 1) as f64 * y_share * y_share) as u64;
        let z = y + ((x.isqrt() - y + 1) as f64 * z_share) as u64;
        let parameters = |quantity| (3..=k).rev().find_map(|k| Parameters::new(quantity, x.into(), y, z, k).ok()).unwrap();
        let tuning = Tuning { simd, segment_bytes: 64 * blocks, window_bytes, force_wide };
        check::<One>(parameters(Quantity::Count), tuning, textbook::prime_pi(x).into());
        check::<Identity>(parameters(Quantity::Sum), tuning, textbook::prime_sum(x));
    }
}
