//! Seeded windows and integers against PARI. These are in the slow tier, and need `gp` on the path.

use std::io::Write;
use std::process::{Command, Stdio};

use primeroll_wide::{Search, Selection, factor, is_prime, primes};
use proptest::prelude::*;

/// The integers that `gp` prints for `script`.
fn pari(script: &str) -> Vec<u128> {
    let mut command = Command::new("gp");
    command.args(["-q", "-f", "-s", "128M"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut gp = command.spawn().expect("PARI's gp is installed");
    writeln!(gp.stdin.take().unwrap(), "{script}").unwrap();
    let output = String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap();
    output.split_whitespace().map(|word| word.parse().expect("gp prints only numbers")).collect()
}

/// Integers of every length from 60 to 128 bits.
fn integers() -> impl Strategy<Value = u128> {
    (any::<u128>(), 0..=68).prop_map(|(bits, shift)| (bits | 1 << 127) >> shift)
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..primeroll_testkit::seeded(60) })]

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn windows_have_the_same_primes(last in integers(), width in 0..300_000_u128) {
        let first = last - width;
        let script = format!("forprime(p = {first}, {last}, print(p))");
        prop_assert!(primes(first..=last).eq(pari(&script)));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn windows_have_the_same_selections(last in integers(), half in 1..5000_u64, residue: u64) {
        let (first, offset) = (last - 200_000, 2 * half);
        let pairs = Search::new().select(Selection::pattern(&[0, offset]).unwrap()).matches(first..=last);
        let script = format!("forprime(p = {first}, {last} - {offset}, if(ispseudoprime(p + {offset}), print(p)))");
        prop_assert!(pairs.eq(pari(&script)));

        let first = last - 50_000 * u128::from(half);
        let terms = Search::new().select(Selection::progression(half, residue).unwrap()).matches(first..=last);
        let script = format!("forstep(n = {first} + ({residue} - {first}) % {half}, {last}, {half}, if(ispseudoprime(n), print(n)))");
        prop_assert!(terms.eq(pari(&script)));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn wide_progressions_have_the_same_primes(modulus in integers(), residue: u128, first in integers()) {
        let last = first.saturating_add(modulus.saturating_mul(10_000));
        let terms = Search::new().select(Selection::wide_progression(modulus, residue).unwrap()).matches(first..=last);
        let script = format!("forstep(n = {first} + ({residue} - {first}) % {modulus}, {last}, {modulus}, if(ispseudoprime(n), print(n)))");
        prop_assert!(terms.eq(pari(&script)));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn integers_have_the_same_factors(numbers in prop::collection::vec(integers(), 100)) {
        let powers = numbers.iter().flat_map(|&n| factor(n).unwrap().factors().collect::<Vec<_>>());
        let script = format!("foreach({numbers:?}, n, f = factor(n); for(i = 1, #f~, print(f[i, 1]); print(f[i, 2])))");
        prop_assert!(powers.flat_map(|(prime, exponent)| [prime, exponent.into()]).eq(pari(&script)));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn integers_have_the_same_functions(numbers in prop::collection::vec(integers(), 10)) {
        let values = numbers.iter().flat_map(|&n| {
            let f = factor(n).unwrap();
            let (high, low) = f.divisor_sum().halves();
            [f.totient(), (f.moebius() + 1) as u128, f.divisor_count().into(), high, low]
        });
        let row = "[eulerphi(n), moebius(n) + 1, numdiv(n), sigma(n) >> 128, sigma(n) % 2^128]";
        let script = format!("foreach({numbers:?}, n, foreach({row}, value, print(value)))");
        prop_assert!(values.eq(pari(&script)));
    }

    #[test]
    #[ignore = "slow, and needs PARI"]
    fn the_same_integers_have_proofs(last in integers()) {
        let first = last - 3000;
        let script = format!("for(n = {first}, {last}, if(isprime(n), print(n)))");
        prop_assert!((first..=last).filter(|&n| is_prime(n)).eq(pari(&script)));
    }
}
